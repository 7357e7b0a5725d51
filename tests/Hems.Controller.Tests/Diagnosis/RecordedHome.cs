using System.Text.Json;
using Hems.Configuration;
using Hems.Controller.Cosim;
using Hems.Forecast;
using Hems.Model.Control;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Runtime.Residents;
using Hems.Simulation;
using Hems.Simulation.Controllers;
using Hems.Simulation.Loads;
using Hems.Simulation.Plants;
using Hems.Storage;
using NodaTime;

namespace Hems.Controller.Tests.Diagnosis;

/// <summary>The control loop against the detailed plant in steady frost, keeping its records in a state directory.</summary>
internal sealed class RecordedHome : IDisposable
{
    /// <summary>Midnight in the family house, on Thursday, 2 January.</summary>
    public static readonly Instant Start = Instant.FromUtc(2025, 1, 1, 23, 0);

    private const int Days = 10;

    private readonly TempFolder folder = new();
    private readonly List<WishLine> wishes = [];
    private readonly string[] assignments;
    private readonly string sitePath;
    private readonly IPlant plant;
    private readonly Storage.Store store;
    private readonly CosimMemory memory;
    private readonly CosimHome home;

    /// <param name="truth">How the real home differs from its site file.</param>
    /// <param name="spot">Per MWh, by the hours since the start.</param>
    /// <param name="curveK">How far above the setpoint the heat pump's own curve aims.</param>
    /// <param name="colderK">Than the usual weather, by the hours since the start.</param>
    /// <param name="noonWM2">The sun at its highest, by the days since the start.</param>
    /// <param name="forecastErrorK">How much too warm the forecast is.</param>
    public RecordedHome(
        string[]? set = null,
        string[]? truth = null,
        Func<int, double>? spot = null,
        double? curveK = null,
        string? siteFile = null,
        Func<int, double>? colderK = null,
        Func<int, double>? noonWM2 = null,
        double forecastErrorK = 0,
        Stay[]? stays = null
    )
    {
        (sitePath, assignments) = (siteFile ?? Cli.FamilyHouse, set ?? []);
        File = SiteFile.Load(sitePath, assignments);
        Weather WarmerBy(double k) =>
            new(Hourly(hour => k - 6 + (4 * Day.Light(hour % 24)) - (colderK?.Invoke(hour) ?? 0)))
            {
                GhiWM2 = Hourly(hour =>
                    hour % 24 is >= 9 and < 16 ? (noonWM2?.Invoke(hour / 24) ?? 120) * Day.Light(hour % 24) : 0
                ),
            };
        var prices = new SpotPrices(Hourly(spot ?? (hour => hour % 24 is >= 7 and < 21 ? 220 : 50)));
        var scenario = new Scenario(Site, new Recording(WarmerBy(0), prices), new Interval(Start, At(24 * 5)))
        {
            PlantSite = truth is null ? null : SiteFile.Load(sitePath, [.. assignments, .. truth]).Site,
            CurveLevelK = curveK,
            Stays = stays,
        };
        var real = scenario with { Site = scenario.Truth };
        plant = ClosedLoop.PlantOf(real, new Conditions(real.Site, real.Recording, real.Period));
        var forecaster = new SiteForecaster(Site);
        forecaster.Update(WarmerBy(forecastErrorK));
        forecaster.Update(prices);
        store = new Storage.Store(State, () => Start, (_, trouble) => Assert.Null(trouble));
        Controller = new MpcController(Site, forecaster) { Planned = (request, plan) => memory!.Record(request, plan) };
        memory = new CosimMemory(Site, store, Controller);
        memory.Recall(forecaster);
        Controller.Sampled = memory.Add;
        home = new CosimHome(Site, Controller, memory);
    }

    public SiteFile File { get; }

    public Site Site => File.Site;

    public MpcController Controller { get; }

    public string State => folder.Path("state");

    /// <summary>What the sensors make of the plant's readings.</summary>
    public Func<Readings, Readings> Sensors { get; set; } = readings => readings;

    /// <summary>The heat pump stands still, whatever it is told.</summary>
    public bool PumpIsLocked { get; set; }

    public static Instant At(double hours) => Start + Duration.FromHours(hours);

    public string PathOf(string name) => folder.Path(name);

    public void Wish(string path, string payload) => wishes.Add(new WishLine(path, payload, "test"));

    /// <param name="hasPower">Without it, neither Hems nor the heat pump runs.</param>
    public void Pass(double hours, bool hasPower = true)
    {
        for (var left = (int)Math.Round(Duration.FromHours(hours) / plant.Cycle); left > 0; left--)
        {
            var readings = plant.Read();
            if (hasPower)
            {
                home.Take(new CosimLine(Sensors(readings), [.. wishes], []));
                wishes.Clear();
            }

            var command = Controller.Cycle!.Command;
            plant.Advance(PumpIsLocked || !hasPower ? command with { HeatPump = new(SgReady.Blocked) } : command);
        }
    }

    /// <summary>Ends the run with one more reading, and writes all records.</summary>
    public void Stop()
    {
        Pass(plant.Cycle.TotalHours);
        memory.Flush();
        store.Dispose();
    }

    public Outcome Diagnose(params string[] args) =>
        Cli.Run([
            "diagnose",
            "--site",
            sitePath,
            "--state-dir",
            State,
            .. assignments.SelectMany(assignment => (string[])["--set", assignment]),
            .. args,
        ]);

    public List<JsonElement> Findings() =>
        [
            .. Diagnose("--from", $"{Start}", "--to", $"{At(24 * Days)}", "--json")
                .Json.GetProperty("findings")
                .EnumerateArray(),
        ];

    public void Dispose()
    {
        store.Dispose();
        folder.Dispose();
    }

    private static TimeSeries Hourly(Func<int, double> value) =>
        new(Start, Duration.FromHours(1), [.. Enumerable.Range(0, 24 * Days).Select(value)]);
}
