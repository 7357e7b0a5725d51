namespace Hems.Simulation.Tests.Faults;

/// <summary>Seeded draws. Each part of a week has a stream of its own, so that a change to one leaves the others.</summary>
internal sealed class Draws(int seed, int part)
{
    private readonly Noise noise = new((seed * 16) + part, Noise.Use.House);

    public double Between(double low, double high) => noise.Between(low, high);

    /// <summary>Even on a logarithmic scale.</summary>
    public double Decades(double low, double high) => Math.Exp(Between(Math.Log(low), Math.Log(high)));

    public bool Chance(double share) => Between(0, 1) < share;

    public T OneOf<T>(params T[] values) => values[(int)Between(0, values.Length)];
}
