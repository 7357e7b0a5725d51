using System.Net;
using System.Text.Json.Nodes;
using Hems.Forecast;
using Hems.Model.Series;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using NodaTime;

namespace Hems.Controller.Demo;

/// <summary>Answers on loopback as Open-Meteo and Energy-Charts do.</summary>
internal static class ForecastServer
{
    private static readonly Duration Hour = Duration.FromHours(1);

    public static async Task<WebApplication> StartAsync(Recording recording, Func<Instant> now)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        var app = builder.Build();
        app.Run(context =>
        {
            var today = now().Floor(Duration.FromDays(1));
            var published = today + Duration.FromHours(now() - today < Duration.FromHours(12) ? 23 : 47);
            var reply =
                context.Request.Path == "/price"
                    ? Prices(recording.Prices!, Hours(today - Duration.FromDays(7), published))
                    : Weather(recording.Weather, Hours(today, today + Duration.FromDays(5)));
            context.Response.ContentType = "application/json";
            return context.Response.WriteAsync(reply.ToJsonString());
        });
        await app.StartAsync();
        return app;
    }

    private static Instant[] Hours(Instant from, Instant to) =>
        [.. Enumerable.Range(0, (int)(to - from).TotalHours).Select(i => from + (Hour * i))];

    private static JsonObject Prices(SpotPrices prices, Instant[] hours) =>
        new()
        {
            ["unix_seconds"] = Series(hours, time => time.ToUnixTimeSeconds()),
            ["price"] = Series(hours, time => prices.PerMwh.Mean(time, Hour)),
            ["unit"] = "EUR/MWh",
        };

    private static JsonObject Weather(Weather weather, Instant[] hours) =>
        new()
        {
            ["hourly"] = new JsonObject
            {
                ["time"] = Series(hours, time => time.ToUnixTimeSeconds()),
                ["temperature_2m"] = Series(hours, time => weather.TempC.Mean(time - Hour, Hour * 2)),
                ["shortwave_radiation"] = Series(hours, time => weather.GhiWM2!.Mean(time - Hour, Hour)),
                ["wind_speed_10m"] = Series(hours, time => weather.WindMS!.Mean(time - Hour, Hour * 2)),
                ["cloud_cover"] = Series(hours, time => weather.CloudPct!.Mean(time - Hour, Hour * 2)),
            },
        };

    private static JsonArray Series(Instant[] hours, Func<Instant, double> value) =>
        [.. hours.Select(time => (JsonNode)Math.Round(value(time), 1))];
}
