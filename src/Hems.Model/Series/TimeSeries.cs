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

    /// <summary>Each value changed by a function of its time and itself.</summary>
    public TimeSeries Select(Func<Instant, double, double> change) =>
        new(Start, Step, [.. values.Select((value, i) => change(Start + (Step * i), value))]);

    /// <summary>The steps that reach into a period, or the one that is nearest to it.</summary>
    public TimeSeries Within(Interval period)
    {
        var from = (int)Math.Clamp(Math.Floor((period.Start - Start) / Step), 0, Count - 1);
        var to = (int)Math.Clamp(Math.Ceiling((period.End - Start) / Step), from + 1, Count);
        return new(Start + (Step * from), Step, values[from..to]);
    }

    /// <summary>This series, lengthened at either end by an older one. One that does not touch it adds nothing.</summary>
    public TimeSeries Over(TimeSeries? older)
    {
        if (older is null || older.End < Start || older.Start > End || (older.Start >= Start && older.End <= End))
        {
            return this;
        }

        var (start, step) = (Instant.Min(Start, older.Start), Duration.Min(Step, older.Step));
        var joined = new double[(int)((Instant.Max(End, older.End) - start) / step)];
        return new TimeSeries(start, step, joined).Select(
            (time, _) => (time >= Start && time < End ? this : older).Mean(time, step)
        );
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
