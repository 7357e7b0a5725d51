using Hems.Configuration;
using Hems.Controller.Demo;
using Hems.Controller.Service;
using Hems.Drivers;
using Hems.Drivers.Modbus;
using Hems.Model.Control;
using Hems.Storage;

namespace Hems.Controller.Tests;

/// <summary>
/// A Sungrow's limit of 10.6 kW, and a relay, through crashes and all that may befall the state directory.
/// </summary>
public sealed class DeviceNotesTests : IDisposable
{
    private const int Limit = 33047;
    private const ushort Owners = 1060;
    private const ushort Held = 1;
    private const string EarlierKey = "device/inverter/sungrow-sh";

    private static readonly Command Hold = Command.HandsOff with { Battery = new(BatteryMode.Hold) };
    private static readonly Command HoldAndBlock = Hold with { HeatPump = new(SgReady.Blocked) };

    private readonly TempFolder folder = new();
    private readonly ModbusServer inverter = new();
    private readonly ModbusServer relays = new();

    public DeviceNotesTests()
    {
        inverter[Table.Holding, 13049] = 4;
        inverter[Table.Holding, 13050] = 204;
        inverter[Table.Holding, 13051] = 0;
        inverter[Table.Holding, Limit] = Owners;
        relays[Table.Coil, 0] = 0;
        relays[Table.Coil, 1] = 0;
        folder.Write(
            "site.yaml",
            $$"""
            {{File.ReadAllText(Cli.FamilyHouse).Replace("control: power", "control: sg-ready", StringComparison.Ordinal)}}
            forecast: {weather: {provider: file, path: weather.csv}, prices: {provider: file, path: prices.csv} }
            sensors: {room_c: {mqtt: room} }
            devices:
              - {name: inverter, profile: sungrow-sh, modbus: "tcp://127.0.0.1:{{inverter.Port}}"}
              - {name: relays, profile: waveshare-relay, modbus: "tcp://127.0.0.1:{{relays.Port}}", sg_ready: [0, 1]}
            """
        );
    }

    private string Site => folder.Path("site.yaml");

    private string State => folder.Path("state");

    private string Notes =>
        Path.Combine(State, DeviceFile.NameOf(new ModbusAddress(false, "127.0.0.1", inverter.Port), 1));

    private (int Limit, int Relay) Registers => (inverter[Table.Holding, Limit], relays[Table.Coil, 0]);

    public void Dispose()
    {
        inverter.Dispose();
        relays.Dispose();
        folder.Dispose();
    }

    [Theory]
    [InlineData(0)]
    [InlineData(50)]
    [InlineData(5000)]
    public async Task The_original_outlasts_a_database_that_is_cut_short(int bytes)
    {
        await CrashInAsync(HoldAndBlock);
        var database = Path.Combine(State, Database.FileName);
        File.WriteAllBytes(database, File.ReadAllBytes(database)[..bytes]);

        Assert.Equal((0, (Owners, 0)), (Release().ExitCode, Registers));
    }

    [Theory]
    [InlineData("devices.0.name=battery")]
    [InlineData("devices.0.profile=eastron-sdm630")]
    [InlineData("devices.0.modbus=tcp://localhost:{port}")]
    [InlineData("devices.1.sg_ready=[1, 0]")]
    [InlineData("devices=null")]
    [InlineData("control.mode=observe")]
    public async Task Every_change_is_undone_though_the_site_file_has_changed_since_the_crash(string change)
    {
        await CrashInAsync(HoldAndBlock);

        var outcome = Release("--set", change.Replace("{port}", $"{inverter.Port}", StringComparison.Ordinal));

        Assert.Equal((0, (Owners, 0)), (outcome.ExitCode, Registers));
        Assert.DoesNotContain("\"back\"", File.Exists(Notes) ? File.ReadAllText(Notes) : "", StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_notes_alone_release_when_there_is_no_site_file()
    {
        await CrashInAsync(HoldAndBlock);
        File.Delete(Site);

        Assert.Equal((2, (Owners, 0)), (Release().ExitCode, Registers));
    }

    [Fact]
    public async Task While_nothing_can_be_saved_no_setting_is_changed_and_a_block_is_obeyed()
    {
        Directory.CreateDirectory($"{Notes}.new");

        var error = await Assert.ThrowsAsync<DeviceException>(() => CrashInAsync(HoldAndBlock));

        Assert.Matches("register 33047.*left as the owner had it.*full or read-only", error.Message);
        Assert.Equal((Owners, 1), Registers);
    }

    [Fact]
    public async Task Without_a_state_directory_it_holds_and_releases_and_after_a_crash_names_the_register()
    {
        await CrashInAsync([Hold, Command.HandsOff], state: null);
        Assert.Equal((Owners, 0), Registers);
        await CrashInAsync([Hold], state: null);

        var outcome = Cli.Run("release", "--site", Site);

        Assert.Equal((1, (Held, 0)), (outcome.ExitCode, Registers));
        Assert.Matches(@"inverter: not released: discharge_limit_kw \(register 33047\)", outcome.Out);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("mistyped")]
    [InlineData(".")]
    public void Without_notes_it_names_the_settings_that_it_could_not_check(string? state)
    {
        string[] option = state is null ? [] : ["--state-dir", folder.Path(state)];

        var outcome = Cli.Run(["release", "--site", Site, .. option]);

        Assert.Equal(0, outcome.ExitCode);
        Assert.Matches("inverter: released as far as is known.*discharge_limit_kw.*--state-dir\n", outcome.Out);
        Assert.Contains("relays: on its own control\n", outcome.Out, StringComparison.Ordinal);
    }

    [Fact]
    public void A_state_directory_that_tells_of_no_change_leaves_no_doubt()
    {
        OpenStore().Dispose();

        Assert.Equal("inverter: on its own control\nrelays: on its own control\n", Release().Out);
    }

    [Theory]
    [InlineData("1060", "1061")]
    [InlineData("{", "")]
    public async Task Damaged_notes_are_not_believed_and_the_register_is_named_until_it_is_set(string was, string now)
    {
        await CrashInAsync(Hold);
        File.WriteAllText(Notes, File.ReadAllText(Notes).Replace(was, now, StringComparison.Ordinal));

        await Assert.ThrowsAsync<DeviceException>(() => CrashInAsync(Hold));
        var outcome = Release();
        Assert.Equal((1, (Held, 0)), (outcome.ExitCode, Registers));
        Assert.Contains("register 33047", outcome.Out, StringComparison.Ordinal);

        inverter[Table.Holding, Limit] = 900;
        inverter[Table.Holding, 13051] = 100;
        Assert.Equal((0, (900, 0)), (Release().ExitCode, Registers));
    }

    [Fact]
    public async Task A_default_in_place_of_a_lost_value_is_named_at_a_stop_beside_other_trouble()
    {
        inverter[Table.Holding, 13049] = 2;
        inverter[Table.Holding, Limit] = Held;
        var file = SiteFile.Load(Site, []);
        using var device = file.Live.Open(file.Site, State, saves: true)[0].Device;

        var trouble = await Runtime.Devices.Release.TroubleAsync(device, () => Day.Start, default);

        Assert.Matches("register 33047.*register 13049.*gets the default of 0", trouble);
    }

    [Fact]
    public async Task A_value_that_the_owner_has_set_since_the_crash_stands()
    {
        await CrashInAsync(Hold);
        inverter[Table.Holding, Limit] = 500;

        Assert.Equal((0, (500, 0)), (Release().ExitCode, Registers));
    }

    [Fact]
    public async Task A_silent_device_is_named_with_its_register_and_its_original_is_kept()
    {
        await CrashInAsync(Hold);
        var silent = Release("--set", $"devices.0.modbus=tcp://127.0.0.1:{Testing.Peers.Loopback.FreePort()}");

        Assert.Equal(1, silent.ExitCode);
        Assert.Contains("register 33047", silent.Out, StringComparison.Ordinal);
        Assert.Equal((0, (Owners, 0)), (Release().ExitCode, Registers));
    }

    [Fact]
    public async Task Beside_a_service_that_steers_on_it_fails_and_leaves_the_notes_alone()
    {
        await CrashInAsync(Hold);
        using var running = OpenStore();
        inverter.Requested += (function, address) =>
        {
            // The service holds the battery again as soon as the release has been read back.
            if (function == 3 && address == Limit)
            {
                inverter[Table.Holding, Limit] = Held;
            }
        };
        var before = File.ReadAllText(Notes);

        var outcome = Release();

        Assert.Equal((1, before), (outcome.ExitCode, File.ReadAllText(Notes)));
        Assert.Matches(@"the service has set discharge_limit_kw \(register 33047\) again", outcome.Out);
    }

    [Theory]
    [InlineData("inverter")]
    [InlineData("renamed")]
    public void An_original_in_an_earlier_releases_database_is_put_back_once(string name)
    {
        CrashAsEarlierRelease();

        Assert.Equal((0, (Owners, 0)), (Release("--set", $"devices.0.name={name}").ExitCode, Registers));
        inverter[Table.Holding, Limit] = 500;
        Assert.Equal((0, (500, 0)), (Release().ExitCode, Registers));
    }

    [Fact]
    public void An_earlier_releases_original_of_a_device_that_is_gone_is_named()
    {
        CrashAsEarlierRelease();

        var outcome = Release("--set", "devices=null");

        Assert.Equal(1, outcome.ExitCode);
        Assert.Matches("device-inverter.*not released.*fit no device", outcome.Out);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_original_outlasts_a_restore(bool byEarlierRelease)
    {
        OpenStore().Dispose();
        Backup();
        if (byEarlierRelease)
        {
            CrashAsEarlierRelease();
        }
        else
        {
            await CrashInAsync(Hold);
        }

        Restore();

        Assert.Equal((0, (Owners, 0)), (Release().ExitCode, Registers));
    }

    [Fact]
    public void A_backup_from_the_middle_of_a_hold_brings_back_no_old_original()
    {
        CrashAsEarlierRelease();
        Backup();
        Directory.Delete(State, recursive: true);
        inverter[Table.Holding, Limit] = 500;

        Restore();

        Assert.Equal((0, (500, 0)), (Release().ExitCode, Registers));
    }

    private Outcome Release(params string[] more) => Cli.Run(["release", "--site", Site, "--state-dir", State, .. more]);

    private void Backup() =>
        Assert.Equal(0, Cli.Run("backup", "--site", Site, "--state-dir", State, "--out", folder.Path("b.zip")).ExitCode);

    private void Restore()
    {
        var outcome = Cli.Run("restore", folder.Path("b.zip"), "--site", Site, "--state-dir", State, "--force");
        Assert.Equal(0, outcome.ExitCode);
    }

    private Store OpenStore() => new(State, () => Day.Start, (_, _) => { });

    private void CrashAsEarlierRelease()
    {
        using var database = new Database(State, Day.Start);
        const string Record =
            """{"originals":{"discharge_limit_kw":[1060]},"writes":{"discharge_limit_kw":[1736121600]}}""";
        database.Run("INSERT INTO kept VALUES ($0, $1)", EarlierKey, Record);
        inverter[Table.Holding, Limit] = Held;
    }

    private Task CrashInAsync(Command command) => CrashInAsync([command], State);

    private async Task CrashInAsync(Command[] commands, string? state)
    {
        var file = SiteFile.Load(Site, []);
        using var store = new Store(state, () => Day.Start, (_, _) => { });
        foreach (var (_, device) in Enumerable.Reverse(file.Live.Open(file.Site, store)))
        {
            using var connected = device;
            foreach (var command in commands)
            {
                await device.ApplyAsync(command, Day.Start, default);
            }
        }
    }
}
