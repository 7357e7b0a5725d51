using Hems.Controller.History;
using Hems.Controller.Service;
using Hems.Controller.Storage;
using Hems.Controller.Tests.Rig;
using Hems.Model.Control;
using Hems.Testing.Peers;
using NodaTime;

namespace Hems.Controller.Tests;

/// <summary>Each fault against the running service: its state gives the reason, and control returns by itself.</summary>
public sealed class FaultTests : IAsyncLifetime, IAsyncDisposable
{
    private const string Well = "^mpc plan$";

    private readonly FaultRig rig = new();

    public Task InitializeAsync() => Task.CompletedTask;

    Task IAsyncLifetime.DisposeAsync() => DisposeAsync().AsTask();

    public ValueTask DisposeAsync() => rig.DisposeAsync();

    [Fact]
    public async Task Without_providers_it_plans_on_the_stored_forecast_then_on_estimates_and_then_falls_back()
    {
        await rig.StartAsync(forecasts: LinkFault.Down);
        await rig.UntilAsync("^fallback no-plan energy-charts: .*open-meteo: ", 0.1);
        rig.Links["forecasts"].Fault = LinkFault.None;
        await rig.UntilAsync(Well, 1);

        await rig.StartAsync(forecasts: LinkFault.Down);
        await rig.UntilAsync("^mpc stored-forecast ", 0.5);
        await rig.UntilAsync("^mpc estimated-forecast ", 24);

        // The last reply held five days of weather, and estimates last two more.
        await rig.UntilAsync("^fallback no-plan .*no weather", 7 * 24);
        Assert.InRange((rig.Home.Now - FaultRig.Start).TotalDays, 6.9, 7.1);
        Assert.Equal(Command.HandsOff.HeatPump, rig.Home.Devices.Command.HeatPump);

        rig.Links["forecasts"].Fault = LinkFault.None;
        await rig.UntilAsync(Well, 1);
        Assert.InRange(rig.Home.Indicators.RoomMinC, 20, 21.1);
    }

    [Theory]
    [InlineData(null, 3, "nothing has come for over 180 minutes")]
    [InlineData(999.0, 0, "implausible")]
    public async Task A_bad_room_sensor_is_bridged_for_six_hours(double? sent, double staleHours, string detail)
    {
        await rig.StartAsync();
        rig.RoomSensor = _ => sent;

        Assert.InRange(await rig.UntilAsync($"house.room_c: topic demo/room: .*{detail}", 4) - staleHours, 0, 1);
        var bridged =
            await rig.UntilAsync("^mpc room-estimated", 1) + await rig.UntilAsync("^fallback room-sensor-missing", 7);
        Assert.InRange(bridged, 5.9, 6.1);
        await rig.PassAsync(0.2);
        Assert.Equal(Command.HandsOff.HeatPump, rig.Home.Devices.Command.HeatPump);

        rig.RoomSensor = roomC => roomC;
        await rig.UntilAsync(Well, 1);
    }

    [Theory]
    [InlineData(LinkFault.Down)]
    [InlineData(LinkFault.Silent)]
    [InlineData(LinkFault.Slow)]
    [InlineData(LinkFault.Nonsense)]
    public async Task One_bad_device_holds_up_no_other(LinkFault fault)
    {
        await rig.StartAsync();
        rig.Links["inverter"].Fault = fault;
        var feeds = rig.WatchdogFeeds;
        await rig.PassAsync(1);
        await rig.Service.UntilAsync(() => rig.Board.Alarms.Has(AlarmKind.Device));

        Assert.InRange(rig.WatchdogFeeds - feeds, 60, 120);
        Assert.Matches(@"^mpc \S+ inverter: [^;]*$", rig.Gist);
        Assert.Null(rig.Board.Latest!.Readings.Soc);
        await rig.SendAsync(
            "grid/signal/set",
            $$"""{"id": "a", "kind": "block", "end": "{{rig.Home.Now + Duration.FromMinutes(30)}}"}"""
        );
        Assert.Equal(SgReady.Blocked, rig.Home.Devices.Command.HeatPump.SgReady);

        rig.Links["inverter"].Fault = LinkFault.None;
        await rig.UntilAsync(Well, 1);
        Assert.NotNull(rig.Board.Plan!.Plan.Steps[0].Soc);
    }

    [Fact]
    public async Task Heat_that_does_not_come_raises_an_alarm_after_two_hours()
    {
        rig.PumpIsLocked = true;
        await rig.StartAsync();
        await rig.SendAsync("zone/house/setpoint/set", "24");

        Assert.InRange(await rig.UntilAsync("heating: .*utility lock.*room thermostats", 6), 2, 4);

        rig.PumpIsLocked = false;
        await rig.UntilAsync(Well, 1);
    }

    [Fact]
    public async Task What_a_broken_disk_has_missed_is_written_when_it_is_back()
    {
        await rig.StartAsync();
        rig.BreakDisk(true);
        await rig.SendAsync("zone/house/setpoint/set", "23");
        await rig.PassAsync(2);
        Assert.Matches(@"^mpc \S+ store: .*full or read-only", rig.Gist);
        Assert.True(rig.Home.Indicators.HeatKwh > 5);

        rig.BreakDisk(false);
        await rig.UntilAsync(Well, 3);
        await rig.StartAsync();

        Assert.Equal(23, rig.Board.Wishes.SetpointsC["house"]);
        using var stored = Database.ForReading(rig.Folder.Path("state"));
        Assert.Equal(120, stored.Totals(FaultRig.Start, FaultRig.Start + Duration.FromHours(2)).Minutes, 0.01);
    }

    [Theory]
    [InlineData(-480_000, true)]
    [InlineData(-30, false)]
    public async Task Nothing_is_planned_before_the_clock_is_set(int errorHours, bool synchronised)
    {
        (rig.Clock.Error, rig.Synchronised) = (TimeSpan.FromHours(errorHours), () => synchronised);
        await rig.StartAsync();
        await rig.PassAsync(0.5);
        Assert.StartsWith("fallback clock-unset clock: ", rig.Gist, StringComparison.Ordinal);
        Assert.Null(rig.Board.Prices);

        (rig.Clock.Error, rig.Synchronised, rig.RoomSensor) = (default, () => true, _ => null);
        await rig.UntilAsync(@"^mpc \S+ clock: the time has jumped by \+", 0.05);
        Assert.Equal(rig.Home.Now, rig.Board.Plan!.Plan.Steps[0].Time);
        await rig.UntilAsync(Well, 1);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(-2)]
    public async Task A_jump_of_the_clock_brings_a_new_plan_and_changes_no_estimate(int hours)
    {
        await rig.StartAsync();
        await rig.PassAsync(3);
        var before = rig.Board.State!;

        rig.Clock.Error = TimeSpan.FromHours(hours);
        await rig.StepAsync();

        Assert.Matches($@"^mpc \S+ clock: the time has jumped by .{Math.Abs(hours) * 60} minutes", rig.Gist);
        Assert.Equal(rig.Home.Now + Duration.FromHours(hours), rig.Board.Plan!.Plan.Steps[0].Time);
        Assert.Equal(before.Zones[0].Temperatures.SlabC, rig.Board.State!.Zones[0].Temperatures.SlabC, 0.1);
    }

    [Fact]
    public async Task A_stuck_fast_loop_starves_the_watchdog_while_the_rest_lives()
    {
        await rig.StartAsync();
        using ManualResetEventSlim stuck = new(),
            freed = new();
        rig.Synchronised = () =>
        {
            stuck.Set();
            return freed.Wait(TimeSpan.FromMinutes(2));
        };
        rig.Home.Time.Advance(TimeSpan.FromMinutes(1));
        await rig.Service.UntilAsync(() => stuck.IsSet);
        var (feeds, weather) = (rig.WatchdogFeeds, rig.Board.Weather);

        rig.Home.Time.Advance(TimeSpan.FromHours(1));
        await rig.Service.UntilAsync(() => !ReferenceEquals(weather, rig.Board.Weather));
        Assert.Equal(feeds, rig.WatchdogFeeds);

        rig.Synchronised = () => true;
        freed.Set();
        await rig.Service.UntilAsync(() => rig.WatchdogFeeds > feeds);
    }

    [Fact]
    public async Task The_history_agrees_with_the_plant_and_the_peak_outlasts_a_restart()
    {
        await rig.StartAsync();
        await rig.PassAsync(10.1);
        await rig.StartAsync();
        await rig.PassAsync(13.9);
        await rig.StartAsync();
        await rig.Service.UntilAsync(() => rig.Board.MonthPeakKw is not null);

        using var stored = Database.ForReading(rig.Folder.Path("state"));
        var (day, truth) = (stored.Totals(FaultRig.Start, rig.Home.Now), rig.Home.Indicators);
        Assert.Equal(96, stored.History(FaultRig.Start, rig.Home.Now).Count);
        Assert.Equal(truth.ImportKwh, day[Figure.ImportKwh]!.Value, 0.3);
        Assert.Equal(truth.PvKwh, day[Figure.PvKwh]!.Value, 0.2);
        Assert.Equal(truth.Bill, day[Figure.Bill]!.Value, 0.1);

        // On the fast clock, readings are a minute old: a fifteenth of a step of up to 9 kW.
        Assert.Equal(truth.PeakImportKw, rig.Board.MonthPeakKw!.Value, 0.6);
    }
}
