using Hems.Forecast.Providers;
using Hems.Model.Series;
using NodaTime;

namespace Hems.Forecast.Tests;

public sealed class PastWeatherTests
{
    private static readonly Instant Now = Day.At(24 * 60);

    [Fact]
    public async Task An_archive_gives_what_is_older_than_the_forecasts_past_in_parts_that_it_takes()
    {
        var service = new Service();

        var weather = await new PastWeather([service]).FetchAsync(new Interval(Day.Start, Now), Now, default);

        Assert.Equal([Days(16, 46), Days(0, 16)], service.Asked);
        Assert.Equal((Day.Start, 1, 2), (weather!.TempC.Start, weather.TempC.Values[45], weather.GhiWM2!.Values[46]));
    }

    [Fact]
    public async Task The_forecasts_past_is_kept_when_the_archive_fails_and_others_have_less()
    {
        var future = new LocalProvider<Weather>("file", () => [], (_, _) => Steady(Days(60, 65), 3));
        var past = new PastWeather([new Service { Fails = true }, future]);

        var weather = await past.FetchAsync(new Interval(Day.Start, Now), Now, default);

        Assert.Equal(Day.At(24 * 46), weather!.TempC.Start);
        Assert.Equal(["service: it is down"], past.Troubles);
    }

    [Fact]
    public async Task A_forecast_alone_has_no_past()
    {
        var future = new LocalProvider<Weather>("file", () => [], (_, _) => Steady(Days(60, 65), 3));

        Assert.Null(await new PastWeather([future]).FetchAsync(new Interval(Day.Start, Now), Now, default));
    }

    private static Interval Days(int from, int to) => new(Day.At(24 * from), Day.At(24 * to));

    private static Weather Steady(Interval period, double value)
    {
        double[] days = [.. Enumerable.Repeat(value, period.Duration.Days)];
        var series = new TimeSeries(period.Start, Duration.FromDays(1), days);
        return new(series) { GhiWM2 = series };
    }

    private sealed class Service : IProvider<Weather>, IArchive<Weather>
    {
        public bool Fails { get; init; }

        public List<Interval> Asked { get; } = [];

        public string Name => "service";

        public Duration Pace => Duration.Zero;

        public Duration Longest => Duration.FromDays(30);

        public Task<Weather> FetchAsync(Instant now, CancellationToken cancellation) =>
            Task.FromResult(Steady(Days(46, 65), 2));

        public Task<Weather> FetchAsync(Interval period, CancellationToken cancellation)
        {
            Asked.Add(period);
            return Fails ? throw new ProviderException("it is down.") : Task.FromResult(Steady(period, 1));
        }
    }
}
