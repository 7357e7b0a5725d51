using Hems.Model.Series;
using Hems.Model.Sites;
using NodaTime;
using static System.FormattableString;

namespace Hems.Forecast.Providers;

/// <summary>GeoSphere Austria's model of the Alps, 60 hours ahead (CC BY 4.0). It allows 240 requests an hour.</summary>
internal sealed class GeoSphere(WebService service, Location location) : IProvider<Weather>
{
    public string Name => "geosphere";

    public Duration Pace => Duration.FromMinutes(1);

    /// <summary>Without a start, the reply would begin with the next full hour.</summary>
    public Task<Weather> FetchAsync(Instant now, CancellationToken cancellation) =>
        service.WeatherAsync(
            service.Get(
                "dataset.api.hub.geosphere.at",
                "/v1/timeseries/forecast/nwp-v2-1h-1km?parameters=2t,2r,10u,10v,tcc,ssrd"
                    + Invariant($"&lat_lon={location.Latitude:0.####},{location.Longitude:0.####}")
                    + Invariant($"&start={now.Floor(Duration.FromHours(1)):uuuu-MM-dd'T'HH:mm}")
            ),
            now,
            cancellation
        );
}
