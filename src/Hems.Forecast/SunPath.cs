using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Model.Solar;
using NodaTime;

namespace Hems.Forecast;

/// <summary>The sun in the middle of each step. Forecasts overlap, so the last few days of it are remembered.</summary>
public sealed class SunPath(Location location, Duration step)
{
    private readonly (long? Index, SunPosition Sun, double ClearWM2)[] known = new (long?, SunPosition, double)[2048];
    private readonly long stepSeconds = (long)step.TotalSeconds;

    public Duration Step => step;

    public SunPosition During(Instant start) => Find(start.ToUnixTimeSeconds() / stepSeconds).Sun;

    public double ClearWM2(Instant start) => Find(start.ToUnixTimeSeconds() / stepSeconds).ClearWM2;

    /// <summary>
    /// The step's light over the mean of the longer interval that a series gives for it, as under a clear sky. This
    /// spreads an hour's irradiance so that none falls before sunrise and its sum stays the same.
    /// </summary>
    public double ShareOfLight(Instant start, TimeSeries series)
    {
        var (parts, rest) = Math.DivRem((long)series.Step.TotalSeconds, stepSeconds);
        var origin = series.Start.ToUnixTimeSeconds();
        if (parts < 2 || rest != 0 || origin % stepSeconds != 0)
        {
            return 1;
        }

        var index = start.ToUnixTimeSeconds() / stepSeconds;
        var first = index - ((((index - (origin / stepSeconds)) % parts) + parts) % parts);
        var sum = 0.0;
        for (var i = first; i < first + parts; i++)
        {
            sum += Find(i).ClearWM2;
        }

        // Twilight, which the clear-sky model lacks.
        const double GlowWM2 = 5;
        return (Find(index).ClearWM2 + GlowWM2) / ((sum / parts) + GlowWM2);
    }

    private (long? Index, SunPosition Sun, double ClearWM2) Find(long index)
    {
        ref var entry = ref known[index & (known.Length - 1)];
        if (entry.Index != index)
        {
            var sun = SunPosition.At(Instant.FromUnixTimeSeconds(index * stepSeconds) + (step / 2), location);
            entry = (index, sun, Sky.ClearGhiWM2(sun));
        }

        return entry;
    }
}
