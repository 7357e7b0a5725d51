using Hems.Forecast.Files;
using Hems.Testing.Peers;
using NodaTime;

namespace Hems.Controller.Tests;

public sealed class EntityPriceTests : IDisposable
{
    private const string Entity = "sensor.nordpool";
    private const string Provider = $"forecast.prices={{provider: home-assistant, entity: {Entity}}}";

    private readonly HomeAssistantSite site = new();

    public EntityPriceTests() => site.Sets.AddRange([Provider, "tariff.import={spot: true, surcharge_per_kwh: 0.15}"]);

    public void Dispose() => site.Dispose();

    [Fact]
    public async Task The_service_takes_tomorrows_prices_as_soon_as_the_entity_has_them()
    {
        site.Server.Set(Entity, "10", NordPool(hasTomorrow: false));
        await using (var service = await site.StartAsync())
        {
            Assert.Equal(Day.At(24), service.Shared.Prices!.PerMwh.End);

            // The first states count as a change too, and are answered a minute later. The next round is an hour away.
            for (var round = 0; round < 2; round++)
            {
                site.Time.Advance(TimeSpan.FromMinutes(2));
                await service.SettleAsync();
            }

            site.Server.Set(Entity, "10", NordPool(hasTomorrow: true));
            await service.UntilAsync(() => service.Shared.Prices.PerMwh.End == Day.At(48));

            Assert.Equal(100 + 470, service.Shared.Prices.PerMwh.Values[^1], 6);
        }

        Eventually.True(() => site.Server.OpenConnections == 0, () => "The connection outlives the service.");
    }

    [Theory]
    [InlineData(false, 0.25)]
    [InlineData(true, 0.10)]
    public void A_plan_has_the_entitys_prices(bool isAllIn, double firstPerKwh)
    {
        site.Server.Set(Entity, "10", NordPool(hasTomorrow: true));
        site.Sets.Add($"forecast.prices.all_in={isAllIn}");

        Assert.Equal(firstPerKwh, FirstImportPrice(), 6);
    }

    [Fact]
    public void Keys_name_the_lists_the_fields_and_the_unit()
    {
        object Rates(double cents) =>
            Enumerable.Range(0, 48).Select(hour => new { from = $"{Day.At(hour)}", cost = cents });
        site.Server.Set(Entity, "unknown", new { selling = Rates(4), buying = Rates(7) });
        site.Sets.Add("forecast.prices.attributes=[buying]");
        site.Sets.Add("forecast.prices.columns={time: from, price_eur_mwh: cost}");
        site.Sets.Add("forecast.prices.units={price_eur_mwh: ct/kWh}");

        Assert.Equal(0.22, FirstImportPrice(), 6);
    }

    [Fact]
    public void Tibbers_action_gives_all_in_prices_of_the_home_that_is_named()
    {
        object Home(double price) =>
            Enumerable.Range(0, 96).Select(i => new { start_time = $"{Day.At(i / 4.0)}", price });
        site.Server.Actions["tibber.get_prices"] = _ => new { prices = new { Cabin = Home(0.5), Town = Home(0.31) } };
        site.Sets.Add("forecast.prices={provider: home-assistant, action: tibber.get_prices}");
        Assert.Contains("several lists of prices: \"Cabin\", \"Town\"", Plan().Error);

        site.Sets.Add("forecast.prices.home=Town");

        Assert.Equal(0.31, FirstImportPrice(), 6);
    }

    [Theory]
    [InlineData("forecast.prices.entity=sensor.misspelt", "sensor.misspelt: Home Assistant has no such entity")]
    [InlineData("site.currency=SEK", "its prices are in EUR, and the site's currency is SEK")]
    [InlineData("forecast.prices.attributes=[today]", "it has no \"today\". It has \"unit\", ")]
    [InlineData("home_assistant.token_file=null", "home_assistant has no token_file")]
    [InlineData("home_assistant=null", "these prices need Home Assistant")]
    [InlineData("forecast.prices.entity=Nord Pool", "expected an entity's id")]
    public void A_mistake_is_named(string set, string message)
    {
        site.Server.Set(Entity, "10", NordPool(hasTomorrow: true));
        site.Sets.Add(set);

        var plan = Plan();

        Assert.NotEqual(0, plan.ExitCode);
        Assert.Contains(message, plan.Error);
        Assert.DoesNotContain(site.Server.Token, plan.Error);
    }

    [Theory]
    [InlineData(Entity, 0, "known until")]
    [InlineData("sensor.nordpol", 1, "failed: Home Assistant has no such entity")]
    public void A_check_reads_the_entity(string entity, int exitCode, string message)
    {
        site.Server.Set(Entity, "10", NordPool(hasTomorrow: true));
        site.Sets.Add($"forecast.prices.entity={entity}");

        var check = site.Run("check", "--devices");

        Assert.Equal(exitCode, check.ExitCode);
        Assert.Matches($@"prices from entity {entity}\s+{message}", check.Out);
    }

    [Fact]
    public void A_past_year_comes_from_the_statistics_if_the_state_is_the_price()
    {
        var newYear = Instant.FromUtc(2022, 12, 31, 23, 0);
        var now = newYear;
        site.Server.Now = () => now.ToDateTimeOffset();
        for (var day = 0; day <= 365; day++)
        {
            now = newYear + Duration.FromDays(day);
            site.Server.Set(Entity, $"{day % 30}", NordPool(hasTomorrow: false));
        }

        var hours = Enumerable.Range(-48, 9000).Select(hour => newYear.ToUnixTimeSeconds() + (3600 * hour)).ToList();
        var year = new { hourly = new { time = hours, temperature_2m = hours.Select(_ => 5.0) } };
        using var weather = new WebServer(_ => (200, System.Text.Json.JsonSerializer.Serialize(year)));
        site.Sets.Add($"forecast.weather={{provider: open-meteo, url: \"{weather.Url}\"}}");
        Outcome Fetch() => site.Run("data", "fetch", "--year", "2023", "--out", site.Cli.Folder.Path("years"));
        now = Day.At(3.5);
        site.Server.Set(Entity, "21.5");
        Assert.Contains("its state is not the present price", Fetch().Error);

        site.Server.Set(Entity, "13");

        Assert.Contains("8760 rows of prices from Home Assistant", Fetch().Out);
        var prices = DataFile.Prices(site.Cli.Folder.Path("years/prices-2023.csv")).Content.PerMwh;
        Assert.Equal((newYear, 0, 70), (prices.Start, prices.Values[23], prices.Values[(37 * 24) + 5]));
    }

    /// <summary>10 ct in the first hour, and a cent more in each further one.</summary>
    private static object NordPool(bool hasTomorrow)
    {
        static object Hours(int from, int count) =>
            Enumerable
                .Range(from, count)
                .Select(hour => new { start = $"{Day.At(hour)}", end = $"{Day.At(hour + 1)}", value = 10 + hour });
        return new
        {
            unit = "kWh",
            currency = "EUR",
            price_in_cents = true,
            state_class = "total",
            tomorrow_valid = hasTomorrow,
            raw_today = Hours(0, 24),
            raw_tomorrow = Hours(24, hasTomorrow ? 24 : 0),
        };
    }

    private Outcome Plan() => site.Run("plan", "--at", $"{Day.Start}", "--json");

    private double FirstImportPrice() => Plan().Json.GetProperty("steps")[0].GetProperty("import_price").GetDouble();
}
