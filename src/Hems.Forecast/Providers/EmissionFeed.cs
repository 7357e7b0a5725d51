using Hems.Forecast.Files;
using Hems.Forecast.Files.Replies;
using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Model.Series;
using NodaTime;

namespace Hems.Forecast.Providers;

/// <summary>What the grid's electricity emits, in g/kWh.</summary>
internal sealed class EmissionFeed : Feed<TimeSeries>
{
    /// <summary>For how long after its end a series is still used.</summary>
    private static readonly Duration Stale = Duration.FromDays(2);

    /// <summary>
    /// The factors for a plan's steps. Their last day repeats to the horizon, since the site file's factor may lie on
    /// another level, and plans would chase the difference.
    /// </summary>
    public static IEnumerable<Quote> Quotes(TimeSeries? factors, SiteForecast forecast)
    {
        if (factors is null || forecast.Start >= factors.End + Stale)
        {
            yield break;
        }

        var (step, end) = (Duration.Max(factors.Step, forecast.Step), forecast.Start + (forecast.Step * forecast.Count));
        for (var time = forecast.Start.Floor(step); time < end; time += step)
        {
            yield return new(QuoteKind.Co2GPerKwh, time, time + step, factors.Mean(time, step));
        }
    }

    public override Interval Span(TimeSeries data) => new(data.Start, data.End);

    public override TimeSeries Join(TimeSeries fresh, TimeSeries? held, Instant now) =>
        fresh.Over(held).Within(new Interval(now - Stale, now + Duration.FromDays(DaysAhead)));

    public override bool IsComplete(TimeSeries data, Instant now) => data.End >= now + Duration.FromHours(1);

    public override Duration Rest(TimeSeries data, Instant now) => Duration.FromHours(1);

    public override TimeSeries Read(string name, byte[] content, ReadOptions options, Instant now) =>
        EmissionReplies.Series(content, options with { KeepsLastRun = true });
}
