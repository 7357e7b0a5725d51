using NodaTime;

namespace Hems.Model.Series;

/// <summary>Values at a regular step, without gaps. Each is the mean over the interval that its stamp starts.</summary>
public sealed class TimeSeries
{
    private const long SecondsPerDay = NodaConstants.SecondsPerDay;

    private readonly double[] values;
    private readonly long startSeconds;
    private readonly long stepSeconds;

    /// <param name="values">Taken over, not copied.</param>
    public TimeSeries(Instant start, Duration step, double[] values)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(step, Duration.FromSeconds(1));
        ArgumentOutOfRangeException.ThrowIfZero(values.Length);
        Start = start;
        Step = step;
        this.values = values;
        startSeconds = start.ToUnixTimeSeconds();
        stepSeconds = (long)step.TotalSeconds;
    }

    public Instant Start { get; }

    public Duration Step { get; }

    public int Count => values.Length;

    public Instant End => Start + (Step * Count);

    public ReadOnlySpan<double> Values => values;

    /// <summary>The time-weighted mean. The last day repeats past the end, and the first before the start.</summary>
    public double Mean(Instant from, Duration length)
    {
        var at = from.ToUnixTimeSeconds() - startSeconds;
        var seconds = Math.Max(1, (long)length.TotalSeconds);
        var sum = 0.0;
        for (var end = at + seconds; at < end;)
        {
            var inside = Fold(at);
            var span = Math.Min(stepSeconds - (inside % stepSeconds), end - at);
            if (span == seconds)
            {
                return values[inside / stepSeconds];
            }

            sum += values[inside / stepSeconds] * span;
            at += span;
        }

        return sum / seconds;
    }

    /// <summary>The means over <paramref name="count"/> consecutive steps.</summary>
    public double[] Resample(Instant from, Duration step, int count)
    {
        var means = new double[count];
        for (var i = 0; i < count; i++)
        {
            means[i] = Mean(from + (step * i), step);
        }

        return means;
    }

    private long Fold(long seconds)
    {
        var total = stepSeconds * values.Length;
        var day = Math.Min(SecondsPerDay, total);
        return seconds >= total ? total - day + ((seconds - total) % day)
            : seconds < 0 ? ((seconds % day) + day) % day
            : seconds;
    }
}
