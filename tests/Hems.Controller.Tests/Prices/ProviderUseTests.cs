using System.Text.Json;
using Hems.Controller.Tests.Rig;
using Hems.Forecast.Files;
using Hems.Runtime.State;
using NodaTime;

namespace Hems.Controller.Tests.Prices;

/// <summary>What the commands and the service make of the providers.</summary>
public sealed class ProviderUseTests : IDisposable
{
    private const string British = $$"""
        weather: {provider: geosphere, url: URL}
          prices: {provider: octopus-agile, region: C, url: URL}
          pv: {provider: solcast, token: {{PublicServices.SolcastKey}}, sites: [a-1], url: URL}
          co2: {provider: neso, url: URL}
        """;

    private readonly TempFolder folder = new();
    private readonly PublicServices services;
    private Instant now = Instant.FromUtc(2026, 1, 12, 0, 0);

    public ProviderUseTests() => services = new(() => now);

    public void Dispose()
    {
        folder.Dispose();
        services.Dispose();
    }

    [Fact]
    public void A_plan_has_the_suppliers_two_rates_and_the_providers_PV()
    {
        var steps = Plan(Site("GBP", British));

        var noon = steps.Single(step => step.GetProperty("time").GetString() == "2026-01-12T12:00:00Z");
        Assert.Equal(2.2 * 0.098, noon.GetProperty("import_price").GetDouble(), 1e-3);
        Assert.Equal(0.098, noon.GetProperty("export_price").GetDouble(), 1e-3);
        Assert.Equal(1.5, noon.GetProperty("pv_kw").GetDouble(), 1e-3);

        // Tomorrow's are estimated, each from its own past.
        var tomorrow = steps.Single(step => step.GetProperty("time").GetString() == "2026-01-13T12:00:00Z");
        Assert.Equal(0.098, tomorrow.GetProperty("export_price").GetDouble(), 1e-3);
    }

    [Fact]
    public void A_plan_for_low_CO2_charges_in_the_providers_clean_hours()
    {
        var steps = Plan(Site("GBP", British), "--set", "control.objective=co2");

        var charging = steps.Where(step =>
            step.GetProperty("battery_kw").GetDouble() > 0.1 && step.GetProperty("grid_kw").GetDouble() > 0.1
        );
        Assert.NotEmpty(charging);
        Assert.All(
            charging,
            step => Assert.Equal(40, PublicServices.Grams(Stamps.Parse(step.GetProperty("time").GetString()!)!.Value))
        );
    }

    [Fact]
    public void A_plan_says_when_a_rough_rate_or_the_weathers_PV_stands_in()
    {
        services.EcbIsDown = true;
        var site = Site(
            "SEK",
            "weather: {provider: geosphere, url: URL}\n  prices: {zone: SE4, url: URL}\n  pv: {provider: solcast, token: wrong, sites: [a-1], url: URL}"
        );

        var plan = Cli.Run("plan", "--site", site, "--at", $"{now}", "--json");

        Assert.Equal(11 * 0.05, plan.Json.GetProperty("steps")[0].GetProperty("import_price").GetDouble(), 1e-3);
        Assert.Matches("(?s)a rough 11 SEK.*solcast: .*401.*PV follows from the weather", plan.Error);
    }

    [Fact]
    public void Check_asks_the_providers_only_on_request_and_fails_with_one_of_them()
    {
        now = SystemClock.Instance.GetCurrentInstant();
        var site = Site("GBP", British);

        Assert.Contains(
            "octopus-agile C, all in and with its export rate",
            Cli.Run("check", "--site", site).Out,
            StringComparison.Ordinal
        );
        Assert.Empty(services.Requests);
        var sound = Cli.Run("check", "--site", site, "--providers");
        var wrong = Cli.Run("check", "--site", site, "--providers", "--set", "forecast.prices.product=GO");

        Assert.Equal((0, 4), (sound.ExitCode, sound.Out.Split("known until").Length - 1));
        Assert.Equal(1, wrong.ExitCode);
        Assert.Matches("octopus-agile\n  failed: .*404", wrong.Out);
    }

    [Fact]
    public void A_fetched_British_year_is_simulated_with_both_rates_and_its_emissions()
    {
        var site = Site("GBP", British.Replace("geosphere", "open-meteo", StringComparison.Ordinal));

        var advice = Fetch(site).Out.Split("Simulate it with: hems ")[1].Trim().Split(' ');
        var trace = folder.Path("trace.csv");
        string[] hour = ["--from", "2024-06-03T02:00Z", "--to", "2024-06-03T03:00Z"];
        var run = Cli.Run([.. advice, .. hour, "--controller", "heating-curve", "--json", "--trace", trace]);

        Assert.Equal(2.2 * 0.058, run["bill"] / run["import_kwh"], 2e-3);
        Assert.Equal(0.04, run["co2_kg"] / run["import_kwh"], 2e-3);
        var rows = File.ReadAllLines(trace).Select(line => line.Split(',')).ToList();
        Assert.Equal("0.058", rows[1][Array.IndexOf(rows[0], "export_price")]);
    }

    [Fact]
    public void A_fetched_year_in_euros_is_converted_day_by_day()
    {
        Fetch(Site("SEK", "weather: {url: URL}\n  prices: {zone: SE4, url: URL}"));

        var prices = DataFile.Prices(folder.Path("prices-2024.csv")).Content;

        // The first of June is a Saturday, and keeps May's rate.
        double At(int day) => prices.PerMwh.Mean(Instant.FromUtc(2024, 6, day, 0, 0), Duration.FromHours(1));
        Assert.Equal(("SEK", 50 * 10.5, 50 * 10.6), (prices.Currency, At(1), At(3)));
    }

    [Fact]
    public async Task The_service_plans_with_all_of_them_and_a_restart_spends_no_quota()
    {
        await using var rig = new FaultRig(days: 2);
        using var paced = new PublicServices(() => rig.Home.Now);
        rig.Assignments.AddRange([
            "site.currency=SEK",
            "control.objective=co2",
            $"forecast.exchange_rate.url={paced.Url}",
            $"forecast.prices.url={paced.Url}",
            $"forecast.pv={{provider: solcast, token: {PublicServices.SolcastKey}, sites: [a-1], url: \"{paced.Url}\"}}",
            $"forecast.co2={{provider: neso, url: \"{paced.Url}\"}}",
        ]);
        async Task AssertPlannedAsync()
        {
            await rig.StartAsync();
            await rig.PassAsync(0.05);
            var steps = rig.Shared.Plan!.Plan.Steps;
            Assert.Equal(1.5, steps.Single(step => step.Time == FaultRig.Start + Duration.FromHours(12)).PvKw, 0.01);
            Assert.Equal(11.5 * 50, rig.Shared.Prices!.PerMwh.Mean(FaultRig.Start, Duration.FromHours(1)), 1e-6);
            Assert.Contains(steps, step => PublicServices.Grams(step.Time) == 40 && step.BatteryKw > 1);
            Assert.DoesNotContain(
                rig.Shared.Alarms.All,
                alarm => alarm.Kind is AlarmKind.Network or AlarmKind.Forecast
            );
        }

        await AssertPlannedAsync();
        paced.EcbIsDown = true;
        await AssertPlannedAsync();

        Assert.Single(paced.Requests, request => request.StartsWith("/rooftop_sites", StringComparison.Ordinal));
    }

    private List<JsonElement> Plan(string site, params string[] more) =>
        [
            .. Cli.Run(["plan", "--site", site, "--at", $"{now}", "--json", .. more])
                .Json.GetProperty("steps")
                .EnumerateArray(),
        ];

    private Outcome Fetch(string site)
    {
        var outcome = Cli.Run("data", "fetch", "--site", site, "--year", "2024", "--out", folder.Path(""));
        Assert.Equal((0, ""), (outcome.ExitCode, outcome.Error));
        return outcome;
    }

    private string Site(string currency, string forecast)
    {
        var text = $$"""
            version: 1
            site: {id: home, latitude: 51.3, longitude: 0, time_zone: Europe/London, currency: {{currency}} }
            household: {annual_kwh: 9000}
            pv: {peak_kw: 4}
            battery: {capacity_kwh: 8, grid_charging: true}
            tariff: {import: {spot: true}, export: {spot: true} }
            forecast:
              exchange_rate: {url: URL}
              {{forecast}}
            """;
        return folder.Write("site.yaml", text.Replace("URL", $"\"{services.Url}\"", StringComparison.Ordinal));
    }
}
