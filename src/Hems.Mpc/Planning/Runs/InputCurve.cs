using System.Runtime.CompilerServices;

namespace Hems.Mpc.Planning.Runs;

/// <summary>Electricity for heat: 1 / COP is constant up to the minimum load, and rises evenly beyond it.</summary>
internal readonly record struct InputCurve(double MinimumKw, double AtMinimum, double Slope)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ElectricKw(double heatKw) => heatKw * (AtMinimum + (Slope * double.MaxNative(0, heatKw - MinimumKw)));
}
