using Hems.Forecast;
using Hems.Model.Series;
using Hems.Simulation.Results;
using NodaTime;

namespace Hems.Simulation.Tests;

internal static class Scenarios
{
    /// <summary>Bright days in March with frosty nights, a dear evening, and a bath each morning.</summary>
    public static Scenario March(int days = 4) =>
        new(
            ExampleSites.FamilyHouse,
            new Recording(
                new Weather(Day.Series(hour => -1 + (9 * Day.Light(hour)), 20))
                {
                    GhiWM2 = Day.Series(hour => 300 * Day.Light(hour), 20),
                    WindMS = Day.Series(_ => 4, 20),
                },
                new SpotPrices(Day.Series(hour => hour is >= 16 and < 21 ? 300 : 60, 20)),
                new Usage(
                    Day.Series(hour => hour is 18 ? 1.5 : 0.3, 20),
                    Day.Series(hour => hour is 6 or 20 ? 4 : 0, 20)
                )
            ),
            new Interval(Day.Start, Day.At(24 * days))
        );

    public static List<TraceStep> Trace(this Scenario scenario)
    {
        var trace = new List<TraceStep>();
        ClosedLoop.Run(scenario, trace.Add);
        return trace;
    }

    /// <summary>The same series until an instant, and another from then on.</summary>
    public static TimeSeries ChangedFrom(this TimeSeries series, Instant instant, Func<double, double> change) =>
        new(
            series.Start,
            series.Step,
            [
                .. series
                    .Values.ToArray()
                    .Select((value, i) => series.Start + (series.Step * i) < instant ? value : change(value)),
            ]
        );
}
