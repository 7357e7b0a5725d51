using Hems.Controller.Tests.Rig;
using Hems.Model.Control;
using Hems.Runtime.State;
using Hems.Storage;
using Hems.Storage.History;
using Hems.Testing.Peers;
using NodaTime;

namespace Hems.Controller.Tests;

/// <summary>Each fault against the running service: its state gives the reason, and control returns by itself.</summary>
public sealed class FaultTests : RigTests
{
    private const string Well = "^mpc plan$";

    [Fact]
    public async Task Without_providers_it_plans_on_the_stored_forecast_then_on_estimates_and_then_falls_back()
    {
        await Rig.StartAsync(forecasts: LinkFault.Down);
        await Rig.UntilAsync("^fallback no-plan energy-charts: .*open-meteo: ", 0.1);
        Rig.Links["forecasts"].Fault = LinkFault.None;
        await Rig.UntilAsync(Well, 1);

        await Rig.StartAsync(forecasts: LinkFault.Down);
        await Rig.UntilAsync("^mpc stored-forecast ", 0.5);
        await Rig.UntilAsync("^mpc estimated-forecast ", 24);

        // The last reply held five days of weather, and estimates last two more.
        await Rig.UntilAsync("^fallback no-plan .*no weather", 7 * 24);
        Assert.InRange((Rig.Home.Now - FaultRig.Start).TotalDays, 6.9, 7.1);
        Assert.Equal(Command.HandsOff.HeatPump, Rig.Home.Devices.Command.HeatPump);

        Rig.Links["forecasts"].Fault = LinkFault.None;
        await Rig.UntilAsync(Well, 1);
        Assert.InRange(Rig.Home.Indicators.RoomMinC, 20, 21.1);
    }

    [Theory]
    [InlineData(null, 3, "nothing has come for over 180 minutes")]
    [InlineData(999.0, 0, "implausible")]
    public async Task A_bad_room_sensor_is_bridged_for_six_hours(double? sent, double staleHours, string detail)
    {
        await Rig.StartAsync();
        Rig.RoomSensor = _ => sent;

        Assert.InRange(await Rig.UntilAsync($"house.room_c: topic demo/room: .*{detail}", 4) - staleHours, 0, 1);
        var bridged =
            await Rig.UntilAsync("^mpc room-estimated", 1) + await Rig.UntilAsync("^fallback room-sensor-missing", 7);
        Assert.InRange(bridged, 5.9, 6.1);
        await Rig.PassAsync(0.2);
        Assert.Equal(Command.HandsOff.HeatPump, Rig.Home.Devices.Command.HeatPump);

        Rig.RoomSensor = roomC => roomC;
        await Rig.UntilAsync(Well, 1);
    }

    [Theory]
    [InlineData(LinkFault.Down)]
    [InlineData(LinkFault.Silent)]
    [InlineData(LinkFault.Slow)]
    [InlineData(LinkFault.Nonsense)]
    public async Task One_bad_device_holds_up_no_other(LinkFault fault)
    {
        await Rig.StartAsync();
        Rig.Links["inverter"].Fault = fault;
        var feeds = Rig.WatchdogFeeds;
        await Rig.PassAsync(1);
        await Rig.Service.UntilAsync(() => Rig.Shared.Alarms.Has(AlarmKind.Device));

        Assert.InRange(Rig.WatchdogFeeds - feeds, 60, 120);
        Assert.Matches(@"^mpc \S+ inverter: [^;]*$", Rig.Gist);
        Assert.Null(Rig.Shared.Latest!.Readings.Soc);
        Assert.StartsWith("The inverter ", Rig.Shared.Alarms.All[0].Text!.Message.English, StringComparison.Ordinal);
        await Rig.SendAsync(
            "grid/signal/set",
            $$"""{"id": "a", "kind": "block", "end": "{{Rig.Home.Now + Duration.FromMinutes(30)}}"}"""
        );
        Assert.Equal(SgReady.Blocked, Rig.Home.Devices.Command.HeatPump.SgReady);

        Rig.Links["inverter"].Fault = LinkFault.None;
        await Rig.UntilAsync(Well, 1);
        Assert.NotNull(Rig.Shared.Plan!.Plan.Steps[0].Soc);
    }

    [Fact]
    public async Task Heat_that_does_not_come_raises_an_alarm_after_two_hours()
    {
        Rig.PumpIsLocked = true;
        await Rig.StartAsync();
        await Rig.SendAsync("zone/house/setpoint/set", "24");

        Assert.InRange(await Rig.UntilAsync("heating: .*utility lock.*room thermostats", 6), 2, 4);

        // The alarm ends with the first heat. The unit keeps its own control until the room has been seen to warm.
        Rig.PumpIsLocked = false;
        await Rig.UntilAsync("^fallback cold-room$", 1);
        await Rig.UntilAsync(Well, 8);
    }

    [Fact]
    public async Task What_a_broken_disk_has_missed_is_written_when_it_is_back()
    {
        await Rig.StartAsync();
        Rig.BreakDisk(true);
        await Rig.SendAsync("zone/house/setpoint/set", "23");
        await Rig.PassAsync(2);
        Assert.Matches(@"^mpc \S+ store: .*full or read-only", Rig.Gist);
        Assert.True(Rig.Home.Indicators.HeatKwh > 5);

        Rig.BreakDisk(false);
        await Rig.UntilAsync(Well, 3);
        await Rig.StartAsync();

        Assert.Equal(23, Rig.Shared.Wishes.SetpointsC["house"]);
        using var stored = Database.ForReading(Rig.Folder.Path("state"));
        Assert.Equal(120, stored.Totals(FaultRig.Start, FaultRig.Start + Duration.FromHours(2)).Minutes, 0.01);
    }

    [Theory]
    [InlineData(-480_000, true)]
    [InlineData(-30, false)]
    public async Task Nothing_is_planned_before_the_clock_is_set(int errorHours, bool synchronised)
    {
        (Rig.Clock.Error, Rig.Synchronised) = (TimeSpan.FromHours(errorHours), () => synchronised);
        await Rig.StartAsync();
        await Rig.PassAsync(0.5);
        Assert.StartsWith("fallback clock-unset clock: ", Rig.Gist, StringComparison.Ordinal);
        Assert.Null(Rig.Shared.Prices);

        (Rig.Clock.Error, Rig.Synchronised, Rig.RoomSensor) = (default, () => true, _ => null);
        await Rig.UntilAsync(@"^mpc \S+ clock: the time has jumped by \+", 0.05);
        Assert.Equal(Rig.Home.Now, Rig.Shared.Plan!.Plan.Steps[0].Time);
        await Rig.UntilAsync(Well, 1);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(-2)]
    public async Task A_jump_of_the_clock_brings_a_new_plan_and_changes_no_estimate(int hours)
    {
        await Rig.StartAsync();
        await Rig.PassAsync(3);
        var before = Rig.Shared.State!;

        Rig.Clock.Error = TimeSpan.FromHours(hours);
        await Rig.StepAsync();

        Assert.Matches($@"^mpc \S+ clock: the time has jumped by .{Math.Abs(hours) * 60} minutes", Rig.Gist);
        Assert.Equal(Rig.Home.Now + Duration.FromHours(hours), Rig.Shared.Plan!.Plan.Steps[0].Time);
        Assert.Equal(before.Zones[0].Temperatures.SlabC, Rig.Shared.State!.Zones[0].Temperatures.SlabC, 0.1);
    }

    [Fact]
    public async Task A_stuck_fast_loop_starves_the_watchdog_while_the_rest_lives()
    {
        await Rig.StartAsync();
        using ManualResetEventSlim stuck = new(),
            freed = new();
        Rig.Synchronised = () =>
        {
            stuck.Set();
            return freed.Wait(TimeSpan.FromMinutes(2));
        };
        Rig.Home.Time.Advance(TimeSpan.FromMinutes(1));
        await Rig.Service.UntilAsync(() => stuck.IsSet);
        var (feeds, weather) = (Rig.WatchdogFeeds, Rig.Shared.Weather);

        // The next fetch is due after an hour and its jitter.
        Rig.Home.Time.Advance(TimeSpan.FromMinutes(65));
        await Rig.Service.UntilAsync(() => !ReferenceEquals(weather, Rig.Shared.Weather));
        Assert.Equal(feeds, Rig.WatchdogFeeds);

        Rig.Synchronised = () => true;
        freed.Set();
        await Rig.Service.UntilAsync(() => Rig.WatchdogFeeds > feeds);
    }

    [Fact]
    public async Task The_history_agrees_with_the_plant_and_the_peak_outlasts_a_restart()
    {
        await Rig.StartAsync();
        await Rig.PassAsync(10.1);
        await Rig.StartAsync();
        await Rig.PassAsync(13.9);
        await Rig.StartAsync();
        await Rig.Service.UntilAsync(() => Rig.Shared.Month?.PeakImportKw is not null);

        using var stored = Database.ForReading(Rig.Folder.Path("state"));
        var (day, truth) = (stored.Totals(FaultRig.Start, Rig.Home.Now), Rig.Home.Indicators);
        Assert.Equal(96, stored.History(FaultRig.Start, Rig.Home.Now).Count);
        Assert.Equal(truth.ImportKwh, day[Figure.ImportKwh]!.Value, 0.3);
        Assert.Equal(truth.PvKwh, day[Figure.PvKwh]!.Value, 0.2);
        Assert.Equal(truth.Bill, day[Figure.Bill]!.Value, 0.1);
        Assert.Equal(truth.PeakImportKw, Rig.Shared.Month!.PeakImportKw!.Value, 0.1);
    }
}
