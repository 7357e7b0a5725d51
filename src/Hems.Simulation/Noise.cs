namespace Hems.Simulation;

/// <summary>SplitMix64. Unlike <see cref="Random"/>, it gives unrelated streams for neighbouring seeds.</summary>
internal sealed class Noise(int seed, Noise.Use use)
{
    private ulong state = Mix(Mix((ulong)seed) + (ulong)use);

    public enum Use
    {
        House,
        Occupants,
        Sensors,
        Forecast,
        Presence,
        Trips,
    }

    public double Between(double low, double high) =>
        low + ((high - low) * (Mix(state += 0x9E3779B97F4A7C15) >> 11) / (1UL << 53));

    public double Normal() => Math.Sqrt(-2 * Math.Log(1 - Between(0, 1))) * Math.Cos(Between(0, Math.Tau));

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
