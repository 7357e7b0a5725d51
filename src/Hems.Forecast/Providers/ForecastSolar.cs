using Hems.Forecast.Files.Replies;
using Hems.Model.Series;
using Hems.Model.Sites;
using NodaTime;
using static System.FormattableString;

namespace Hems.Forecast.Providers;

/// <summary>PV for today and tomorrow from Forecast.Solar, with one request for each array.</summary>
internal sealed class ForecastSolar(WebService service, Site site) : IProvider<TimeSeries>
{
    /// <summary>The free service allows an address this many requests an hour.</summary>
    public const int MostArrays = 12;

    public string Name => "forecast-solar";

    /// <summary>Half of what is allowed, since other programs may share the address.</summary>
    public Duration Pace => Duration.FromHours(2.0 * site.Pv.Count / MostArrays);

    public async Task<TimeSeries> FetchAsync(Instant now, CancellationToken cancellation)
    {
        var key = service.Secret is { } secret ? $"/{Uri.EscapeDataString(secret)}" : "";
        var parts = new List<TimeSeries>();
        foreach (var array in site.Pv.Where(array => array.PeakKw > 0))
        {
            // Its azimuth is 0 in the south.
            var request = service.Get(
                "api.forecast.solar",
                Invariant($"{key}/estimate/{site.Location.Latitude:0.####}/{site.Location.Longitude:0.####}")
                    + Invariant(
                        $"/{array.TiltDeg:0}/{Math.Round(array.AzimuthDeg - 180) + 0.0:0}/{array.PeakKw:0.###}?time=utc"
                    )
            );
            var mostKw = double.IsFinite(site.HybridInverterKw) ? array.PeakKw : array.InverterKw ?? array.PeakKw;
            var series = await service.SendAsync(request, now, PvReplies.Series, cancellation);
            parts.Add(series.Select((_, kw) => Math.Min(kw, mostKw)));
        }

        return PvFeed.Sum(parts);
    }
}
