using Hems.Forecast.Files;
using Hems.Simulation.Forecasts;
using NodaTime;

namespace Hems.Simulation.Tests;

public sealed class RealisticForecastTests
{
    [TheoryWith(Needs.RealData)]
    [InlineData("weather-duesseldorf-2024.csv")]
    [InlineData("weather-aachen-2022.csv")]
    public void Errors_have_the_size_of_real_ones_and_last_for_hours(string file)
    {
        var (truth, hour) = (DataFile.Weather(Repository.Data($"clean/{file}")).Content, Duration.FromHours(1));
        var service = new WeatherService(
            new Scenario(ExampleSites.FamilyHouse, new(truth), new Interval(truth.TempC.Start, truth.TempC.End))
        );
        var issued = Enumerable.Range(0, 8700).Select(i => service.Issue(truth.TempC.Start + (hour * i))).ToList();
        List<(double True, double Error)> At(int lead, Func<Model.Series.Weather, Model.Series.TimeSeries?> of) =>
            issued.ConvertAll(forecast =>
            {
                var real = of(truth)!.Mean(forecast.TempC.Start + (hour * lead), hour);
                return (real, of(forecast)!.Values[lead] - real);
            });
        static double Rms(List<(double True, double Error)> pairs) =>
            Math.Sqrt(pairs.Average(pair => pair.Error * pair.Error));

        var (day, daylight) = (At(24, w => w.TempC), At(24, w => w.GhiWM2).FindAll(pair => pair.True > 5));
        Assert.Equal(1.2, Rms(day), 0.1);
        Assert.Equal(1.6, Rms(At(48, w => w.TempC)), 0.12);
        Assert.Equal(1.5, Rms(At(24, w => w.WindMS)), 0.12);
        Assert.Equal(0.30, Rms(daylight) / daylight.Average(pair => pair.True), 0.025);
        Assert.InRange(day.Zip(day.Skip(3), (a, b) => a.Error * b.Error).Average() / (Rms(day) * Rms(day)), 0.6, 0.9);
    }

    [Theory]
    [InlineData(11.75, 11.25)]
    [InlineData(12, 35)]
    public void Tomorrows_prices_appear_at_one_in_the_afternoon(double hourUtc, double knownHours)
    {
        var forecast = new RealisticForecaster(Scenarios.March()).At(Day.At(hourUtc))!;

        Assert.Equal(knownHours * 4, forecast.PriceEstimated.Span.IndexOf(true));
    }
}
