using Hems.Model.Series;
using Hems.Model.Sites;
using NodaTime;
using static System.FormattableString;

namespace Hems.Forecast.Providers;

/// <summary>Weather data by Open-Meteo.com (CC BY 4.0). A key selects the paid service.</summary>
public sealed class OpenMeteo(WebService service, Location location) : IProvider<Weather>, IArchive<Weather>
{
    public string Name => "open-meteo";

    public Duration Pace => Duration.FromSeconds(30);

    public Duration Longest => Duration.FromDays(370);

    public Task<Weather> FetchAsync(Instant now, CancellationToken cancellation) =>
        service.WeatherAsync(
            Request("api", "forecast", $"forecast_days=5&past_days={Window.PastDays}"),
            now,
            cancellation
        );

    public Task<Weather> FetchAsync(Interval period, CancellationToken cancellation) =>
        service.WeatherAsync(
            Request(
                "archive-api",
                "archive",
                Invariant($"start_date={period.Start:uuuu-MM-dd}&end_date={period.End:uuuu-MM-dd}")
            ),
            null,
            cancellation
        );

    private HttpRequestMessage Request(string host, string path, string days) =>
        service.Get(
            $"{(service.Secret is null ? "" : "customer-")}{host}.open-meteo.com",
            Invariant($"/v1/{path}?latitude={location.Latitude:0.####}&longitude={location.Longitude:0.####}")
                + "&hourly=temperature_2m,shortwave_radiation,diffuse_radiation,wind_speed_10m,cloud_cover,dew_point_2m"
                + $"&wind_speed_unit=ms&timeformat=unixtime&timezone=GMT&{days}"
                + (service.Secret is { } key ? $"&apikey={Uri.EscapeDataString(key)}" : "")
        );
}
