using Hems.Model.Series;
using Hems.Model.Sites;
using NodaTime;
using static System.FormattableString;

namespace Hems.Forecast.Providers;

/// <summary>Forecasts by MET Norway (CC BY 4.0). They have no irradiance, so the sun follows from the clouds.</summary>
/// <param name="contact">Its terms ask for one in the user agent.</param>
public sealed class MetNorway(WebService service, Location location, string? contact) : IProvider<Weather>
{
    public string Name => "met-norway";

    public Duration Pace => Duration.FromMinutes(1);

    public Task<Weather> FetchAsync(Instant now, CancellationToken cancellation)
    {
        var request = service.Get(
            "api.met.no",
            Invariant(
                $"/weatherapi/locationforecast/2.0/compact?lat={location.Latitude:0.####}&lon={location.Longitude:0.####}"
            )
        );
        request.Headers.TryAddWithoutValidation(
            "User-Agent",
            $"{WebService.Product} (home energy controller) {contact}".Trim()
        );
        return service.WeatherAsync(request, now, cancellation);
    }
}
