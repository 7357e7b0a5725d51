using Hems.Forecast.Providers;
using Hems.Model.Series;
using NodaTime;

namespace Hems.Forecast.Tests;

public sealed class ProviderChainTests
{
    private Duration elapsed;
    private SpotPrices? held;

    private Instant Now => Day.Start + elapsed;

    [Fact]
    public async Task Tomorrow_is_fetched_soon_after_it_appears_and_not_again()
    {
        var market = new Market(this) { LateHours = 0.5 };

        await RunAsync(72, market);

        // Noon UTC is 13:00 in March. Before then there is nothing to ask for but today.
        Assert.All(market.Asked.Skip(1), hour => Assert.InRange(hour % 24, 12, 12.75));
        Assert.InRange(market.Asked.Count, 1 + (3 * 3), 1 + (3 * 5));
        Assert.Equal((Day.At(-1), Day.At(95)), (held!.PerMwh.Start, held.PerMwh.End));
    }

    [Fact]
    public async Task The_next_provider_stands_in_for_one_that_fails_or_lacks_tomorrow()
    {
        Market down = new(this) { Failure = new("down") },
            late = new(this) { LateHours = 6 },
            good = new(this),
            spare = new(this);

        await RunAsync(13, down, late, good, spare);

        Assert.Equal(Day.At(47), held!.PerMwh.End);
        Assert.Equal([2, 2, 1, 0], new[] { down, late, good, spare }.Select(market => market.Asked.Count));
    }

    [Fact]
    public async Task Retries_slow_down_with_jitter_and_keep_a_rest_that_was_asked_for()
    {
        Market down = new(this) { Failure = new("down") },
            busy = new(this) { Failure = new("busy") { RetryAfter = Duration.FromHours(2) } };

        await RunAsync(6, down, busy);

        static double[] Minutes(Market market) => [.. market.Asked.Zip(market.Asked.Skip(1), (a, b) => 60 * (b - a))];
        Assert.All(Minutes(down).Index(), gap =>
            Assert.InRange(gap.Item / Math.Min(16, 0.5 * Math.Pow(2, gap.Index)), 1, 1.25)
        );
        Assert.Equal(Minutes(down).Length, Minutes(down).Distinct().Count());
        Assert.Equal([true, true], Minutes(busy).Select(gap => gap is >= 120 and <= 150));
        Assert.Null(held);
    }

    private async Task RunAsync(double hours, params Market[] markets)
    {
        var chain = new ProviderChain<SpotPrices>(
            new PriceFeed(ExampleSites.FamilyHouse),
            markets,
            () => elapsed,
            new Random(1)
        );
        while (elapsed.TotalHours < hours)
        {
            var round = await chain.FetchAsync(Now, held, default);
            (held, elapsed) = (round.Data ?? held, elapsed + round.Wait);
        }
    }

    /// <summary>Sends today, and tomorrow once it is published.</summary>
    private sealed class Market(ProviderChainTests test) : IProvider<SpotPrices>
    {
        public string Name => "market";

        public Duration Pace => Duration.FromSeconds(30);

        public double LateHours { get; init; }

        public ProviderException? Failure { get; init; }

        public List<double> Asked { get; } = [];

        public Task<SpotPrices> FetchAsync(Instant now, CancellationToken cancellation)
        {
            Asked.Add(test.elapsed.TotalHours);
            var (midnight, hours) = (
                now.Floor(Duration.FromDays(1)) - Duration.FromHours(1),
                Asked[^1] % 24 >= 12 + LateHours ? 48 : 24
            );
            return Failure is null
                ? Task.FromResult(new SpotPrices(new TimeSeries(midnight, Duration.FromHours(1), new double[hours])))
                : throw Failure;
        }
    }
}
