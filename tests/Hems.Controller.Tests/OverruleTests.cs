using System.Text;
using Hems.Controller.Demo;
using Hems.Drivers;
using Hems.Model.Control;
using Hems.Runtime.Operators;
using Hems.Runtime.State;
using Hems.Storage;
using Hems.Testing.Peers;
using NodaTime;

namespace Hems.Controller.Tests;

/// <summary>Signals that the running service must hold against the odds, and those that it must not.</summary>
public sealed class OverruleTests : RigTests
{
    private const string Topic = "grid/signal/set";
    private const string Acks = "hems/family-house/grid/signal/ack";

    [FactWith(Needs.Mosquitto)]
    public async Task Under_the_floor_a_block_gives_way_and_the_operator_and_the_record_are_told()
    {
        var roomC = 21.0;
        Rig.RoomSensor = _ => roomC;
        await Rig.StartAsync();
        using var listener = new Mosquitto(Rig.Links["mqtt"].Port).Listen();
        await Rig.SendAsync(Topic, """{"id": "b", "kind": "block", "end": "2025-01-06T02:00Z"}""");
        await Rig.PassAsync(0.1);
        Assert.Equal(SgReady.Blocked, Rig.Home.Devices.Command.HeatPump.SgReady);

        roomC = 14;
        await Rig.UntilAsync("^fallback frost-protection house: .*protect_c.*; grid operator: ", mostHours: 0.2);
        await Rig.PassAsync(0.1);
        Assert.Equal(HeatPumpCommand.HandsOff, Rig.Home.Devices.Command.HeatPump);
        Eventually.True(
            () => listener.Seen(Acks) is [_, var last] && last.Contains("protect_c"),
            () => string.Join('\n', listener.Seen(Acks))
        );

        await Rig.SendAsync(Topic, """{"id": "l", "kind": "import-limit", "end": "2025-01-06T01:00Z"}""");
        Eventually.True(() => listener.Seen(Acks).Count == 4, () => string.Join('\n', listener.Seen(Acks)));
        Assert.All(listener.Seen(Acks).Skip(1), ack => Assert.Contains("protect_c", ack, StringComparison.Ordinal));

        var rows = await RecordAsync();
        Assert.Equal(["overruled", "", "\"frost-protection\""], rows.Select(row => row[^1]).Distinct());
    }

    [FactWith(Needs.Mosquitto)]
    public async Task A_block_that_cannot_be_ended_is_the_first_alarm_and_the_next_signal_hears_of_the_device()
    {
        await Rig.StartAsync();
        await Rig.SendAsync(Topic, """{"id": "b", "kind": "block", "end": "2025-01-06T00:20Z"}""");
        await Rig.PassAsync(0.1);
        Rig.Links["relays"].Fault = LinkFault.Down;
        await Rig.PassAsync(0.1);
        Assert.False(Rig.Shared.Alarms.Has(AlarmKind.StillBlocked));

        await Rig.UntilAsync(@"^\S+ \S+ relays: it was given a block", mostHours: 1);
        using var listener = new Mosquitto(Rig.Links["mqtt"].Port).Listen();
        await Rig.SendAsync(Topic, """{"id": "f", "kind": "force", "end": "2025-01-06T02:00Z"}""");
        Eventually.True(
            () => listener.Seen(Acks) is [var ack] && ack.Contains("trouble with the device relays"),
            () => string.Join('\n', listener.Seen(Acks))
        );

        Rig.Links["relays"].Fault = LinkFault.None;
        await Rig.UntilAsync(@"^mpc \S+$", mostHours: 0.5);
    }

    [Theory]
    [InlineData("limit", false)]
    [InlineData("limit_kW", false)]
    [InlineData("comment", true)]
    public void A_misspelt_limit_is_not_taken_for_the_legal_minimum(string key, bool isTaken)
    {
        var text = $$"""{"id": "l", "kind": "import-limit", "{{key}}": 1.5, "end": "{{Day.At(1)}}"}""";

        var message = SignalMessage.Parse(Encoding.UTF8.GetBytes(text), Day.Start, ExampleSites.FamilyHouse);

        Assert.Equal((isTaken, isTaken), (message.Signal is not null, message.Problem is null));
    }

    [Theory]
    [InlineData(-180)]
    [InlineData(180)]
    public async Task A_block_runs_for_its_length_when_the_clock_jumps(int minutes)
    {
        await Rig.StartAsync();
        await Rig.SendAsync(Topic, """{"id": "b", "kind": "block", "end": "2025-01-06T01:00Z"}""");
        await Rig.PassAsync(0.25);

        Rig.Clock.Error = TimeSpan.FromMinutes(minutes);

        Assert.InRange(await Rig.UntilAsync("gentle-return", mostHours: 1), 0.7, 0.8);
    }

    [Fact]
    public async Task A_contact_has_room_beside_any_number_of_signals_and_is_questioned_when_it_sticks()
    {
        using var box = new ModbusServer();
        box[Table.Coil, 0] = 0;
        Rig.Assignments.Add($"contacts.0={{kind: fnn-w4, modbus: \"tcp://127.0.0.1:{box.Port}\", coil: 0, debounce_ms: 0}}");
        await Rig.StartAsync();
        var tomorrow = Rig.Home.Now + Duration.FromDays(1);
        Rig.Shared.Signals =
        [
            .. Enumerable.Range(0, 200)
                .Select(i => new GridSignal($"{i}", SignalKind.Release, tomorrow, tomorrow + Duration.FromHours(1))),
        ];

        box[Table.Coil, 0] = 1;

        await Rig.UntilAsync("^mpc operator-limit$", mostHours: 0.1);
        Assert.InRange(await Rig.UntilAsync("operator-limit .*wiring and polarity", mostHours: 13), 11.9, 12.1);
    }

    [Fact]
    public void The_record_holds_what_is_measured_although_the_heat_pump_has_no_meter()
    {
        var site = ExampleSites.FamilyHouse with { OtherLoads = [new("car")] };
        var limit = new GridSignal("l", SignalKind.ImportLimit, Day.Start, Day.At(1)) { LimitKw = 4.2 };
        var readings = new Readings(Day.Start) { GridKw = 11.4, BatteryKw = 0, OtherLoadsKw = [new("car", 11)] };
        var meter = new ReductionMeter(site);
        meter.Add(readings, [limit], null);

        var minute = Assert.Single(meter.Add(readings with { Time = Day.Start + Duration.FromMinutes(1) }, [limit], null));

        Assert.Equal((11, null), (minute.ControllableKw, minute.HeatPumpKw));
    }

    private async Task<List<string[]>> RecordAsync()
    {
        await Rig.StartAsync();
        var record = Rig.Folder.Path("reductions.csv");
        Cli.Run("report", "--site", Cli.FamilyHouse, "--state-dir", Rig.Folder.Path("state"), "--reductions", record);
        return [.. (await File.ReadAllLinesAsync(record)).Select(line => line.Split(','))];
    }
}
