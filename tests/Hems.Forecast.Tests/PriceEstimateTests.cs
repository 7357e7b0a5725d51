using Hems.Forecast.Files;
using Hems.Model.Series;
using Hems.Model.Tariffs;
using NodaTime;
using Xunit.Abstractions;

namespace Hems.Forecast.Tests;

public sealed class PriceEstimateTests(ITestOutputHelper output)
{
    private static readonly Duration Hour = Duration.FromHours(1);

    /// <summary>Each morning, the next day is estimated. The measured weather stands in for its forecast.</summary>
    [TheoryWith(Needs.RealData)]
    [InlineData("duesseldorf", 2024)]
    [InlineData("aachen", 2022)]
    public void It_beats_yesterday_and_last_week(string place, int year)
    {
        var prices = DataFile.Prices(Repository.Data($"clean/prices-de-{year}.csv")).Content;
        var site = ExampleSites.FamilyHouse with { Tariff = new Tariff { Import = new Rate { Spot = true } } };
        var forecaster = new SiteForecaster(site);
        forecaster.Update(DataFile.Weather(Repository.Data($"clean/weather-{place}-{year}.csv")).Content);
        var errors = new List<double[]>();
        for (var day = new LocalDate(year, 1, 8); day.Year == year; day = day.PlusDays(1))
        {
            var midnight = site.Location.TimeZone.AtStartOfDay(day).ToInstant();
            forecaster.Update(prices, midnight);
            var forecast = forecaster.At(midnight - (Hour * 16))!;
            foreach (var hour in Enumerable.Range(0, 24))
            {
                double Price(int daysAgo) => prices.PerMwh.Mean(midnight + (Hour * (hour - (24 * daysAgo))), Hour);
                errors.Add([
                    (1000 * forecast.ImportPrice.Span[4 * (16 + hour)]) - Price(0),
                    Price(1) - Price(0),
                    Price(7) - Price(0),
                ]);
            }
        }

        var means = Enumerable.Range(0, 3).Select(way => errors.Average(error => Math.Abs(error[way]))).ToList();
        output.WriteLine($"estimate {means[0]:0.0}, yesterday {means[1]:0.0}, last week {means[2]:0.0} EUR/MWh");
        Assert.True(means[0] < Math.Min(means[1], means[2]));
    }

    [Fact]
    public void An_all_in_price_gets_no_second_surcharge_or_VAT()
    {
        var prices = new SpotPrices(Day.Series(hour => 100 + (10 * hour))) { IsAllIn = true };

        var forecast = new Conditions(
            ExampleSites.FamilyHouse,
            new Recording(new Weather(Day.Series(_ => 5)), prices),
            new Interval(Day.Start, Day.Start)
        ).At(Day.Start);

        Assert.True(ExampleSites.FamilyHouse.Tariff.Import is { Vat: > 0, SurchargePerKwh: > 0 });
        Assert.Equal(0.25, forecast.ImportPrice.Span[4 * 15], 1e-9);
    }
}
