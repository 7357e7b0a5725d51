using Hems.Model.Control;
using Hems.Model.Series;
using NodaTime;

namespace Hems.Forecast.Tests;

public sealed class SiteForecasterTests
{
    private static readonly Duration Step = Duration.FromMinutes(15);

    private readonly SiteForecaster forecaster = new(ExampleSites.FamilyHouse with { Control = new() });

    [Fact]
    public void Without_weather_or_prices_there_is_no_forecast()
    {
        Assert.Equal("weather", forecaster.Lack(Day.Start));
        forecaster.Update(new Weather(Day.Series(_ => 5)));

        Assert.Equal("prices", forecaster.Lack(Day.Start));
        Assert.Null(forecaster.At(Day.Start));
    }

    [Fact]
    public void Tomorrow_is_estimated_from_today_and_flagged()
    {
        Supply(priceDays: 1);
        var forecast = forecaster.At(Day.At(10))!;

        Assert.Equal(14 * 4, forecast.PriceEstimated.Span.IndexOf(true));
        Assert.Equal((0.180 + 0.15) * 1.19, forecast.ImportPrice.Span[32 * 4], 1e-9);
    }

    [Fact]
    public void The_built_in_profiles_add_up_to_the_sites_figures()
    {
        Supply();
        var forecast = forecaster.At(Day.Start)!;

        Assert.Equal(3312 / 365.25, forecast.HouseholdKw.ToArray().Average() * 24, 1e-9);
        Assert.Equal(8, forecast.HotWaterDrawKw.ToArray().Average() * 24, 1e-9);
    }

    [Fact]
    public void It_learns_when_the_residents_cook_and_bathe()
    {
        Supply();
        for (var time = Day.Start - Duration.FromDays(120); time < Day.Start; time += Step)
        {
            // 14:00 on the site's clock, whatever the season.
            var busy = time.InZone(ExampleSites.FamilyHouse.Location.TimeZone).Hour == 14;
            forecaster.Record(new UsageSample(time, Step, busy ? 2 : 0.1, busy ? 5 : 0));
        }

        var forecast = forecaster.At(Day.Start)!;
        Assert.Equal(2, forecast.HouseholdKw.Span[13 * 4], 0.01);
        Assert.Equal(5, forecast.HotWaterDrawKw.Span[13 * 4], 0.05);
        Assert.Equal((5, 0), (forecast.HotWaterReserveKwh.Span[12 * 4], forecast.HotWaterReserveKwh.Span[20 * 4]));
    }

    [Fact]
    public void Readings_correct_the_next_hours_and_leave_tomorrow_alone()
    {
        Supply();
        forecaster.Update(new Weather(Day.Series(_ => 5)) { GhiWM2 = Day.Series(hour => 400 * Day.Light(hour)) });
        var before = forecaster.At(Day.At(9))!;
        for (var i = 0; i < 8; i++)
        {
            forecaster.At(Day.At(9) + (Step * i));
            forecaster.Record(
                new UsageSample(Day.At(9) + (Step * i), Step, null, null)
                {
                    PvKw = before.PvKw.Span[i] / 2,
                    OutdoorC = 2,
                }
            );
        }

        var after = forecaster.At(Day.At(11))!;
        Assert.InRange(after.PvKw.Span[0] / before.PvKw.Span[8], 0.45, 0.7);
        Assert.InRange(after.OutdoorC.Span[0], 2, 2.6);
        Assert.Equal(1, after.PvKw.Span[96] / before.PvKw.Span[104], 0.01);
    }

    [Fact]
    public void Spreading_hourly_light_over_quarters_keeps_its_sum()
    {
        var site = ExampleSites.FamilyHouse with
        {
            Zones = [ExampleSites.FamilyHouse.Zones[0] with { SolarApertureM2 = 1 }],
        };
        var weather = new Weather(Day.Series(_ => 5)) { GhiWM2 = Day.Series(hour => hour == 7 ? 100 : 0) };

        var gains = Exposure.Of(site, weather, new SunPath(site.Location, Step), Day.At(7), 4).SolarGainKw;

        Assert.Equal(0.1, gains.Average(), 1e-9);
        Assert.True(gains[0] < gains[3] / 1.5);
    }

    private void Supply(int priceDays = 5)
    {
        forecaster.Update(new Weather(Day.Series(_ => 5)));
        forecaster.Update(new SpotPrices(Day.Series(hour => 10 * hour, priceDays)));
    }
}
