using System.Text;
using Hems.Configuration;
using Hems.Forecast.Files;
using Hems.Forecast.Providers;
using Hems.Model.Series;
using Hems.Runtime;
using Hems.Testing.Peers;
using NodaTime;

namespace Hems.Controller.Tests.Prices;

/// <summary>Each provider as a site file names it, against a server that answers as the service does.</summary>
public sealed class ServiceReplyTests : IDisposable
{
    private const string Solcast =
        $"{{provider: solcast, token: {PublicServices.SolcastKey}, sites: [a-1, b-2], url: URL}}";

    private static readonly Duration Hour = Duration.FromHours(1);

    private readonly TempFolder folder = new();
    private readonly HttpClient http = WebService.CreateClient();
    private readonly PublicServices services;
    private Instant now = Instant.FromUtc(2026, 3, 28, 9, 10);

    public ServiceReplyTests() => services = new(() => now);

    public void Dispose()
    {
        folder.Dispose();
        http.Dispose();
        services.Dispose();
    }

    [Theory]
    [InlineData("SEK", "", "SEK", PublicServices.KronorPerEur)]
    [InlineData("SEK", ", spot_factor: 11", "EUR", 1)]
    [InlineData("HUF", "", "EUR", 412.5)]
    public async Task Nord_Pool_gives_a_week_once_and_tomorrow_when_it_appears(
        string currency,
        string rate,
        string asked,
        double factor
    )
    {
        var provider = Read(currency, "prices: {provider: nord-pool, zone: se3, url: URL}", rate).Prices[0];

        var morning = (await provider.FetchAsync(now, default)).PerMwh;
        now += 5 * Hour;
        var afternoon = (await provider.FetchAsync(now, default)).PerMwh;

        // Tomorrow has 23 hours.
        Assert.Equal(
            (Instant.FromUtc(2026, 3, 20, 23, 0), Instant.FromUtc(2026, 3, 28, 23, 0)),
            (morning.Start, morning.End)
        );
        Assert.Equal((96 + 92, Instant.FromUtc(2026, 3, 29, 22, 0)), (afternoon.Count, afternoon.End));
        AssertFollows(afternoon, time => factor * PublicServices.EurPerMwh(time));
        Assert.Equal(
            $"/api/DayAheadPrices?market=DayAhead&date=2026-03-28&deliveryArea=SE3&currency={asked}",
            services.Requests.First()
        );
        Assert.Equal(9 + 2, services.Requests.Count(request => request.StartsWith("/api", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("DKK", 7.45)]
    [InlineData("EUR", 1)]
    public async Task Energi_Data_Service_joins_its_hours_with_its_quarter_hours(string currency, double factor)
    {
        now = Instant.FromUtc(2025, 10, 3, 12, 0);

        var sources = Read(currency, "prices: {provider: energi-data-service, zone: DK1, url: URL}");
        var prices = (await sources.Prices[0].FetchAsync(now, default)).PerMwh;

        Assert.Equal(
            (Instant.FromUtc(2025, 9, 18, 22, 0), Instant.FromUtc(2025, 10, 4, 22, 0)),
            (prices.Start, prices.End)
        );
        AssertFollows(prices, time => factor * PublicServices.EurPerMwh(time));
        Assert.All(
            services.Requests,
            request => Assert.EndsWith("""filter={"PriceArea":["DK1"]}""", request, StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task Octopus_is_read_through_its_pages_and_not_asked_again_before_four()
    {
        var sources = Read("GBP", "prices: {provider: octopus-agile, region: c, url: URL}");

        var prices = await sources.Prices[0].FetchAsync(now, default);

        Assert.Equal(Instant.FromUtc(2026, 3, 14, 0, 0), prices.PerMwh.Start);
        AssertFollows(prices.PerMwh, time => 2.2 * PublicServices.EurPerMwh(time));
        AssertFollows(prices.ExportPerMwh!, PublicServices.EurPerMwh);
        Assert.Equal(Instant.FromUtc(2026, 3, 28, 16, 0), now + sources.PriceFeed.Rest(prices, now));
        Assert.StartsWith(
            "/v1/products/AGILE-24-10-01/electricity-tariffs/E-1R-AGILE-24-10-01-C/standard-unit-rates/?period_from=2026-03-14T00:00Z&",
            services.Requests.First(),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Euros_are_converted_at_the_last_rate_that_the_ECB_gave_or_at_a_rough_one()
    {
        var sources = Read("SEK", "prices: {zone: SE4, url: URL}");
        async Task<(double Rate, string? Trouble)> RateAsync(double hoursLater, bool isDown)
        {
            (now, services.EcbIsDown) = (now + (Hour * hoursLater), isDown);
            var prices = (await sources.Prices[0].FetchAsync(now, default)).PerMwh;
            return (
                Math.Round(prices.Values[0] / PublicServices.EurPerMwh(prices.Start), 6),
                sources.Conversion!.Trouble
            );
        }

        var rough = await RateAsync(0, isDown: true);
        Assert.Equal((11.5, null), await RateAsync(1, isDown: false));
        Assert.Equal((11.5, null), await RateAsync(72, isDown: true));
        var old = await RateAsync(7 * 24, isDown: true);

        Assert.Equal((11, 11.5), (rough.Rate, old.Rate));
        Assert.Matches("status 503.* at a rough 11 SEK. To fix the rate, set site.per_eur", rough.Trouble);
        Assert.Matches("at the rate of 2026-03-27, 11.5 SEK", old.Trouble);
    }

    [Fact]
    public async Task GeoSphere_stamps_the_sun_at_the_end_of_its_hour()
    {
        var weather = await Read("EUR", "weather: {provider: geosphere, url: URL}").Weather[0].FetchAsync(now, default);

        Assert.Equal(Instant.FromUtc(2026, 3, 28, 9, 0), weather.TempC.Start);
        AssertFollows(weather.GhiWM2!, time => time.InUtc().Hour == 11 ? 300 : 0);
        Assert.Equal((2, 5, 80), (weather.TempC.Values[0], weather.WindMS!.Values[0], weather.CloudPct!.Values[0]));
        Assert.Equal(2, weather.DewPointC!.Values[0], 2);
    }

    [Fact]
    public void A_saved_reply_of_its_first_model_has_summed_radiation_and_shares_of_cloud()
    {
        const string Saved = """
            {"timestamps": ["2026-03-28T09:00+00:00", "2026-03-28T10:00+00:00", "2026-03-28T11:00+00:00"],
             "features": [{"properties": {"parameters": {"t2m": {"data": [1, 3, 5]}, "tcc": {"data": [0.5, 0.5, 0.5]},
                                                         "grad": {"data": [720000, 1800000, 3240000]}}}}]}
            """;

        var weather = DataFile.Weather(folder.Write("v1.json", Saved)).Content;

        Assert.Equal([300, 400], weather.GhiWM2!.Values.ToArray());
        Assert.Equal([50, 50], weather.CloudPct!.Values.ToArray());
    }

    [Fact]
    public async Task Forecast_Solar_is_asked_for_each_array_and_its_odd_stamps_keep_their_energy()
    {
        var pv = await Read("EUR", "pv: {provider: forecast-solar, url: URL}").Pv[0].FetchAsync(now, default);

        // Both arrays give half of their peak power, but the second's inverter passes only 1.5 kW of its 2.
        var today = pv.Within(new Interval(pv.Start, Instant.FromUtc(2026, 3, 29, 0, 0)));
        var (rampHours, kwh) = ((39.5 + 40) / 60, today.Values.ToArray().Sum() / 4);
        Assert.Equal(4.5, pv.Mean(Instant.FromUtc(2026, 3, 28, 12, 0), Hour), 9);
        Assert.Equal((7 * 4.5) + (rampHours * ((3 / 2.0) + (1.5 * 0.625))), kwh, 0.05);
        Assert.Equal(["/estimate/51.3/6.8/30/0/6?time=utc", "/estimate/51.3/6.8/20/-90/4?time=utc"], services.Requests);
    }

    [Fact]
    public async Task Solcast_stamps_the_end_of_each_period_and_its_sites_add_up()
    {
        var pv = await Read("EUR", $"pv: {Solcast}").Pv[0].FetchAsync(now, default);

        Assert.Equal(Instant.FromUtc(2026, 3, 28, 9, 0), pv.Start);
        AssertFollows(pv, time => time.InUtc().Hour is >= 10 and < 14 ? 3 : 0);
    }

    [Theory]
    [InlineData("{provider: forecast-solar, url: URL}", 24 * 2, 24 * 6)]
    [InlineData(Solcast, 8, 10)]
    public async Task A_service_that_restarts_every_few_minutes_keeps_within_the_quota(
        string provider,
        int least,
        int most
    )
    {
        var (notes, start, held) = (new Dictionary<string, Instant>(), now, default(TimeSeries));
        var sources = Read("EUR", $"pv: {provider}");
        for (; now < start + Duration.FromDays(1); now += Duration.FromMinutes(4))
        {
            var chain = new ProviderChain<TimeSeries>(sources.PvFeed, sources.Pv, () => Duration.Zero, new Random(1))
            {
                Notes = new(
                    name => notes.TryGetValue(name, out var until) ? until : null,
                    (name, until) => notes[name] = until
                ),
            };
            held = (await chain.FetchAsync(now, held, default)).Data ?? held;
        }

        Assert.Equal(0, services.Refused);
        Assert.InRange(services.Requests.Count(), least, most);
    }

    [Theory]
    [InlineData("{provider: forecast-solar, url: URL}", 6, 60)]
    [InlineData(Solcast, 5, (15 * 60) - 10)]
    public async Task A_spent_quota_is_waited_out_for_as_long_as_the_service_says(
        string provider,
        int rounds,
        int minutes
    )
    {
        var pv = Read("EUR", $"pv: {provider}").Pv[0];
        for (var round = 0; round < rounds; round++)
        {
            await pv.FetchAsync(now, default);
        }

        var error = await Assert.ThrowsAsync<ProviderException>(() => pv.FetchAsync(now, default));

        Assert.Equal(Duration.FromMinutes(minutes), error.RetryAfter);
    }

    [Theory]
    [InlineData("{provider: energy-charts, country: DE, url: URL}", "/co2eq?country=de&", 1)]
    [InlineData("{provider: neso, url: URL}", "/intensity/2026-03-28T09:00Z/fw48h", 0)]
    [InlineData("{provider: neso, region: 12, url: URL}", "/regional/intensity/2026-03-28T09:00Z/fw48h/regionid/12", 0)]
    [InlineData(
        "{provider: neso, postcode: rg10 9nn, url: URL}",
        "/regional/intensity/2026-03-28T09:00Z/fw48h/postcode/RG10",
        0
    )]
    public async Task Emissions_are_measured_ones_and_then_their_forecast(
        string provider,
        string request,
        double surplus
    )
    {
        var grams = await Read("EUR", $"co2: {provider}").Co2[0].FetchAsync(now, default);

        Assert.True(grams.Start <= now && grams.End > now + (12 * Hour));
        AssertFollows(grams, time => PublicServices.Grams(time) + (time < now ? 0 : surplus));
        Assert.StartsWith(request, services.Requests.Single(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("<html>Sign in to this network</html>")]
    [InlineData("""{"error": {"code": "400", "message": "no"}}""")]
    [InlineData(
        """{"multiAreaEntries": [{}], "results": [{"valid_to": null}], "records": [7], "co2eq": 1, "timestamps": 2}"""
    )]
    [InlineData("""{"results": [], "records": [], "forecasts": [], "data": [], "next": "no address"}""")]
    [InlineData("""{"result": {"watts": {"2026-03-28T09:00:00Z": -5, "2026-03-28T12:00:00Z": null}}}""")]
    [InlineData("""{"result": {"watts": {"2026-03-28 09:00:00": 5, "2026-03-28 12:00:00": 5}}}""")]
    public async Task A_bad_reply_is_a_failure_of_any_provider(string body)
    {
        using var server = new WebServer(_ => (200, body));
        var sources = Read(
            "GBP",
            $$"""
            weather: {provider: geosphere, url: URL},
            prices: [{provider: nord-pool, zone: NL, url: URL}, {provider: energi-data-service, zone: DK2, url: URL},
                      {provider: octopus-agile, region: C, url: URL}],
            pv: [{provider: forecast-solar, url: URL}, {{Solcast}}],
            co2: [{provider: neso, url: URL}, {country: de, url: URL}]
            """.ReplaceLineEndings(" "),
            url: server.Url
        );
        async Task AllFailAsync<T>(IEnumerable<IProvider<T>> providers)
        {
            foreach (var provider in providers)
            {
                await Assert.ThrowsAsync<ProviderException>(() => provider.FetchAsync(now, default));
            }
        }

        await AllFailAsync(sources.Weather);
        await AllFailAsync(sources.Prices);
        await AllFailAsync([.. sources.Pv, .. sources.Co2]);
    }

    [Fact]
    public async Task ENTSO_E_s_other_auction_stands_in_for_a_day_until_the_main_one_comes()
    {
        static string Series(int sequence, int day, int price) =>
            $"""
                <TimeSeries><classificationSequence_AttributeInstanceComponent.position>{sequence}</classificationSequence_AttributeInstanceComponent.position>
                <Period><timeInterval><start>2026-03-{day
                    - 1}T23:00Z</start><end>2026-03-{day}T23:00Z</end></timeInterval><resolution>PT15M</resolution>
                <Point><position>1</position><price.amount>{price}</price.amount></Point></Period></TimeSeries>
                """;
        var document = new StringBuilder(Series(2, 26, 21) + Series(1, 26, 11) + Series(2, 27, 22));
        using var server = new WebServer(_ =>
            (200, $"<Publication_MarketDocument>{document}</Publication_MarketDocument>")
        );
        var sources = Read("EUR", "prices: {provider: entsoe, zone: DE-LU, token: abcdef, url: URL}", url: server.Url);
        now = Instant.FromUtc(2026, 3, 26, 12, 30);
        async Task<(double Today, double Tomorrow, bool IsComplete)> FetchAsync()
        {
            var prices = sources.PriceFeed.Join(await sources.Prices[0].FetchAsync(now, default), null, now);
            return (prices.PerMwh.Values[0], prices.PerMwh.Values[^1], sources.PriceFeed.IsComplete(prices, now));
        }

        Assert.Equal((11, 22, false), await FetchAsync());
        document.Append(Series(1, 27, 12));
        Assert.Equal((11, 12, true), await FetchAsync());
    }

    private static void AssertFollows(TimeSeries series, Func<Instant, double> expected) =>
        Assert.All(
            series.Values.ToArray().Index(),
            each => Assert.Equal(expected(series.Start + (series.Step * each.Index)), each.Item, 1e-6)
        );

    private Sources Read(string currency, string forecast, string rate = "", Uri? url = null)
    {
        var text = $$"""
            version: 1
            site: {id: home, latitude: 51.3, longitude: 6.8, time_zone: Europe/Berlin, currency: {{currency}} }
            pv: [{peak_kw: 6}, {peak_kw: 4, tilt_deg: 20, azimuth_deg: 90, inverter_kw: 1.5}]
            tariff: {import: {spot: true{{rate}} }, export: {spot: true} }
            forecast: {exchange_rate: {url: URL}, {{forecast}} }
            """;
        var path = folder.Write(
            "site.yaml",
            text.Replace("URL", $"\"{url ?? services.Url}\"", StringComparison.Ordinal)
        );
        return new Sources(SiteFile.Load(path), http);
    }
}
