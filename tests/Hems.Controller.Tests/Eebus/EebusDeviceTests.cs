namespace Hems.Controller.Tests.Eebus;

public sealed class EebusDeviceTests
{
    private const string NoBox = "eebus.control_box_ski=null";

    [Theory]
    [InlineData(true, 0, 4200)]
    [InlineData(false, 6000, 6000)]
    public async Task A_heat_pump_is_told_its_limit_at_each_connection_and_keeps_enough_to_heat_on_without_us(
        bool takesPartialWrites,
        double ownFailsafeWatts,
        double failsafeWatts
    )
    {
        await using var bench = new EebusBench(
            new() { TakesPartialWrites = takesPartialWrites, FailsafeWatts = ownFailsafeWatts }
        );
        var pump = bench.Device;
        await bench.StartAsync(NoBox);
        await bench.ConnectDeviceAsync();
        Assert.Equal(
            ("off", failsafeWatts, 1.5),
            (pump.Limit, pump.FailsafeWatts, bench.Shared.Latest!.Readings.HeatPumpKw)
        );

        // Only a limit that follows a heartbeat ends a device's failsafe state.
        await pump.AskAsync(
            0,
            0,
            "call",
            ShipJson.Relate("Subscription", 14, await pump.ServerAsync("DeviceDiagnosis"))
        );
        await bench.UntilAsync(() => pump.Written.Count == 2);
        await bench.PassAsync(120);
        Assert.Equal((2, 1.5), (pump.Written.Count, bench.Shared.Latest!.Readings.HeatPumpKw));

        pump.Watts = 2340;
        await pump.ReportAsync();
        await bench.UntilAsync(() => bench.Shared.Latest!.Readings.HeatPumpKw == 2.34);
        await pump.ReportAsync("error");
        await bench.UntilAsync(() => bench.Shared.Latest!.Readings.HeatPumpKw is null);

        await pump.DropAsync();
        await bench.UntilAsync(() =>
            bench.Alarm("pump")?.StartsWith("it is not connected", StringComparison.Ordinal) == true
        );
        await bench.ConnectDeviceAsync();
        await bench.UntilAsync(() => pump.Written.Count == 3 && bench.Alarm("pump") is null);
    }

    [Fact]
    public async Task A_limit_is_renewed_before_it_expires_and_lifted_when_the_service_stops()
    {
        await using var bench = new EebusBench();
        await bench.StartAsync();
        await bench.ConnectDeviceAsync();

        await bench.PassAsync(120);
        await bench.StopAsync();

        Assert.Equal(["4200 PT3M", "4200 PT3M", "4200 PT3M", "off"], bench.Device.Written);
    }

    [Fact]
    public async Task A_reload_lifts_no_limit_and_the_boxs_holds_beside_a_looser_failsafe_for_120_s()
    {
        await using var bench = new EebusBench();
        var pump = bench.Device;
        await bench.StartAsync();
        await bench.ConnectDeviceAsync();
        await bench.ConnectBoxAsync();
        await bench.Box.LimitAsync(3000);
        await bench.Box.LimitAsync(-2000, direction: "produce");
        await bench.UntilAsync(() => pump.Limit == "3000 PT3M");
        pump.Written.Clear();

        await bench.ReloadAsync("household.annual_kwh=2000");
        await pump.Listening;
        await bench.ConnectDeviceAsync();
        await bench.UntilAsync(() => pump.Limit is not null);
        await bench.PassAsync(119);

        Assert.Equal(["3000 PT3M"], pump.Written.Distinct());
        Assert.Equal(("eebus-lpc 3, eebus-lpc-failsafe 4.2, eebus-lpp 2", null), (bench.Signals, bench.Alarm("pump")));
        await bench.PassAsync(1);
        Assert.Equal("eebus-lpc-failsafe 4.2", bench.Signals);
    }

    [Theory]
    [InlineData(2000, 4200, 2000)]
    [InlineData(2000, 5000, 5000)] // The owner has changed it since.
    [InlineData(0, 4200, 4200)] // Its own would stop it for hours.
    public async Task A_release_puts_back_a_failsafe_limit_that_an_earlier_run_has_raised(
        double ownWatts,
        double laterWatts,
        double releasedWatts
    )
    {
        await using var bench = new EebusBench(new() { FailsafeWatts = ownWatts });
        var pump = bench.Device;
        await bench.StartAsync();
        await bench.ConnectDeviceAsync();
        await bench.ReloadAsync();
        await pump.Listening;
        pump.Written.Clear();
        Assert.Equal(4200, pump.FailsafeWatts);
        await bench.ConnectDeviceAsync();
        await bench.UntilAsync(() => pump.Limit is not null);
        pump.FailsafeWatts = laterWatts;

        await bench.ReloadAsync("devices=null");

        Assert.Equal(("off", releasedWatts), (pump.Limit, pump.FailsafeWatts));
    }

    [Fact]
    public async Task A_stop_puts_back_a_failsafe_limit_that_was_raised_on_the_same_connection()
    {
        await using var bench = new EebusBench(new() { FailsafeWatts = 2500 });
        await bench.StartAsync(NoBox);
        await bench.ConnectDeviceAsync();
        await bench.PassAsync(30);
        Assert.Equal(4200, bench.Device.FailsafeWatts);

        await bench.StopAsync();

        Assert.Equal(2500, bench.Device.FailsafeWatts);
        Assert.Empty(Directory.GetFiles(bench.State, $"*{bench.Device.Ski}*"));
    }

    [Fact]
    public async Task A_refusal_and_a_missing_use_case_are_alarms_and_one_that_comes_later_is_used()
    {
        await using var bench = new EebusBench(new() { HasLpc = false, LeastWatts = 2000 });
        await bench.StartAsync("eebus.failsafe_import_kw=0");
        await bench.ConnectDeviceAsync();
        Assert.StartsWith("it announces no limit on consumption", bench.Alarm("pump"), StringComparison.Ordinal);

        bench.Device.HasLpc = true;
        await bench.Device.TellAsync(0, 0, "notify", "{'nodeManagementUseCaseData': {}}");

        await bench.UntilAsync(() => bench.Alarm("pump") == "it refuses a limit of 0 kW");
    }

    [Fact]
    public async Task A_charger_gets_its_share_in_whole_steps_of_current_and_its_safe_power_without_us()
    {
        await using var bench = new EebusBench(new() { FailsafeWatts = 11_000, Watts = 4000 });
        var charger = bench.Device;
        await bench.StartAsync(
            "zones=null",
            "heat_pump=null",
            "sensors=null",
            "cars=[{name: car, max_kw: 11, safe_a: 8}]",
            "devices.0.profile=eebus-charger"
        );
        await bench.ConnectDeviceAsync();
        await bench.ConnectBoxAsync();

        // 7.2 A on three phases of 230 V are the most under 5 kW, and 8 A are 5520 W.
        await bench.Box.LimitAsync(5000);
        await bench.PassAsync(30, beats: true);
        await bench.UntilAsync(() => charger.Limit == "4968 PT3M");
        await bench.Box.LimitAsync(2000);
        await bench.UntilAsync(() => charger.Limit == "0 PT3M");
        Assert.Equal(4, bench.Shared.Latest!.Readings.AssetsKw["car"]);
        await bench.StopAsync();

        Assert.Equal(("5520", 5520), (charger.Limit, charger.FailsafeWatts));
    }
}
