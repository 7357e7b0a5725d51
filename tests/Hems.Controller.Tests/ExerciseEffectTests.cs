using Hems.Configuration;
using Hems.Controller.Commissioning;
using Hems.Controller.Demo;
using Hems.Controller.Tests.StandIns;
using Hems.Drivers;
using Hems.Model.Control;
using Hems.Storage;
using NodaTime;

namespace Hems.Controller.Tests;

/// <summary>The exercise against a simulated house, whose unit has a register for each intent. 0 is hands off.</summary>
public sealed class ExerciseEffectTests : IDisposable
{
    private const int BatteryRegister = 6;

    private static readonly string[] Intents =
    [
        "curve-offset",
        "space-heat",
        "tank-setpoint",
        "power-limit",
        "space-cool",
        "export-limit",
        "battery-charge",
    ];

    private static readonly (string Name, Func<Readings, double?> Value)[] Meters =
    [
        ("flow_c", readings => readings.FlowC),
        ("return_c", readings => readings.FlowC - (readings.HeatKw + readings.HotWaterKw)),
        ("tank_c", readings => readings.TankC),
        ("heat_pump_kw", readings => readings.HeatPumpKw),
        ("battery_kw", readings => readings.BatteryKw),
        ("grid_kw", readings => readings.GridKw),
        ("pv_kw", readings => readings.PvKw),
    ];

    private readonly TempFolder folder = new();
    private readonly ModbusServer unit = new();
    private readonly TimedShelly shelly;
    private SimulatedHome? home;
    private Instant batteryWritten;

    public ExerciseEffectTests()
    {
        shelly = new TimedShelly(() => home!.Now);
        unit.Requested += (function, address) =>
            batteryWritten = (function, address) == (6, BatteryRegister) ? home!.Now : batteryWritten;
    }

    /// <summary>The register of this intent takes a value, and nothing comes of it.</summary>
    private string? Ignored { get; set; }

    private bool BatteryLapses { get; set; } = true;

    public static TheoryData<string, string, string> Effects { get; } =
        new()
        {
            { "curve-offset", "heat_pump.control=offset", "a raised curve" },
            { "space-heat", "heat_pump.control=flow-temperature", "a flow setpoint" },
            { "tank-setpoint", "heat_pump.control=offset", "a hot-water setpoint" },
            { "power-limit", "heat_pump.control=flow-temperature", "power limit" },
            { "space-cool", "control.season=cooling; cooling={safe_flow_c: 16}", "a request to cool" },
            { "export-limit", "pv.0.peak_kw=60", "export limit" },
        };

    public void Dispose()
    {
        home?.DisposeAsync().AsTask().Wait();
        Array.ForEach<IDisposable>([shelly, unit, folder], each => each.Dispose());
    }

    [Theory]
    [MemberData(nameof(Effects))]
    public async Task An_effect_passes_when_the_device_obeys(string intent, string sets, string subject) =>
        Assert.Equal(Verdict.Passed, About(subject, await ExerciseAsync(intent, sets)));

    [Theory]
    [MemberData(nameof(Effects))]
    public async Task An_effect_does_not_pass_when_the_device_ignores_the_write(
        string intent,
        string sets,
        string subject
    )
    {
        Ignored = intent;

        var expected = intent.EndsWith("-limit", StringComparison.Ordinal) ? Verdict.Failed : Verdict.Open;
        Assert.Equal(expected, About(subject, await ExerciseAsync(intent, sets)));
    }

    [Theory]
    [InlineData(true, null, "^Passed A forced charge ends by itself")]
    [InlineData(false, null, "^Failed The battery went on charging past its timer")]
    [InlineData(true, "battery-charge", "^Open The battery did not charge")]
    public async Task A_batterys_timer_is_waited_for(bool lapses, string? ignored, string expected)
    {
        BatteryLapses = lapses;
        Ignored = ignored;

        var findings = await ExerciseAsync("battery-charge", "battery.grid_charging=true");

        Assert.Matches(expected, Text(findings));
    }

    [Theory]
    [InlineData(nameof(ShellyTimer.Restarts), "^Passed A block ends by itself[^.]*.$")]
    [InlineData(nameof(ShellyTimer.RunsOn), "Failed shelly-relay: second .* opened while it was to stay closed")]
    [InlineData(nameof(ShellyTimer.NeverEnds), "^Failed The relay stayed closed past its timer")]
    public async Task A_relays_timer_is_tried(string timer, string expected)
    {
        shelly.Timer = Enum.Parse<ShellyTimer>(timer);
        var relays = $"profile: shelly-relay, http: \"{shelly.Url}\", password: {Recipe.Secret}, sg_ready: [0, 1]";

        var findings = await ExerciseAsync("power-limit", $"heat_pump.control=sg-ready; devices.1={{{relays}}}");

        Assert.Matches(expected, Text(findings.Where(finding => !finding.Text.Contains("power limit"))));
        Assert.Equal(SgReady.Normal, shelly.State);
    }

    private static Verdict About(string subject, List<Finding> findings)
    {
        var about = findings.FindAll(finding => finding.Text.Contains(subject));
        Assert.True(about.Count == 1, Text(findings));
        return about[0].Verdict;
    }

    private static string Text(IEnumerable<Finding> findings) =>
        string.Join(' ', findings.Select(finding => $"{finding.Verdict} {finding.Text}"));

    /// <summary>A power limit shows only on a unit that is asked for heat. Registers are 1 above their value.</summary>
    private static string Profile(string intent)
    {
        string[] intents = intent == "power-limit" ? ["space-heat", intent] : [intent];
        var timer = intent == "battery-charge" ? ", repeat_seconds: 30, expires_seconds: 120" : "";
        string Lines(Func<string, int, string> line) =>
            string.Concat(intents.Select(each => $"  {line(each, Array.IndexOf(Intents, each))}\n"));
        return $$"""
            readings:
            {{string.Concat(Meters.Select((meter, i) => $"  {meter.Name}: {{input: {i}, type: s16, scale: 0.01}}\n"))}}
            settings:
            {{Lines((_, i) => $"setting_{i}: {{holding: {i}, scale: 0.01, release: 0{timer}}}")}}
            intents:
            {{Lines((name, i) => $"{name}: {{setting_{i}: value + 1}}")}}
            """;
    }

    /// <param name="sets">Changes to the family house, with semicolons between them.</param>
    private async Task<List<Finding>> ExerciseAsync(string intent, string sets)
    {
        Directory.CreateDirectory(folder.Path("profiles"));
        folder.Write("profiles/unit.yaml", Profile(intent));
        var file = SiteFile.Load(
            folder.Write("site.yaml", File.ReadAllText(Cli.FamilyHouse)),
            [$"devices.0={{profile: unit, modbus: \"tcp://127.0.0.1:{unit.Port}\"}}", .. sets.Split("; ")]
        );
        home = new SimulatedHome(file.Site, Instant.FromUtc(2025, 1, 6, intent == "export-limit" ? 11 : 0, 0), days: 1);
        foreach (var register in Enumerable.Range(0, Intents.Length))
        {
            unit[Table.Holding, register] = 0;
        }

        using var store = new Store(null, () => home.Now, (_, _) => { });
        var exercise = new Exercise(file, store, (_, _) => Task.FromResult(Minute()));
        await exercise.RunAsync(Duration.FromMinutes(24), _ => { }, default);

        Assert.Empty(exercise.Troubles);
        Assert.All(Enumerable.Range(0, Intents.Length), register => Assert.Equal(0, unit[Table.Holding, register]));
        return [.. EffectFindings.Of(exercise.Trials)];
    }

    private Command Held()
    {
        double? Of(string intent) =>
            intent != Ignored && unit[Table.Holding, Array.IndexOf(Intents, intent)] is > 0 and var word
                ? (word / 100.0) - 1
                : null;
        var flowC = Of("space-heat") ?? Of("space-cool");
        var pump = new HeatPumpCommand(shelly.State)
        {
            OffsetK = Of("curve-offset"),
            FlowC = flowC,
            ElectricKw = flowC is null ? null : 3,
            TankC = Of("tank-setpoint"),
            LimitKw = Of("power-limit"),
            Cools = Of("space-cool") is not null,
        };
        var hasLapsed = BatteryLapses && home!.Now - batteryWritten >= Duration.FromMinutes(2);
        var battery = Of("battery-charge") is { } kw && !hasLapsed ? new(BatteryMode.Charge, kw) : BatteryCommand.Auto;
        return new(pump, battery) { ExportLimitKw = Of("export-limit") };
    }

    private Instant Minute()
    {
        home!.Live(Held());
        foreach (var (i, meter) in Meters.Index())
        {
            unit[Table.Input, i] = (ushort)(short)Math.Round(100 * meter.Value(home.Readings)!.Value);
        }

        home.Time.Advance(TimeSpan.FromMinutes(1));
        return home.Now;
    }
}
