using Hems.Model.Control;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Model.Solar;
using NodaTime;

namespace Hems.Forecast.Tests;

public sealed class LocalLearningTests
{
    private const int Days = 49;

    private static readonly Site Site = ExampleSites.FamilyHouse with
    {
        Control = new ControlSettings { Learning = true },
        Tariff = new(),
    };
    private static readonly Weather Weather = new(Day.Series(_ => 8, 60))
    {
        GhiWM2 = Day.Series(hour => 500 * Day.Light(hour), 60),
    };

    [Fact]
    public void It_learns_shade_in_the_east_a_cold_hollow_and_a_washing_day()
    {
        var (forecaster, open) = (
            new SiteForecaster(Site),
            new Conditions(Site, new Recording(Weather), new Interval(Day.Start, Day.At(24 * Days)))
        );
        forecaster.Update(Weather);
        for (var time = Day.Start; time < Day.At(24 * Days); time += open.Step)
        {
            var local = time.InZone(Site.Location.TimeZone);
            forecaster.At(time);
            forecaster.Record(
                new UsageSample(time, open.Step, local is { DayOfWeek: IsoDayOfWeek.Tuesday, Hour: 10 } ? 2.3 : 0.3, 0)
                {
                    PvKw =
                        open.Exposure.PvKw[open.IndexOf(time)]
                        * (SunPosition.At(time + (open.Step / 2), Site.Location).AzimuthDeg < 150 ? 0.2 : 1),
                    OutdoorC = time.InUtc().Hour < 6 ? 5 : 8,
                }
            );
        }

        // This is Monday at midnight UTC. Summer time has begun.
        var (learnt, plain) = (forecaster.At(Day.At(24 * Days))!, open.At(Day.At(24 * Days)));
        static double At(ReadOnlyMemory<double> values, int hour) => values.Span[4 * hour];
        Assert.InRange(At(learnt.PvKw, 32) / At(plain.PvKw, 32), 0.15, 0.5);
        Assert.InRange(At(learnt.PvKw, 37) / At(plain.PvKw, 37), 0.85, 1.05);
        Assert.InRange(At(learnt.OutdoorC, 26), 5, 6);
        Assert.Equal(8, At(learnt.OutdoorC, 38), 0.1);
        Assert.InRange(At(learnt.HouseholdKw, 32) - At(learnt.HouseholdKw, 8), 0.6, 2);
    }
}
