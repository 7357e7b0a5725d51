using System.Globalization;
using System.Text.Json;
using System.Xml;
using Hems.Model;
using Hems.Model.Series;
using NodaTime;

namespace Hems.Forecast.Files.Replies;

/// <summary>The PV services' JSON, as mean kW.</summary>
internal static class PvReplies
{
    private const long Quarter = 900;
    private const long MostSeconds = 21 * 86_400;
    private const double MostKw = 100_000;

    public static TimeSeries Series(byte[] content) =>
        Reply.Parse(
            "",
            content,
            root =>
            {
                var series = root.Member("forecasts") is { } periods
                    ? Solcast([.. periods.EnumerateArray()])
                    : ForecastSolar(root.GetProperty("result").GetProperty("watts"));
                return series.Values.ToArray().All(kw => kw is >= 0 and <= MostKw)
                    ? series
                    : throw new InputException(
                        "",
                        "it has a power that is missing, negative or absurd. Fetch it again."
                    );
            }
        );

    /// <summary>Powers at instants: sunrise, each full hour and sunset. The service's own sums join them by straight lines.</summary>
    private static TimeSeries ForecastSolar(JsonElement watts)
    {
        var points = watts
            .EnumerateObject()
            .Select(point => (Time: Seconds(point.Name), Kw: Reply.Number(point.Value) / 1000))
            .OrderBy(point => point.Time)
            .ToList();
        if (points.Count < 2 || points[^1].Time - points[0].Time is <= 0 or > MostSeconds)
        {
            throw new FormatException();
        }

        var start = points[0].Time - (points[0].Time % Quarter);
        var meansKw = new double[(points[^1].Time - start + Quarter - 1) / Quarter];
        foreach (var (from, to) in points.Zip(points.Skip(1)))
        {
            for (var time = from.Time; time < to.Time;)
            {
                var end = Math.Min(to.Time, time - (time % Quarter) + Quarter);
                var middleKw = double.Lerp(from.Kw, to.Kw, (((time + end) / 2.0) - from.Time) / (to.Time - from.Time));
                meansKw[(time - start) / Quarter] += middleKw * (end - time) / Quarter;
                time = end;
            }
        }

        return new(Instant.FromUnixTimeSeconds(start), Duration.FromSeconds(Quarter), meansKw);
    }

    /// <summary>Means over periods, stamped at their ends.</summary>
    private static TimeSeries Solcast(JsonElement[] periods)
    {
        var ends = Array.ConvertAll(periods, period => Seconds(period.GetProperty("period_end").GetString()));
        var meansKw = Array.ConvertAll(periods, period => period.Member("pv_estimate").Number());
        Array.Sort(ends, meansKw);
        var step = (long)XmlConvert.ToTimeSpan(periods.First().Member("period")?.GetString() ?? "PT30M").TotalSeconds;
        return
            step >= 60
            && step * ends.Length <= MostSeconds
            && ends.Index().All(end => end.Item == ends[0] + (end.Index * step))
            ? new(Instant.FromUnixTimeSeconds(ends[0] - step), Duration.FromSeconds(step), meansKw)
            : throw new FormatException();
    }

    /// <summary>A time without an offset is the site's local one, which a reply does not settle.</summary>
    private static long Seconds(string? text) =>
        DateTime.Parse(text ?? "", null, DateTimeStyles.AdjustToUniversal) is { Kind: DateTimeKind.Utc } time
            ? Reply.InRange(new DateTimeOffset(time).ToUnixTimeSeconds())
            : throw new FormatException();
}
