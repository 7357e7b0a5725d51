using System.Net;
using System.Text.Json;
using Hems.Files;
using Hems.Forecast;
using Hems.Model;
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
            Action<Utf8JsonWriter> reply =
                context.Request.Path == "/price"
                    ? writer => WritePrices(writer, recording.Prices!, Hours(today - Duration.FromDays(7), published))
                    : writer => WriteWeather(writer, recording.Weather, Hours(today, today + Duration.FromDays(5)));
            context.Response.ContentType = "application/json";
            return context.Response.WriteAsync(JsonText.Of(reply));
        });
        await app.StartAsync();
        return app;
    }

    private static Instant[] Hours(Instant from, Instant to) =>
        [.. Enumerable.Range(0, (int)(to - from).TotalHours).Select(i => from + (Hour * i))];

    private static void WritePrices(Utf8JsonWriter writer, SpotPrices prices, Instant[] hours)
    {
        writer.WriteStartObject();
        Array(writer, "unix_seconds", hours, time => time.ToUnixTimeSeconds());
        Array(writer, "price", hours, time => prices.PerMwh.Mean(time, Hour));
        writer.WriteString("unit", "EUR/MWh");
        writer.WriteEndObject();
    }

    private static void WriteWeather(Utf8JsonWriter writer, Weather weather, Instant[] hours)
    {
        writer.WriteStartObject();
        writer.WriteStartObject("hourly");
        Array(writer, "time", hours, time => time.ToUnixTimeSeconds());
        Array(writer, "temperature_2m", hours, time => weather.TempC.Mean(time - Hour, Hour * 2));
        Array(writer, "shortwave_radiation", hours, time => weather.GhiWM2!.Mean(time - Hour, Hour));
        Array(writer, "wind_speed_10m", hours, time => weather.WindMS!.Mean(time - Hour, Hour * 2));
        Array(writer, "cloud_cover", hours, time => weather.CloudPct!.Mean(time - Hour, Hour * 2));
        writer.WriteEndObject();
        writer.WriteEndObject();
    }

    private static void Array(Utf8JsonWriter writer, string name, Instant[] hours, Func<Instant, double> value)
    {
        writer.WriteStartArray(name);
        foreach (var time in hours)
        {
            writer.WriteNumberValue(Math.Round(value(time), 1));
        }

        writer.WriteEndArray();
    }
}
