using System.Text;
using Hems.Configuration;
using Hems.Controller.Tests.Rig;
using Hems.Model.Control;
using Hems.Runtime.Operators;
using Hems.Runtime.State;
using Hems.Storage;
using Hems.Storage.History;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using NodaTime;

namespace Hems.Controller.Tests;

/// <summary>Nothing is claimed or counted on that the site's devices cannot do.</summary>
public sealed class AbilityTests : RigTests
{
    private const string Relays = """{profile: waveshare-relay, modbus: "tcp://127.0.0.1:1", sg_ready: [0, 1]}""";
    private const string Pump = """{profile: luxtronik, modbus: "tcp://127.0.0.1:2"}""";
    private const string Reader = """{profile: weishaupt, modbus: "tcp://127.0.0.1:2"}""";
    private const string Inverter = """{profile: sungrow-sh, modbus: "tcp://127.0.0.1:3"}""";
    private const string SecondInverter = """{profile: victron-gx, modbus: "tcp://127.0.0.1:4"}""";

    [Theory]
    [InlineData("", "", "nothing can be steered")]
    [InlineData(Reader, "", "nothing can be steered")]
    [InlineData($"{Reader}, {Inverter}", "", "No device can steer the heat pump by control: power")]
    [InlineData(Pump, "", "No device can steer the battery")]
    [InlineData($"{Relays}, {Inverter}", "heat_pump.control=sg-ready", "the building cannot be learnt")]
    [InlineData(Relays, "heat_pump={control: sg-ready, max_heat_kw: 9, connection_kw: 9}", "can only be stopped")]
    [InlineData($"{Pump}, {Inverter}", "control.protect_c=20.5", "protect_c is within 1 K")]
    [InlineData($"{Pump}, {Inverter}", "", "^$")]
    public void Check_warns_of_what_cannot_be_done(string devices, string change, string warning)
    {
        var outcome = Check(devices, change);

        Assert.Equal(0, outcome.ExitCode);
        Assert.Matches(warning, outcome.Error);
    }

    [Fact]
    public void Two_inverters_for_one_battery_are_refused() =>
        Check($"{Pump}, {Inverter}, {SecondInverter}", "").AssertRefused("would each get the whole battery's power");

    [Theory]
    [InlineData("", 1.5, 1, "taken to draw 4.0 kW")]
    [InlineData("heat_pump.connection_kw=9", 4.2, 720, "counts as a block")]
    [InlineData("heat_pump.connection_kw=4", 4.2, 720, "^$")]
    public void The_answer_to_a_limit_says_how_far_it_can_be_kept(string change, double kw, int hours, string reason)
    {
        var abilities = new Abilities(SiteFile.Load(Cli.FamilyHouse, [.. Wiring(Relays, change), "heat_pump.control=sg-ready"]));
        var clock = new ServiceClock(new FakeTimeProvider(Day.Start.ToDateTimeOffset()), Duration.FromSeconds(2));
        using var store = new Store(null, () => Day.Start, (_, _) => { });
        var intake = new SignalIntake(abilities.Site, new SiteState(clock, NullLogger.Instance), store, clock)
        {
            Abilities = abilities.Intents,
        };

        var answer = intake.Take(
            Encoding.UTF8.GetBytes($$"""{"id": "l", "kind": "import-limit", "limit_kw": {{kw}}, "end": "{{Day.At(hours)}}"}""")
        );

        Assert.True(answer.Accepted);
        Assert.Matches(reason, answer.Reason ?? "");
    }

    [Fact]
    public async Task With_nothing_to_steer_the_state_and_the_history_say_so()
    {
        Rig.Assignments.Add("devices=null");
        await Rig.StartAsync();
        await Rig.PassAsync(0.6);

        Assert.StartsWith("observe", Rig.Gist, StringComparison.Ordinal);
        Assert.Contains("Only watching", Rig.State.GetProperty("explanation").ToString(), StringComparison.Ordinal);
        await Rig.StartAsync();
        using var database = Database.ForReading(Rig.Folder.Path("state"));
        Assert.Equal([0], database.History(FaultRig.Start, Rig.Home.Now).Select(row => row[Figure.Steered]).Distinct());
    }

    [Fact]
    public async Task A_heat_pump_that_takes_no_commands_gets_none_and_is_planned_to_hold_its_setpoint()
    {
        Rig.Assignments.Add($"devices={{profile: kostal-plenticore, modbus: \"tcp://127.0.0.1:{Rig.Links["inverter"].Port}\"}}");
        await Rig.StartAsync();
        await Rig.PassAsync(0.3);

        var cycle = Rig.Shared.Latest!.Cycle;
        Assert.Equal((ControlMode.Mpc, HeatPumpCommand.HandsOff), (cycle.Mode, cycle.Command.HeatPump));
        var nights = Rig.Shared.Plan!.Plan.Steps.Where(step =>
            step.Time > Rig.Home.Now + Duration.FromHours(3) && step.Time.InUtc().Hour < 6
        );
        Assert.All(nights, step => Assert.InRange(step.Zones[0].RoomC, 20.7, 21.4));
    }

    private static List<string> Wiring(string devices, string change) =>
        [
            "sensors={house.room_c: {mqtt: room}}",
            "forecast={weather: {provider: mqtt, topic: weather}, prices: {provider: mqtt, topic: prices}}",
            .. devices == "" ? [] : new[] { $"devices=[{devices}]" },
            .. change == "" ? [] : new[] { change },
        ];

    private static Outcome Check(string devices, string change) =>
        Cli.Run(["check", "--site", Cli.FamilyHouse, .. Wiring(devices, change).SelectMany(set => new[] { "--set", set })]);
}
