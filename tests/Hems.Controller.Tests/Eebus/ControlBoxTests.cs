using Hems.Model.Control;
using Hems.Storage;

namespace Hems.Controller.Tests.Eebus;

/// <summary>From the control box through the running service to the heat pump.</summary>
public sealed class ControlBoxTests : IAsyncLifetime
{
    private const string FailsafeKey = "failsafeConsumptionActivePowerLimit";

    private EebusBench Bench { get; } = new();

    private StandInBox Box => Bench.Box;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync() => await Bench.DisposeAsync();

    [Fact]
    public async Task A_limit_is_obeyed_at_once_and_recorded_and_the_failsafe_holds_120_s_after_the_last_heartbeat()
    {
        await Bench.StartAsync();
        await Bench.ConnectDeviceAsync();
        await Bench.ConnectBoxAsync();
        Assert.Equal(("eebus-lpc-failsafe 4.2", "4200 PT3M"), (Bench.Signals, Bench.Device.Limit));

        // The clock stands still, so this has not waited for a cycle.
        Assert.Equal(0, await Box.LimitAsync(3000));
        await Bench.SettleAsync();
        Assert.Equal(("eebus-lpc 3", "3000 PT3M"), (Bench.Signals, Bench.Device.Limit));

        await Bench.PassAsync(180, beats: true);
        await Bench.PassAsync(119);
        Assert.Equal(("eebus-lpc 3", null), (Bench.Signals, Bench.Alarm("control box")));
        await Bench.PassAsync(1);
        Assert.Equal("eebus-lpc-failsafe 4.2", Bench.Signals);
        Assert.Contains("failsafe limit of 4.2 kW holds", Bench.Alarm("control box"));
        await Bench.PassAsync(10);
        Assert.Equal("4200 PT3M", Bench.Device.Limit);

        await Box.BeatAsync();
        Assert.Equal(0, await Box.LimitAsync(3000, isActive: false));
        await Bench.PassAsync(1);
        Assert.Equal(("", "off", null), (Bench.Signals, Bench.Device.Limit, Bench.Alarm("control box")));

        // One at once, and then one in each 30 of the 311 seconds.
        Assert.Equal(11, Box.Notices.Count(notice => notice["deviceDiagnosisHeartbeatData"] is not null));
        await Bench.StopAsync();
        var record = Bench.Folder.Path("reductions.csv");
        Cli.Run("report", "--site", Bench.SitePath, "--state-dir", Bench.State, "--reductions", record);
        var rows = (await File.ReadAllLinesAsync(record)).Skip(1).Select(line => line.Replace("\"", "").Split(','));
        Assert.Equal(
            ["eebus-lpc import-limit controllable 3 1.5", "eebus-lpc-failsafe import-limit controllable 4.2 1.5"],
            rows.Select(row => string.Join(' ', [.. row[2..6], row[8]])).Distinct()
        );
    }

    [Fact]
    public async Task The_boxs_failsafe_values_hold_from_a_restart_until_it_speaks_and_a_backup_keeps_them_with_the_key()
    {
        await Bench.StartAsync("eebus.failsafe_import_kw=5");
        Assert.Equal(("eebus-lpc-failsafe 5", 5), (Bench.Signals, Bench.Shared.Latest!.Cycle.Command.HeatPump.LimitKw));
        await Bench.ConnectBoxAsync();
        var ski = Box.ShownSki;
        Assert.Equal(0, await Box.ConfigureAsync(FailsafeKey, "{'scaledNumber': {'number': 25, 'scale': 2}}"));
        Assert.Equal(
            0,
            await Box.ConfigureAsync("failsafeProductionActivePowerLimit", "{'scaledNumber': {'number': 6000}}")
        );
        Assert.Equal(0, await Box.ConfigureAsync("failsafeDurationMinimum", "{'duration': 'PT3H30M'}"));
        Assert.Equal(7, await Box.ConfigureAsync("failsafeDurationMinimum", "{'duration': 'PT1H'}"));
        Assert.Equal(7, await Box.ConfigureAsync(FailsafeKey, "{'scaledNumber': {'number': -1}}"));
        Assert.Equal(0, await Box.LimitAsync(9000, "PT5H"));
        await Bench.StopAsync();

        var backup = Bench.Folder.Path("backup.zip");
        string[] places = ["--site", Bench.SitePath, "--state-dir", Bench.State];
        Assert.Equal(0, Cli.Run(["backup", .. places, "--out", backup]).ExitCode);
        Directory.Delete(Bench.State, recursive: true);
        Assert.Equal(0, Cli.Run(["restore", backup, .. places]).ExitCode);
        var key = new FileInfo(Path.Combine(Bench.State, EebusFiles.Key));
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, key.UnixFileMode);

        await Bench.StartAsync("eebus.failsafe_import_kw=5");
        Assert.Equal(2.5, Bench.Shared.Latest!.Cycle.Command.HeatPump.LimitKw);
        await Bench.PassAsync(150);
        Assert.Equal("eebus-lpc-failsafe 2.5, eebus-lpp-failsafe 6", Bench.Signals);
        await Bench.ConnectBoxAsync();
        var values = await Box.RowsAsync("DeviceConfiguration", "deviceConfigurationKeyValue");
        Assert.Equal((ski, "PT3H30M"), (Box.ShownSki, $"{values[2]!["value"]!["duration"]}"));
        Assert.Equal(0, await Box.LimitAsync(-2000, "PT1M", direction: "produce"));
        Assert.Equal("eebus-lpc-failsafe 2.5, eebus-lpp 2", Bench.Signals);
        Assert.Equal(0, await Box.LimitAsync(0, isActive: false));
        await Bench.PassAsync(60, beats: true);
        Assert.Equal("", Bench.Signals);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_room_at_the_floor_is_heated_under_a_limit_or_a_failsafe_of_0_W(bool isFailsafe)
    {
        await Bench.StartAsync("eebus.failsafe_import_kw=0");
        await Bench.ConnectDeviceAsync();
        if (!isFailsafe)
        {
            await Bench.ConnectBoxAsync();
            Assert.Equal(0, await Box.LimitAsync(0));
        }

        await Bench.ReportRoomAsync(16.3);
        Assert.Equal("0 PT3M", Bench.Device.Limit);
        await Bench.PassAsync(30);
        await Bench.ReportRoomAsync(15.9);
        await Bench.PassAsync(60, beats: !isFailsafe);

        Assert.Equal((Reason.FrostProtection, "off"), (Bench.Shared.Latest!.Overruled, Bench.Device.Limit));
        Assert.EndsWith(" 0", Bench.Signals, StringComparison.Ordinal);
        Assert.True(
            isFailsafe || !(bool)(await Box.RowsAsync("LoadControl", "loadControlLimit"))[0]!["isLimitActive"]!
        );
    }

    [Fact]
    public async Task A_site_that_only_observes_refuses_a_limit_and_writes_nothing_to_its_heat_pump()
    {
        await Bench.StartAsync("control.mode=observe");
        await Bench.ConnectDeviceAsync();
        await Bench.ConnectBoxAsync();

        Assert.Equal(7, await Box.LimitAsync(3000));
        await Bench.PassAsync(2);

        Assert.Equal(("", null, 0), (Bench.Signals, Bench.Device.Limit, Bench.Device.FailsafeWatts));
        Assert.Contains("only observes", Bench.Alarm("control box"));
        Assert.DoesNotContain("EnergyGuard", $"{await Bench.Device.ReadAsync(0, "nodeManagementUseCaseData")}");
    }
}
