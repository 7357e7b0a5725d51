using Hems.Controller.Demo;
using Hems.Drivers;
using Hems.Model.Control;

namespace Hems.Controller.Tests;

public sealed class OperatorTests : RigTests
{
    [Fact]
    public async Task A_limit_survives_a_restart_without_forecasts_and_leaves_a_record()
    {
        await Rig.StartAsync();
        await Rig.SendAsync("grid/signal/set", """{"id": "f", "kind": "force", "end": "2025-01-06T01:00Z"}""");
        await Rig.PassAsync(0.1);
        Assert.True(Rig.Home.Readings.GridKw > 5);

        await Rig.SendAsync(
            "grid/signal/set",
            """{"id": "=1+1", "kind": "import-limit", "limit_kw": 4.2, "end": "2025-01-06T00:30Z"}"""
        );
        await Rig.PassAsync(0.2);
        await Rig.StartAsync(Testing.Peers.LinkFault.Down);
        Assert.Contains("operator-limit", Rig.Gist, StringComparison.Ordinal);
        await Rig.PassAsync(0.5);
        await Rig.StartAsync();

        var record = Rig.Folder.Path("reductions.csv");
        Cli.Run("report", "--site", Cli.FamilyHouse, "--state-dir", Rig.Folder.Path("state"), "--reductions", record);
        var rows = (await File.ReadAllLinesAsync(record)).Skip(1).Select(line => line.Split(',')).ToList();
        Assert.Equal(("2025-01-06T00:06:00Z", "2025-01-06T00:30:00Z", 24), (rows[0][0], rows[^1][1], rows.Count));
        Assert.All(rows, row => Assert.Equal(["\"'=1+1\"", "\"import-limit\"", "\"controllable\"", "4.2"], row[2..6]));
        Assert.InRange(rows.Max(row => Files.Typed.Number(row[7])!.Value), 3.8, 4.35);
    }

    [Fact]
    public async Task A_limit_that_ends_within_a_step_leaves_the_plan_at_once()
    {
        Rig.RoomSensor = _ => 18;
        await Rig.StartAsync();
        await Rig.SendAsync(
            "grid/signal/set",
            """{"id": "a", "kind": "import-limit", "limit_kw": 1.2, "scope": "site", "end": "2025-01-06T00:04Z"}"""
        );
        Assert.InRange(Rig.Shared.Plan!.Plan.Steps[0].GridKw, 0, 1.21);

        await Rig.PassAsync(0.1);

        Assert.InRange(Rig.Shared.Plan!.Plan.Steps[0].GridKw, 1.5, 20);
    }

    [Fact]
    public async Task A_contact_is_debounced_has_a_polarity_and_cannot_block_for_ever()
    {
        using var box = new ModbusServer();
        (box[Table.Coil, 0], box[Table.Coil, 1]) = (1, 0);
        Rig.Assignments.AddRange(
            $"contacts.0={{kind: block, modbus: \"tcp://127.0.0.1:{box.Port}\", coil: 0, active: open, debounce_ms: 90000}}",
            $"contacts.1={{kind: fnn-w4, modbus: \"tcp://127.0.0.1:{box.Port}\", coil: 1, debounce_ms: 0}}"
        );
        await Rig.StartAsync();

        box[Table.Coil, 0] = 0;
        await Rig.PassAsync(2 / 60.0);
        (box[Table.Coil, 0], box[Table.Coil, 1]) = (1, 1);
        await Rig.PassAsync(1);
        Assert.Equal(
            (SignalKind.ImportLimit, 4.2),
            Rig.Shared.Signals.Select(each => (each.Kind, Math.Round(each.LimitKw ?? 0, 2))).Distinct().Single()
        );
        Assert.Equal("mpc operator-limit", Rig.Gist);

        (box[Table.Coil, 0], box[Table.Coil, 1]) = (0, 0);
        await Rig.UntilAsync("operator-block", mostHours: 0.1);
        Assert.Equal(SgReady.Blocked, Rig.Home.Devices.Command.HeatPump.SgReady);
        Assert.InRange(await Rig.UntilAsync("gentle-return.*wiring and polarity", mostHours: 3), 1.95, 2.05);
    }

    [Fact]
    public async Task A_charging_car_holds_the_battery()
    {
        Rig.Assignments.Add("other_loads=[{name: car, mqtt: hems/family-house/charger, unit: W, holds_battery: true}]");
        await Rig.StartAsync();

        await Rig.Client.SendAsync("charger", "3700");
        await Rig.Service.UntilAsync(() =>
        {
            Rig.Shared.Changed();
            return Rig.Shared.State?.OtherLoadsKw == 3.7;
        });
        await Rig.StepAsync();

        Assert.Contains(Rig.Home.Devices.Command.Battery.Mode, new[] { BatteryMode.Hold, BatteryMode.Charge });
    }
}
