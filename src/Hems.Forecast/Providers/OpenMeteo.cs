using System.Text.Json;
using Hems.Forecast.Files;
using Hems.Model.Series;
using Hems.Model.Sites;
using NodaTime;
using static System.FormattableString;

namespace Hems.Forecast.Providers;

/// <summary>Weather data by Open-Meteo.com (CC BY 4.0).</summary>
/// <param name="origin">Replaces the service's scheme, host and port.</param>
public sealed class OpenMeteo(HttpClient client, Location location, Uri? origin = null) : IProvider<Weather>
{
    private static readonly Duration Hour = Duration.FromHours(1);

    public string Name => "open-meteo";

    public Task<Weather> FetchAsync(Instant now, CancellationToken cancellation)
    {
        var query =
            Invariant($"/v1/forecast?latitude={location.Latitude:0.####}&longitude={location.Longitude:0.####}")
            + "&hourly=temperature_2m,shortwave_radiation,diffuse_radiation,wind_speed_10m,cloud_cover"
            + "&wind_speed_unit=ms&timeformat=unixtime&timezone=GMT&forecast_days=5";
        return JsonService.GetAsync(
            client,
            new Uri(origin ?? new Uri("https://api.open-meteo.com"), query),
            Read,
            cancellation
        );
    }

    internal static Weather Read(JsonElement reply)
    {
        var hourly = reply.GetProperty("hourly");
        var offset = Duration.FromSeconds(
            reply.TryGetProperty("utc_offset_seconds", out var seconds) ? seconds.GetInt32() : 0
        );
        var times = hourly
            .GetProperty("time")
            .EnumerateArray()
            .Select(time =>
                time.ValueKind == JsonValueKind.Number
                    ? Instant.FromUnixTimeSeconds(time.GetInt64())
                    : (Stamps.Parse(time.GetString()) ?? throw new FormatException()) - offset
            )
            .ToArray();
        var temperatures = hourly.GetProperty("temperature_2m").Numbers();
        var count = Array.FindLastIndex(temperatures, double.IsFinite) + 1;
        if (count < 2 || count > times.Length || times.Where((time, i) => time != times[0] + (Hour * i)).Any())
        {
            throw new ProviderException("its reply holds no run of hourly temperatures");
        }

        // Radiation is the mean of the hour before its stamp; all else is the value at the stamp.
        TimeSeries? Series(string name, Quantity quantity, bool radiation, double scale = 1)
        {
            var values = hourly.TryGetProperty(name, out var array) ? array.Numbers().Take(count).ToArray() : [];
            values = Array.ConvertAll(values, value => quantity.Allows(value * scale) ? value * scale : double.NaN);
            return values.Length < count || Gaps.Fill(values, Hour) is not null
                ? null
                : new TimeSeries(
                    times[0],
                    Hour,
                    [.. values.Zip(values.Skip(1), (start, end) => radiation ? end : (start + end) / 2)]
                );
        }

        var temperature = Series("temperature_2m", Quantity.Temperature, radiation: false);
        return new Weather(temperature ?? throw new ProviderException("its temperatures have a long gap"))
        {
            GhiWM2 = Series("shortwave_radiation", Quantity.Ghi, radiation: true),
            DhiWM2 = Series("diffuse_radiation", Quantity.Dhi, radiation: true),
            WindMS = Series("wind_speed_10m", Quantity.Wind, radiation: false, WindScale(reply)),
            CloudPct = Series("cloud_cover", Quantity.Cloud, radiation: false),
        };
    }

    private static double WindScale(JsonElement reply) =>
        reply.TryGetProperty("hourly_units", out var units)
        && units.TryGetProperty("wind_speed_10m", out var unit)
        && unit.GetString() == "km/h"
            ? 1 / 3.6
            : 1;
}
