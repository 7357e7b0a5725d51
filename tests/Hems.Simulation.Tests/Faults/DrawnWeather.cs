using Hems.Forecast;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Model.Solar;
using NodaTime;

namespace Hems.Simulation.Tests.Faults;

/// <summary>Generated weather and prices for a week of the heating season, from mild days to frost of -20 °C.</summary>
internal static class DrawnWeather
{
    private const double ColdestC = -20;
    private const int DaysBefore = 8;
    private const int Days = DaysBefore + 12;

    private static readonly Duration Hour = Duration.FromHours(1);

    public static Recording Of(Draws draws, Instant start, Location location)
    {
        var first = start - Duration.FromDays(DaysBefore);
        TimeSeries Series(Func<int, double> value) => new(first, Hour, [.. Enumerable.Range(0, Days * 24).Select(value)]);
        var (meanC, frontK) = (draws.Between(-17, 10), draws.Between(1, 6));
        var (front, cloud) = (Wandering(draws, 48, -1, 1), Wandering(draws, 14, -0.1, 1.3));
        var (wind, level, peak) = (Wandering(draws, 12, 0.5, 8), Wandering(draws, 24, 20, 140), Wandering(draws, 24, 0, 300));
        double Cloud(int hour) => Math.Clamp(cloud(hour), 0, 1);
        double Ghi(int hour) =>
            Sky.From(SunPosition.At(first + (Hour * (hour + 0.5)), location), null, null, Cloud(hour)).GhiWM2;
        double OutdoorC(int hour) =>
            meanC + (frontK * front(hour)) + ((5 - (3.5 * Cloud(hour))) * Math.Cos(Math.Tau * (hour - 14) / 24));
        static double Bump(int hour, double centre) => Math.Exp(-Math.Pow(((hour % 24) - centre) / 2.2, 2));

        var weather = new Weather(Series(hour => Math.Max(ColdestC, OutdoorC(hour))))
        {
            GhiWM2 = Series(Ghi),
            WindMS = Series(hour => wind(hour)),
        };
        var prices = Series(hour => level(hour) + (peak(hour) * (Bump(hour, 17.5) + (Bump(hour, 7) / 2))) - (Ghi(hour) / 8));
        return new Recording(weather, new SpotPrices(prices));
    }

    /// <summary>A line through drawn points that lie this many hours apart.</summary>
    private static Func<int, double> Wandering(Draws draws, int hours, double low, double high)
    {
        var points = Enumerable.Range(0, (Days * 24 / hours) + 2).Select(_ => draws.Between(low, high)).ToArray();
        return hour => double.Lerp(points[hour / hours], points[(hour / hours) + 1], (double)(hour % hours) / hours);
    }
}
