using System.Runtime.CompilerServices;

namespace Hems.Model;

/// <summary>A value for each node of a store. For a zone these are room, slab and mass.</summary>
internal readonly record struct Triple(double First, double Second, double Third = 0)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Triple operator +(Triple a, Triple b) =>
        new(a.First + b.First, a.Second + b.Second, a.Third + b.Third);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Triple operator *(Triple a, double factor) =>
        new(a.First * factor, a.Second * factor, a.Third * factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(Triple other) => (First * other.First) + (Second * other.Second) + (Third * other.Third);
}
