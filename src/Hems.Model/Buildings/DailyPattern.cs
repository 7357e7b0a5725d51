using NodaTime;

namespace Hems.Model.Buildings;

/// <summary>
/// A course over the UTC day with a mean of zero, as the sum of waves with periods of 24, 12 and 8 hours.
/// </summary>
internal readonly record struct DailyPattern(Triple Cosines, Triple Sines)
{
    /// <summary>The height of each wave at a time.</summary>
    public static DailyPattern WavesAt(Instant time)
    {
        var second = time.ToUnixTimeSeconds() % NodaConstants.SecondsPerDay;
        var angle = Math.Tau * second / NodaConstants.SecondsPerDay;
        return new(
            new Triple(Math.Cos(angle), Math.Cos(2 * angle), Math.Cos(3 * angle)),
            new Triple(Math.Sin(angle), Math.Sin(2 * angle), Math.Sin(3 * angle))
        );
    }

    public double At(in DailyPattern waves) => Cosines.Dot(waves.Cosines) + Sines.Dot(waves.Sines);
}
