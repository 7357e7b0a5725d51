using Hems.Model.Control;
using Hems.Runtime.Residents;
using NodaTime;

namespace Hems.Controller.Tests;

/// <summary>Wishes against the running service, judged by the simulated home. It starts on a Monday at 01:00 local time.</summary>
public sealed class ResidentTests : RigTests
{
    [Fact]
    public async Task The_house_cools_during_a_holiday_and_is_warm_at_its_end()
    {
        await Rig.StartAsync();
        await Rig.SendAsync("away/set", "2025-01-08 18:00");
        await Rig.UntilAsync("^mpc", 1);
        await Rig.PassAsync(65);

        Assert.InRange(Rig.Home.Indicators.RoomMinC, 15.5, 19.5);
        Assert.InRange(Rig.Home.RoomC, 20.5, 23);
    }

    [Fact]
    public async Task It_heats_ahead_of_a_scheduled_rise_and_says_so()
    {
        await Rig.StartAsync();
        await Rig.SendAsync(
            "zone/house/schedule/set",
            """[{"at": "17:00", "setpoint_c": 22.5}, {"at": "22:00", "setpoint_c": 19}]"""
        );
        var said = new List<string>();
        for (var hour = 0; hour < 16; hour++)
        {
            await Rig.PassAsync(1);
            said.Add($"{Rig.State.GetProperty("explanation").GetProperty("en")}");
        }

        Assert.InRange(Rig.Home.RoomC, 22.1, 24.5);
        Assert.Contains("The heat pump is running: it is to be 22.5 °C by 17:00.", said);
    }

    [Fact]
    public async Task A_boost_fills_the_tank_and_ends_by_itself()
    {
        Rig.Assignments.Add("hot_water.disinfect_every_days=0");
        await Rig.StartAsync();
        await Rig.SendAsync("hot-water/boost/set", "ON");
        await Rig.UntilAsync("^mpc boost", 0.5);

        Assert.InRange(await Rig.UntilAsync("^mpc plan", 2), 0.3, 1.5);
        Assert.InRange(Rig.Home.Readings.TankC!.Value, 58, 61);
        Assert.Null(Rig.Shared.Wishes.BoostUntil);
    }

    [Fact]
    public async Task Quiet_hours_halve_the_output_unless_the_room_is_cold()
    {
        await Rig.StartAsync();
        await Rig.SendAsync("zone/house/band/set", """{"below_k": 1}""");
        await Rig.SendAsync("quiet-hours/set", "22:00-06:00");
        var mostKw = 0.0;
        for (var minute = 0; minute < 240; minute++)
        {
            var pump = Rig.Shared.Latest!.Cycle.Command.HeatPump;
            mostKw = Math.Max(mostKw, pump.HeatKw!.Value + pump.HotWaterKw!.Value);
            await Rig.StepAsync();
        }

        Assert.InRange(mostKw, 2.79, 4.651);
        await Rig.SendAsync("zone/house/setpoint/set", "25");
        await Rig.PassAsync(0.3);

        // The first step may end a run for hot water. The second still lies in the quiet hours.
        Assert.Contains(Rig.Shared.Plan!.Plan.Steps.Take(2), step => step.HeatKw + step.HotWaterKw > 6);
    }

    [Fact]
    public async Task A_pause_is_hands_off_until_its_time_except_for_an_operator()
    {
        await Rig.StartAsync();
        await Rig.SendAsync("pause/set", "2025-01-06 03:00");
        await Rig.PassAsync(0.5);
        Assert.Equal(("fallback paused", Command.HandsOff), (Rig.Gist, Rig.Home.Devices.Command));

        await Rig.SendAsync("grid/signal/set", """{"id": "a", "kind": "block", "end": "2025-01-06T01:00Z"}""");
        Assert.Equal(SgReady.Blocked, Rig.Home.Devices.Command.HeatPump.SgReady);
        Assert.Equal(1.5, await Rig.UntilAsync("^mpc", 2), 0.02);
    }

    [Fact]
    public async Task Every_wish_outlasts_a_restart()
    {
        (string Path, string Value)[] wishes =
        [
            ("zone/house/schedule", """[{"days":["mon"],"at":"06:30","setpoint_c":20}]"""),
            ("zone/house/setpoint", "22.5"),
            ("zone/house/band", """{"below_k":0.5,"above_k":1}"""),
            ("objective", "co2"),
            ("away", "2025-01-09T10:00:00Z"),
            ("pause", "2025-01-06T10:00:00Z"),
            ("quiet-hours", "22:00-06:00"),
            ("hot-water/boost", "on"),
        ];
        await Rig.StartAsync();
        foreach (var (path, value) in wishes)
        {
            await Rig.SendAsync($"{path}/set", value);
        }

        await Rig.StartAsync();

        var now = Rig.Home.Now.InZone(Rig.Site.Location.TimeZone);
        Assert.Equal(
            wishes.Order(),
            WishTopic.Of(Rig.Site).Select(topic => (topic.Path, topic.Payload(Rig.Shared.Wishes, now))).Order()
        );
        Assert.Equal(
            20,
            Rig.Shared.Wishes.SetpointAt(Rig.Site.Zones[0], Rig.Home.Now + Duration.FromHours(6), now.Zone)
        );
    }
}
