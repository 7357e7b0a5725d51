using Hems.Model.Series;
using NodaTime;

namespace Hems.Forecast.Prediction;

/// <summary>What moves the market's price, by the hour: wind, sun, cold and the weekend. It remembers six weeks.</summary>
/// <remarks>Each is scaled so that its usual swing is about 1. Hours count from 1970.</remarks>
internal sealed class PriceDrivers(DateTimeZone zone)
{
    public const int Count = 4;

    /// <summary>Turbines give no more above this speed at 10 m.</summary>
    private const double FullWindMS = 10;

    private static readonly Duration Hour = Duration.FromHours(1);

    private readonly (long Hour, double Wind, double Sun, double Warmth)?[] known = new (long, double, double, double)?[
        1024
    ];

    public void Learn(Weather weather, Instant now)
    {
        var end = Instant.Min(weather.TempC.End, now + Duration.FromDays(21));
        for (
            var time = Instant.Max(weather.TempC.Start, now - Duration.FromDays(16)).Floor(Hour);
            time < end;
            time += Hour
        )
        {
            var hour = time.ToUnixTimeSeconds() / 3600;
            known[hour & (known.Length - 1)] = (
                hour,
                Math.Min(FullWindMS, weather.WindMS?.Mean(time, Hour) ?? 0) / 2,
                (weather.GhiWM2?.Mean(time, Hour) ?? 0) / 150,
                weather.TempC.Mean(time, Hour) / 4
            );
        }
    }

    /// <summary>NaN for weather that is not known.</summary>
    public double[] At(long hour)
    {
        var local = Instant.FromUnixTimeSeconds(hour * 3600).InZone(zone);
        var isDay = local.Hour is >= 6 and < 22;
        var rest = local.DayOfWeek switch
        {
            IsoDayOfWeek.Saturday => isDay ? 1.2 : 0.5,
            IsoDayOfWeek.Sunday => isDay ? 1.7 : 0.7,
            _ => 0,
        };
        if ((Find(hour) ?? Find(hour - 24)) is not { } weather)
        {
            return [double.NaN, double.NaN, double.NaN, rest];
        }

        // One site's wind, smoothed over seven hours, is nearer to that of a whole country.
        var wind = 0.0;
        for (var near = hour - 3; near <= hour + 3; near++)
        {
            wind += (Find(near) ?? weather).Wind / 7;
        }

        return [wind, weather.Sun, weather.Warmth, rest];
    }

    private (long Hour, double Wind, double Sun, double Warmth)? Find(long hour) =>
        known[hour & (known.Length - 1)] is { } entry && entry.Hour == hour ? entry : null;
}
