using System.Globalization;
using Hems.Controller.Demo;
using Hems.Testing.Peers;
using NodaTime;
using Xunit.Abstractions;

namespace Hems.Controller.Tests;

/// <summary>The site file says 150 W/K. Home Assistant has recorded a house that loses more.</summary>
public sealed class EntityHistoryTests : IDisposable
{
    private const int Days = 28;
    private const double TrueLoss = 230;

    private static readonly string[] WeatherRows = [.. Enumerable.Range(0, 24 * (Days + 4)).Select(WeatherRow)];
    private static readonly Lazy<List<Dictionary<string, double>>> Trace = new(Simulate);

    private readonly HomeAssistantSite site = new(Days);
    private readonly ITestOutputHelper output;
    private readonly string weather;

    public EntityHistoryTests(ITestOutputHelper output)
    {
        this.output = output;
        weather = WriteWeather(site.Cli.Folder);
        site.Sets.Add($"forecast.weather.path={weather}");
        site.Sets.Add("forecast.prices={provider: file, path: " + site.Cli.Prices + "}");
        Sense("room_c: {mean: [{entity: sensor.living}, {entity: climate.hall}]}, heat_kw: {entity: sensor.heat}");
        Record();
    }

    public void Dispose() => site.Dispose();

    [Theory]
    [InlineData("heat_kw: {entity: sensor.heat}, outdoor_c: {entity: sensor.outdoor}", 0.05)]
    [InlineData("thermal_kw: {entity: sensor.both}, hot_water_kw: {entity: sensor.water}", 0.05)]
    [InlineData("thermal_kw: {entity: sensor.both}", 0.1)]
    [InlineData("heat_pump_kw: {entity: sensor.electric}", 0.2)]
    public void A_fit_finds_the_true_loss_in_raw_states_and_older_statistics(string heat, double tolerance)
    {
        Sense($"room_c: {{entity: sensor.living}}, {heat}");

        var fit = Fit().Json;

        output.WriteLine($"{fit}");
        Assert.Equal(TrueLoss, fit.GetProperty("parameters").GetProperty("loss_w_k").GetDouble(), tolerance * TrueLoss);
        Assert.Contains("recorder/statistics_during_period", HistoryRequests());
    }

    [Fact]
    public void A_thermostats_attribute_has_only_the_days_of_raw_states()
    {
        Sense("room_c: {entity: climate.hall}, heat_kw: {entity: sensor.heat}, slab_c: {entity: sensor.misspelt}");

        var fit = Fit("--weather", weather).Json;

        output.WriteLine($"{fit}");
        Assert.Equal(TrueLoss, fit.GetProperty("parameters").GetProperty("loss_w_k").GetDouble(), 0.15 * TrueLoss);
        Assert.Contains("slab_c (entity sensor.misspelt) has no values", $"{fit.GetProperty("warnings")}");
    }

    [Theory]
    [InlineData("sensors={heat_kw: {entity: sensor.heat}}", "house.room_c is not read from an entity")]
    [InlineData("sensors={room_c: {entity: sensor.living}}", "heat_kw is not read from an entity, nor is thermal_kw")]
    [InlineData("sensors.heat_kw.entity=sensor.living", @"heat_kw \(entity sensor.living\) has no values")]
    [InlineData("forecast.weather.path=none.csv", "no entity is outdoor_c, and no provider")]
    public void What_the_log_lacks_is_named(string set, string message)
    {
        site.Sets.Add(set);

        Fit().AssertRefused(message);
    }

    [Fact]
    public void Options_that_do_not_go_together_and_a_refused_token_are_named()
    {
        Cli.Run("fit").AssertRefused("name a log with --log, or use --home-assistant");
        Cli.Run("fit", "--home-assistant").AssertRefused("Add --site");
        Cli.Run("fit", "--log", "a.csv", "--days", "9").AssertRefused("go with --home-assistant");
        site.Server.Fault = HomeAssistantFault.SignedOut;

        var fit = Fit();

        Assert.Equal(1, fit.ExitCode);
        Assert.Contains("the token was refused", Assert.Single(fit.Error.TrimEnd().Split('\n')));
    }

    [Fact]
    public async Task A_new_service_learns_its_first_model_from_the_history_once()
    {
        double learnt;
        await using (var service = await site.StartAsync())
        {
            learnt = Loss(service);
            output.WriteLine($"{service.Shared.Model!.Site.Zones[0]} {service.Shared.Model.DayAheadError}");
        }

        var asked = HistoryRequests().Count;
        await using var restarted = await site.StartAsync();

        Assert.Equal(TrueLoss, learnt, 0.1 * TrueLoss);
        Assert.Equal((learnt, asked), (Loss(restarted), HistoryRequests().Count));
        Assert.Single(site.Logged, "The first model comes from 28 days of Home Assistant's history");
        Assert.DoesNotContain(site.Server.Token, string.Join('\n', site.Logged));
    }

    [Fact]
    public async Task It_waits_until_Home_Assistant_has_started()
    {
        site.Server.IsStarting = true;
        await using var service = await site.StartAsync();
        Assert.Equal(150, Loss(service));

        site.Server.IsStarting = false;
        site.Time.Advance(TimeSpan.FromMinutes(2));
        await service.SettleAsync();

        Assert.Equal(TrueLoss, Loss(service), 0.1 * TrueLoss);
    }

    [Theory]
    [InlineData("sensors.heat_kw.scale=10", "tell none that is plausible and clearly better")]
    [InlineData("buffer={volume_l: 500}", "only an entity for house.heat_kw tells the rooms' heat")]
    public async Task The_site_file_stays_in_force_where_the_history_tells_no_sound_model(string set, string reason)
    {
        site.Sets.Add(set);

        await using var service = await site.StartAsync();

        Assert.Equal(150, Loss(service));
        Assert.Contains(reason, Assert.Single(site.Logged, line => line.Contains("first model")));
    }

    [Fact]
    public async Task A_site_that_does_not_learn_asks_for_no_history()
    {
        site.Sets.Add("control.learning=false");

        await using var service = await site.StartAsync();

        Assert.Empty(HistoryRequests());
    }

    private static double Loss(PacedService service) => service.Shared.Model!.Site.Zones[0].LossWPerK;

    /// <summary>Cold spells and sunny days that do not keep step with each other.</summary>
    private static string WeatherRow(int hour)
    {
        var light = Day.Light(hour % 24);
        var tempC = 2 + (6 * Math.Sin(hour / 35.0)) + (4 * light);
        return $"{Day.At(hour)},{tempC:0.0},{light * (250 + (180 * Math.Sin(hour / 24 * 1.9))):0}";
    }

    private static string WriteWeather(TempFolder folder) =>
        folder.Write("weeks.csv", string.Join('\n', WeatherRows.Prepend("time,temp_c,ghi_w_m2")));

    private static List<Dictionary<string, double>> Simulate()
    {
        using var folder = new TempFolder();
        string[] truth =
        [
            $"zones.0.loss_w_k={TrueLoss}",
            "zones.0.room_capacity_kwh_k=13",
            "tariff.import={price_per_kwh: 0.3}",
        ];
        var outcome = Cli.Run([
            .. "simulate --plant model --controller thermostat".Split(' '),
            .. new[] { "--site", Cli.FamilyHouse, "--weather", WriteWeather(folder) },
            .. new[] { "--to", $"{Day.At(24 * Days)}", "--trace", folder.Path("trace.csv") },
            .. truth.SelectMany(set => new[] { "--set", set }),
        ]);
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        var rows = File.ReadAllLines(folder.Path("trace.csv")).Select(line => line.Split(',')).ToList();
        Dictionary<string, double> ByName(string[] row) =>
            rows[0].Zip(row).ToDictionary(cell => cell.First, cell => Files.Typed.Number(cell.Second) ?? 0);
        return rows[1..].ConvertAll(ByName);
    }

    /// <summary>As sensors report: rounded, in their own units, and one of them away for a night.</summary>
    private void Record()
    {
        var (server, now) = (site.Server, Day.Start);
        server.Now = () => now.ToDateTimeOffset();
        server.TemperatureUnit = "°F";
        void Report(string entity, double? value, string unit) =>
            server.Set(
                entity,
                value?.ToString("0.0", CultureInfo.InvariantCulture) ?? "unavailable",
                new { unit_of_measurement = unit, state_class = "measurement" }
            );
        foreach (var (i, step) in Trace.Value.Index())
        {
            Report("sensor.outdoor", step["outdoor_c"], "°C");
            Report("sensor.heat", i / 32 == 70 ? null : 1000 * step["heat_kw"], "W");
            Report("sensor.water", 1000 * step["hot_water_kw"], "W");
            Report("sensor.both", step["heat_kw"] + step["hot_water_kw"], "kW");
            Report("sensor.electric", 1000 * step["heat_pump_kw"], "W");
            now += Duration.FromMinutes(15);
            Report("sensor.living", step["room_c"], "°C");
            server.Set("climate.hall", "heat", new { current_temperature = Math.Round((step["room_c"] * 1.8) + 32, 1) });
        }

        server.Now = site.Time.GetUtcNow;
    }

    private void Sense(string sensors) => site.Sets.Add($"sensors={{{sensors}}}");

    private Outcome Fit(params string[] more) =>
        site.Run(["fit", "--home-assistant", "--to", $"{Day.At(24 * Days)}", "--json", .. more]);

    private List<string?> HistoryRequests() =>
        [
            .. site
                .Server.Commands.Select(command => command.GetProperty("type").GetString())
                .Where(type => type!.EndsWith("_during_period", StringComparison.Ordinal)),
        ];
}
