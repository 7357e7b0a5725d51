using System.Text.Json;
using Hems.Configuration;

namespace Hems.Controller.Tests.Prices;

public sealed class CurrencyTests : IDisposable
{
    private readonly Cli cli = new();

    public void Dispose() => cli.Dispose();

    [Theory]
    [InlineData("SEK", 11, "cost")]
    [InlineData("HUF", 400, "cost")]
    [InlineData("GBP", 0.85, "comfort")]
    [InlineData("HUF", 400, "co2")]
    public void A_home_gets_the_same_plan_in_any_currency(string currency, double perEur, string objective)
    {
        JsonElement Plan(string site) =>
            Cli.Run([
                .. Command("plan", site),
                "--at",
                $"{Day.Start}",
                "--room",
                "20",
                "--json",
                "--set",
                $"control.objective={objective}",
            ]).Json;

        var (inEuros, inOwn) = (Plan(Site("EUR", 1)), Plan(Site(currency, perEur)));

        Assert.Equal(
            inEuros.GetProperty("objective").GetDouble(),
            inOwn.GetProperty("objective").GetDouble() / perEur,
            2e-3
        );
        foreach (
            var (column, factor) in new[]
            {
                ("heat_kw", 1),
                ("battery_kw", 1),
                ("grid_kw", 1),
                ("import_price", perEur),
            }
        )
        {
            double[] Values(JsonElement plan) =>
                [.. plan.GetProperty("steps").EnumerateArray().Select(step => step.GetProperty(column).GetDouble())];
            Assert.All(
                Values(inEuros).Zip(Values(inOwn)),
                pair => Assert.Equal(pair.First, pair.Second / factor, 0.01)
            );
        }
    }

    [Fact]
    public void A_home_in_forints_lives_as_it_does_in_euros()
    {
        Outcome Simulate(string site) => Cli.Run([.. Command("simulate", site), "--to", $"{Day.At(36)}", "--json"]);

        var (inEuros, inForints) = (Simulate(Site("EUR", 1)), Simulate(Site("HUF", 400)));

        Assert.Equal(1, inForints["bill"] / 400 / inEuros["bill"], 0.01);
        Assert.Equal(1, inForints["import_kwh"] / inEuros["import_kwh"], 0.01);
        Assert.Equal(400, inForints["investment"] / inEuros["investment"], 0.01);
        Assert.Contains("converted at a rough 400 HUF", inForints.Error, StringComparison.Ordinal);
    }

    // The file has 60 EUR/MWh at midnight.
    [Theory]
    [InlineData("currency: SEK", "", "", 0.66, 0.66)]
    [InlineData("currency: SEK, per_eur: 10", "", "", 0.60, 0.60)]
    [InlineData("currency: SEK", ", spot_factor: 12", ", spot_factor: 12", 0.72, 0.72)]
    [InlineData("currency: SEK, per_eur: 10", ", spot_factor: 12", "", 0.72, 0.72)]
    [InlineData("currency: SEK", ", spot_factor: 1.1", ", spot_factor: 0.9", 0.726, 0.594)]
    [InlineData("currency: CHF", ", spot_factor: 1.05", ", spot_factor: 0.95", 0.063, 0.057)]
    [InlineData("currency: EUR", ", spot_factor: 1.2", "", 0.072, 0.06)]
    [InlineData("currency: kr", ", spot_factor: 11", "", 0.66, 0.06)]
    public void Spot_prices_in_euros_are_converted_exactly_once(
        string money,
        string import,
        string export,
        double importPrice,
        double exportPrice
    )
    {
        var site = Bare(money, $"tariff: {{import: {{spot: true{import}}}, export: {{spot: true{export}}}}}");

        var step = FirstStep(site, cli.Prices);

        Assert.Equal(importPrice, step.GetProperty("import_price").GetDouble(), 1e-3);
        Assert.Equal(exportPrice, step.GetProperty("export_price").GetDouble(), 1e-3);
    }

    [Theory]
    [InlineData("price [HUF/kWh]", 130, 130)]
    [InlineData("price [HUF/MWh]", 130_000, 130)]
    [InlineData("price [EUR/MWh]", 130, 52)]
    [InlineData("Preis [€/MWh]", 130, 52)]
    public void A_file_is_converted_only_if_it_says_euros(string header, double value, double expected)
    {
        var rows = Enumerable.Range(0, 96).Select(hour => $"{Day.At(hour)},{value}\n");
        var prices = cli.Folder.Write("own.csv", $"time,{header}\n{string.Concat(rows)}");

        var step = FirstStep(Bare("currency: HUF", "tariff: {import: {spot: true}}"), prices);

        Assert.Equal(expected, step.GetProperty("import_price").GetDouble(), 1e-3);
    }

    [Theory]
    [InlineData("SEK", "Spotpris öre/kWh", 1.3, "^$")]
    [InlineData("NOK", "Pris (øre/kWh)", 1.3, "^$")]
    [InlineData("HUF", "Price (Ft/kWh)", 130, "^$")]
    [InlineData("DKK", "SpotPriceDKK", 0.13, "no unit stands with .* --unit price_eur_mwh=ct/kWh")]
    [InlineData("EUR", "Spotpris öre/kWh", 1.3, "in crowns, where the tariff expects EUR")]
    [InlineData("EUR", "Agile price (p/kWh)", 1.3, "in GBP, where the tariff expects EUR")]
    public void A_file_in_local_words_is_read_and_another_currency_is_warned_of(
        string currency,
        string header,
        double expected,
        string warning
    )
    {
        var rows = Enumerable.Range(0, 96).Select(hour => $"{Day.At(hour)},130\n");
        var prices = cli.Folder.Write("own.csv", $"time,{header}\n{string.Concat(rows)}");
        var site = Bare($"currency: {currency}", "tariff: {import: {spot: true}}");

        var plan = Cli.Run(
            ["plan", "--site", site, "--weather", cli.Weather, "--prices", prices, "--at", $"{Day.Start}", "--json"]
        );

        Assert.Equal(expected, plan.Json.GetProperty("steps")[0].GetProperty("import_price").GetDouble(), 1e-3);
        Assert.Matches(warning, plan.Error);
    }

    [Theory]
    [InlineData("currency: SEK", "tariff: {import: {price_per_kwh: 250}}", "expected -55 to 110. Is it in öre")]
    [InlineData("currency: GBP", "tariff: {import: {price_per_kwh: 24.5}}", "expected -5 to 10. Is it in pence")]
    [InlineData("currency: Ft", "tariff: {import: {price_per_kwh: 70}}", "no rate for Ft. Add per_eur")]
    [InlineData("currency: SEK, per_eur: 0.09", "", "about 11 SEK. Give that rate, not its inverse")]
    [InlineData("per_eur: 11", "", "check currency")]
    [InlineData("currency: EUR", "forecast: {prices: {provider: octopus-agile, region: C}}", "Add currency: GBP")]
    public void A_wrong_sum_is_refused_in_the_terms_of_its_currency(string money, string rest, string message) =>
        Cli.Run("check", "--site", Bare(money, rest)).AssertRefused(message);

    [Theory]
    [InlineData("SEK", true)]
    [InlineData("GBP", false)]
    public void Check_warns_of_a_cost_of_cold_that_was_meant_in_euros(string currency, bool warns)
    {
        var check = Cli.Run("check", "--site", Cli.FamilyHouse, "--set", $"site.currency={currency}");

        Assert.Equal(warns, check.Error.Contains("Was it meant in euros?", StringComparison.Ordinal));
    }

    [Fact]
    public void Guards_allow_the_same_dip_in_any_currency()
    {
        double DipK(string money, double coldCost) =>
            SiteFile.Load(Site(money, 1), [$"zones.0.comfort.cold_cost={coldCost}"]).Site.Zones[0].Comfort.DipK;

        Assert.Equal(0.1, DipK("EUR", 0.25), 9);
        Assert.Equal(0.1, DipK("HUF", 100), 9);
    }

    // The supplier asks 0.30 at all times. The fee is 0.02 until 04:00 local time and then 0.09, before 20 % of VAT.
    [Theory]
    [InlineData("", 0.30, 0.30, true)]
    [InlineData(", in_all_in_price: all", 0.30, 0.30, false)]
    [InlineData(", in_all_in_price: flat", 0.30 - (1.2 * 0.07), 0.30, false)]
    [InlineData(", in_all_in_price: none", 0.30 + (1.2 * 0.02), 0.30 + (1.2 * 0.09), false)]
    public void An_all_in_price_gets_what_it_lacks_of_a_fee(string key, double atNight, double later, bool warns)
    {
        var rows = Enumerable.Range(0, 96).Select(hour => $"{Day.At(hour)},300\n");
        cli.Folder.Write("supplier.csv", $"time,price_eur_mwh\n{string.Concat(rows)}");
        var site = Bare(
            "currency: EUR",
            $$"""
            tariff:
              import:
                spot: true
                surcharge_per_kwh: 0.1
                vat: 0.2
                fees: [{price_per_kwh: 0.09, windows: [{from: "00:00", to: "04:00", price_per_kwh: 0.02}]{{key}}}]
            forecast:
              weather: {provider: file, path: weather.csv}
              prices: {provider: file, path: supplier.csv, all_in: true}
            """
        );

        var steps = Cli.Run("plan", "--site", site, "--at", $"{Day.Start}", "--json").Json.GetProperty("steps");

        Assert.Equal(atNight, steps[0].GetProperty("import_price").GetDouble(), 1e-3);
        Assert.Equal(later, steps[15].GetProperty("import_price").GetDouble(), 1e-3);
        Assert.Equal(
            warns,
            Cli.Run("check", "--site", site).Error.Contains("in_all_in_price", StringComparison.Ordinal)
        );
    }

    private string[] Command(string name, string site) =>
        [name, "--site", site, "--weather", cli.Weather, "--prices", cli.Prices];

    private JsonElement FirstStep(string site, string prices) =>
        Cli.Run("plan", "--site", site, "--weather", cli.Weather, "--prices", prices, "--at", $"{Day.Start}", "--json")
            .Json.GetProperty("steps")[0];

    private string Bare(string money, string rest) =>
        cli.Folder.Write(
            "site.yaml",
            $"version: 1\nsite: {{id: home, latitude: 51.3, longitude: 6.8, time_zone: Europe/Berlin, {money}}}\n{rest}\n"
        );

    /// <summary>It leaves every cost that has a default to that.</summary>
    private string Site(string currency, double perEur) =>
        Bare(
            $"currency: {currency}",
            $$"""
            zones: [{name: house, loss_w_k: 180, room_capacity_kwh_k: 8, slab_capacity_kwh_k: 4.6, slab_area_m2: 140}]
            heat_pump: {max_heat_kw: 10}
            hot_water: {volume_l: 200}
            household: {annual_kwh: 3500}
            pv: {peak_kw: 7}
            battery: {capacity_kwh: 8, grid_charging: true}
            tariff:
              import: {spot: true, surcharge_per_kwh: {{0.08 * perEur}}, vat: 0.25}
              export: {price_per_kwh: {{0.06 * perEur}} }
              peak: {price_per_kw_month: {{2 * perEur}}, free_kw: 3}
            """
        );
}
