using Hems.Model.Series;
using Hems.Model.Sites;
using NodaTime;
using static System.FormattableString;

namespace Hems.Forecast.Providers;

/// <summary>The DWD's observations and forecasts, through Bright Sky.</summary>
public sealed class BrightSky(WebService service, Location location) : IProvider<Weather>, IArchive<Weather>
{
    public string Name => "bright-sky";

    public Duration Pace => Duration.FromSeconds(30);

    public Duration Longest => Duration.FromDays(62);

    /// <summary>Without the past, whose observations often lack the sun and would spoil that column.</summary>
    public Task<Weather> FetchAsync(Instant now, CancellationToken cancellation) =>
        service.WeatherAsync(
            Request(new(now.Floor(Duration.FromHours(1)), now.Floor(Duration.FromHours(1)) + Duration.FromDays(5))),
            now,
            cancellation
        );

    public Task<Weather> FetchAsync(Interval period, CancellationToken cancellation) =>
        service.WeatherAsync(Request(period), null, cancellation);

    private HttpRequestMessage Request(Interval period) =>
        service.Get(
            "api.brightsky.dev",
            Invariant(
                $"/weather?lat={location.Latitude:0.####}&lon={location.Longitude:0.####}&date={period.Start}&last_date={period.End}&tz=UTC&units=dwd"
            )
        );
}
