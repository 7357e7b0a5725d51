using Hems.Controller.Demo;
using Hems.Controller.Tests.StandIns;
using Hems.Drivers;
using Hems.Model.Control;
using Xunit.Abstractions;

namespace Hems.Controller.Tests;

/// <summary>The service runs a simulated home for a day. The plant obeys only what the stand-in devices hold.</summary>
public sealed class RecipeLoopTests(ITestOutputHelper output)
{
    private const int DayMinutes = 24 * 60;
    private const string Room = "zigbee2mqtt/living";

    [Fact]
    public async Task A_retrofit_runs_through_Shelly_relays_and_an_SMA_inverter()
    {
        await using var rig = new RecipeRig("retrofit");
        using var shelly = new TimedShelly(() => rig.Home.Now);
        using var sma = new SmaBattery();
        sma.Show(rig.Home.Readings);
        rig.Wiring.AddRange(
            $"devices.0.http={shelly.Url}",
            $"devices.1.modbus={sma.Address}",
            $"sensors.heat_pump_kw.http={shelly.Url}rpc/EM.GetStatus?id=0",
            "sensors.buffer_c={mqtt: buffer, field: temperature}",
            "sensors.tank_c={mqtt: tank, field: temperature}"
        );
        rig.Held = () => new(new(shelly.State), sma.Command);
        rig.Show = readings =>
        {
            sma.Show(readings);
            shelly.Watts = 1000 * readings.HeatPumpKw!.Value;
            return Task.WhenAll(
                rig.PublishAsync("buffer", readings.BufferC),
                rig.PublishAsync("tank", readings.TankC),
                rig.PublishAsync(Room, rig.Home.RoomC)
            );
        };
        await rig.StartAsync();

        await rig.FinishDayAsync();
        await AssertBlockedAsync(rig);

        AssertSound(rig, $"{shelly.Writes} calls to the relays");
        AssertRaised(rig, held => held.SgReady == SgReady.Raised);
        Assert.All(
            rig.Minutes,
            each => Assert.Equal(each.Planned.Command.HeatPump.SgReady, each.Held.HeatPump.SgReady)
        );
        AssertBatteryFollows(rig, toleranceKw: 0.011);

        await rig.StopAsync();
        Assert.Equal(Command.HandsOff, rig.Held());

        await rig.StartAsync();
        Assert.Equal(SgReady.Blocked, shelly.State);
        shelly.IsCutOff = true;
        await rig.StopAsync();
        Assert.Equal(SgReady.Blocked, shelly.State);
        rig.Home.Time.Advance(TimeSpan.FromMinutes(2));
        Assert.Equal(SgReady.Normal, shelly.State);
    }

    /// <summary>HeishaMon has no block, so one relay is on the unit's contact for that.</summary>
    [Fact]
    public async Task An_Aquarea_runs_by_its_offset_through_HeishaMon()
    {
        await using var rig = new RecipeRig("home-assistant", "heat_pump.control=offset");
        using var shelly = new TimedShelly(() => rig.Home.Now);
        using var pump = new AquareaTopics(rig.BrokerPort);
        rig.Wiring.AddRange(
            "home_assistant=null",
            $"devices.0={{name: pump, profile: heishamon, mqtt: {AquareaTopics.Base}}}",
            $"devices.1={{profile: kostal-plenticore, modbus: \"tcp://127.0.0.1:{rig.Home.Devices.Inverter.Port}\"}}",
            $"sensors={{house.room_c: {{mqtt: {Room}, field: temperature}}}}",
            $"outputs={{sg_ready_1: {{http: \"{shelly.Url}\", password: {Recipe.Secret}, profile: shelly-relay, relay: 0}}}}"
        );
        rig.Connect = pump.ConnectAsync;
        rig.Deliver = pump.DrainAsync;
        rig.Held = () => new(pump.Command with { SgReady = shelly.State }, rig.Home.Devices.Command.Battery);
        rig.Show = readings => Task.WhenAll(pump.ShowAsync(readings), rig.PublishAsync(Room, rig.Home.RoomC));
        await rig.StartAsync();

        await rig.UntilAsync(minute => minute.Held.HeatPump.OffsetK > 0);
        await rig.StopAsync();
        Assert.Equal((AquareaTopics.OwnersShiftK, AquareaTopics.OwnersTankC), pump.Settings);
        await rig.StartAsync();
        await AssertBlockedAsync(rig);
        await rig.FinishDayAsync();

        var writes = pump.Writes.CountBy(command => command).ToList();
        AssertSound(rig, string.Join(", ", writes));
        AssertRaised(rig, held => held.OffsetK > 0);
        Assert.All(
            rig.Minutes,
            each => Assert.Equal(each.Planned.Command.HeatPump.OffsetK, each.Held.HeatPump.OffsetK)
        );
        Assert.All(rig.Minutes, each => Assert.Equal(each.Planned.Command.HeatPump.TankC, each.Held.HeatPump.TankC));
        Assert.Equal(2, writes.Count);
        Assert.All(writes, setting => Assert.InRange(setting.Value, 2, Device.OwnWritesPerDay));

        await rig.StopAsync();
        Assert.Equal((AquareaTopics.OwnersShiftK, AquareaTopics.OwnersTankC), pump.Settings);
    }

    /// <summary>Plans change the battery's settings more often than wear would allow, as the recipe says.</summary>
    [Fact]
    public async Task A_home_runs_wholly_through_Home_Assistant()
    {
        await using var rig = new RecipeRig("home-assistant");
        var days = MadeUpDays.Around(RecipeRig.Start, 3, rig.Recipe.Load().Site.Location);
        using var entities = new HomeEntities(rig.Home, days.Prices!);
        entities.Show(rig.Home.Readings);
        rig.Recipe.Folder.Write("ha.secret", entities.Server.Token);
        rig.Wiring.AddRange(
            $"home_assistant.url={entities.Server.Url}",
            "forecast.prices={provider: home-assistant, entity: sensor.nordpool}"
        );
        rig.Held = () => entities.Command;
        rig.Show = readings =>
        {
            entities.Show(readings);
            return Task.CompletedTask;
        };
        await rig.StartAsync();

        await rig.UntilAsync(minute => minute.Held.Battery.Mode == BatteryMode.Charge);
        await rig.StopAsync();
        Assert.Equal((Command.HandsOff, HomeEntities.OwnersKw), (rig.Held(), entities.ChargeKw));
        await rig.StartAsync();
        await AssertBlockedAsync(rig);
        await rig.StopAsync();
        Assert.Equal(Command.HandsOff, rig.Held());
        await rig.StartAsync();
        await rig.FinishDayAsync();

        var writes = entities.Server.Calls.CountBy(call => call.Entity).ToDictionary();
        AssertSound(rig, string.Join(", ", writes));
        AssertRaised(rig, held => held.SgReady == SgReady.Raised);
        Assert.All(
            rig.Minutes,
            each => Assert.Equal(each.Planned.Command.HeatPump.SgReady, each.Held.HeatPump.SgReady)
        );

        // A power that wears follows a rise only from 2 kW, and then in steps of 0.5 kW.
        AssertBatteryFollows(rig, toleranceKw: 2.5);
        Assert.All(writes.Values, count => Assert.InRange(count, 1, Device.OwnWritesPerDay));

        await rig.StopAsync();
        Assert.Equal((Command.HandsOff, HomeEntities.OwnersKw), (rig.Held(), entities.ChargeKw));
    }

    /// <summary>The block stops a running compressor in a warm home, and still holds afterwards.</summary>
    private static async Task AssertBlockedAsync(RecipeRig rig)
    {
        await rig.UntilAsync(minute => minute.After.HeatPumpKw > 0.5 && rig.Home.RoomC >= 21);
        await rig.BlockAsync(minutes: 45);
        Assert.All(
            await rig.PassAsync(30),
            minute =>
                Assert.Equal((SgReady.Blocked, false), (minute.Held.HeatPump.SgReady, minute.After.CompressorRunning))
        );
    }

    /// <summary>While it is raised, the unit runs, and heats the tank past the 50 °C at which it otherwise stops.</summary>
    private static void AssertRaised(RecipeRig rig, Func<HeatPumpCommand, bool> isRaised)
    {
        var raised = rig.Minutes.Where(each => isRaised(each.Held.HeatPump)).Select(each => each.After).ToList();
        Assert.InRange(raised.Count(each => each.CompressorRunning == true), 20, DayMinutes / 2);
        Assert.Contains(raised, each => each is { HotWaterKw: > 0, TankC: > 52 });
    }

    private static void AssertBatteryFollows(RecipeRig rig, double toleranceKw)
    {
        Assert.Contains(rig.Minutes, each => each is { Held.Battery.Mode: BatteryMode.Charge, After.BatteryKw: > 0.5 });
        Assert.Contains(rig.Minutes, each => each.Held.Battery.Mode == BatteryMode.Hold);
        foreach (var (planned, held) in rig.Minutes.Select(each => (each.Planned.Command.Battery, each.Held.Battery)))
        {
            Assert.Equal(planned.Mode, held.Mode);
            Assert.InRange(planned.PowerKw - held.PowerKw, -0.051, toleranceKw);
        }
    }

    private void AssertSound(RecipeRig rig, string writes)
    {
        var result = rig.Home.Indicators;
        output.WriteLine($"{result.Hours:0.0} h, {result.ColdKh:0.00} K·h, coldest {result.RoomMinC:0.0} °C, {writes}");
        Assert.Empty(rig.Alarms);
        Assert.All(rig.Minutes, minute => Assert.Equal(ControlMode.Mpc, minute.Planned.Mode));
        Assert.InRange(result.ColdKh, 0, 3);
        Assert.InRange(result.RoomMinC, 20, 23);
    }
}
