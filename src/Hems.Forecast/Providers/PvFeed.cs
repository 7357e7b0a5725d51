using Hems.Forecast.Files;
using Hems.Forecast.Files.Replies;
using Hems.Model.Series;
using NodaTime;

namespace Hems.Forecast.Providers;

/// <summary>The power of all of a site's PV, in kW.</summary>
internal sealed class PvFeed : Feed<TimeSeries>
{
    /// <summary>The sum over the time that all parts cover.</summary>
    public static TimeSeries Sum(IReadOnlyList<TimeSeries> parts)
    {
        var (start, end) = (parts.Max(part => part.Start), parts.Min(part => part.End));
        return start < end
            ? parts[0]
                .Within(new Interval(start, end))
                .Select((time, _) => parts.Sum(part => part.Mean(time, parts[0].Step)))
            : throw new ProviderException("its replies are for different days");
    }

    public override Interval Span(TimeSeries data) => new(data.Start, data.End);

    public override TimeSeries Join(TimeSeries fresh, TimeSeries? held, Instant now) => fresh;

    public override bool IsComplete(TimeSeries data, Instant now) => data.End >= now + Duration.FromHours(12);

    public override Duration Rest(TimeSeries data, Instant now) => Duration.FromHours(1);

    public override TimeSeries Read(string name, byte[] content, ReadOptions options, Instant now) =>
        PvReplies.Series(content);
}
