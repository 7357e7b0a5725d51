using Hems.Forecast;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Model.Solar;
using NodaTime;

namespace Hems.Controller.Demo;

/// <summary>
/// Generated weather and prices for the demo: late winter, with bright and dull days in turn. Nothing is measured.
/// </summary>
internal static class MadeUpDays
{
    private static readonly Duration Hour = Duration.FromHours(1);

    public static Recording Around(Instant start, int days, Location location)
    {
        var first = start.Floor(Duration.FromDays(1)) - Duration.FromDays(8);
        var hours = Enumerable.Range(0, (days + 16) * 24).ToArray();
        TimeSeries Series(Func<int, double> value) => new(first, Hour, [.. hours.Select(value)]);
        static double Wave(double hour, double period, double peak) => Math.Cos(Math.Tau * (hour - peak) / period);
        static double Bump(int hour, double centre, double width) =>
            Math.Exp(-Math.Pow(((hour % 24) - centre) / width, 2));
        static double Cloud(int hour) => 0.6 - (0.38 * Wave(hour, 53, 204));
        double Ghi(int hour) =>
            Sky.From(SunPosition.At(first + (Hour * (hour + 0.5)), location), null, null, Cloud(hour)).GhiWM2;

        var weather = new Weather(Series(hour => 3 + (4 * Wave(hour, 24, 14)) + (2 * Wave(hour, 130, 0))))
        {
            GhiWM2 = Series(Ghi),
            WindMS = Series(hour => 4 + (2 * Wave(hour, 41, 0))),
            CloudPct = Series(hour => 100 * Cloud(hour)),
        };
        return new Recording(
            weather,
            new SpotPrices(
                Series(hour => 60 + (90 * Bump(hour, 6.5, 1.8)) + (150 * Bump(hour, 17.5, 2.2)) - (Ghi(hour) / 8))
            )
        );
    }
}
