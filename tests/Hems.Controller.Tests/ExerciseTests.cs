using Hems.Configuration;
using Hems.Controller.Commissioning;
using Hems.Controller.Demo;
using Hems.Drivers;
using Hems.Model.Control;
using Hems.Storage;
using Hems.Testing.Peers;
using NodaTime;

namespace Hems.Controller.Tests;

public sealed class ExerciseTests : IDisposable
{
    private readonly SimulatedHome home = new(DemoSite.Load().Site, Instant.FromUtc(2025, 1, 6, 0, 0), days: 2);

    public void Dispose() => home.DisposeAsync().AsTask().Wait();

    [Theory]
    [InlineData("[0, 1]", 1, "^Passed The heat pump runs.*Passed The battery.*Passed The grid meter")]
    [InlineData("[1, 0]", 1, "^Failed The relays are swapped")]
    [InlineData("[0, 1]", -1, "Failed The grid meter is reversed")]
    public async Task It_finds_what_is_wired_wrongly_and_releases(string relays, int meterSign, string expected)
    {
        var file = Site($"devices.2.sg_ready={relays}");
        using var store = new Store(null, () => home.Now, (_, _) => { });
        var exercise = new Exercise(file, store, (_, _) => Task.FromResult(Minute(meterSign)));

        await exercise.RunAsync(Duration.FromMinutes(24), _ => { }, default);

        Assert.Matches(
            expected,
            string.Join(' ', Findings.Of(file, exercise.Trials).Select(finding => $"{finding.Verdict} {finding.Text}"))
        );
        Assert.Equal((SgReady.Normal, 0), (home.Devices.Command.HeatPump.SgReady, exercise.Troubles.Count));
    }

    [Fact]
    public async Task An_interruption_in_a_block_still_releases()
    {
        using var store = new Store(null, () => home.Now, (_, _) => { });
        var exercise = new Exercise(Site(), store, (_, _) =>
            home.Devices.Command.HeatPump.SgReady == SgReady.Blocked
                ? throw new OperationCanceledException()
                : Task.FromResult(Minute(1))
        );

        await exercise.RunAsync(Duration.FromMinutes(4), _ => { }, default);

        Assert.Equal(
            (SgReady.Normal, "the exercise was interrupted"),
            (home.Devices.Command.HeatPump.SgReady, exercise.Troubles.Single())
        );
    }

    [Fact]
    public async Task It_finds_a_wrong_word_order()
    {
        var inverter = Site().Live.Devices[1];
        Minute(1);
        Assert.Equal(Verdict.Passed, (await Findings.WordOrderAsync(inverter, default))!.Verdict);

        // 1500 W as a float, high word first, from a device that says low word first.
        (home.Devices.Inverter[Table.Holding, 252], home.Devices.Inverter[Table.Holding, 253]) = (0x44BB, 0x8000);

        Assert.Matches("wrong word order.*high-first", (await Findings.WordOrderAsync(inverter, default))!.Text);
    }

    [FactWith(Needs.Pymodbus)]
    public void The_command_asks_first_and_writes_a_record()
    {
        using var folder = new TempFolder();
        using var relays = PymodbusDevice.Relays();
        var site = folder.Write(
            "site.yaml",
            $$$"""
            {{{File.ReadAllText(Repository.File("config/wolfsbrunn-north.yaml")).Replace(
                "control: power",
                "control: sg-ready",
                StringComparison.Ordinal
            )}}}
            mqtt: {port: {{{Loopback.FreePort()}}}}
            devices: [{profile: waveshare-relay, modbus: "{{{relays.Address}}}", sg_ready: [2, 3]}]
            sensors: {room_c: {mqtt: room} }
            """
        );
        string[] line =
        [
            "check",
            "--site",
            site,
            "--devices",
            "--exercise",
            "--hold-seconds",
            "0.1",
            "--record",
            folder.Path("record.md"),
            "--state-dir",
            folder.Path("state"),
        ];

        Assert.Equal((2, false), (Cli.Pipe("no\n", line).ExitCode, File.Exists(folder.Path("record.md"))));
        Assert.Equal(0, Cli.Pipe("yes\ny\nn\n", line).ExitCode);

        Assert.Matches(
            @"(?s)SG Ready blocked.*\*\*open\*\*.*\[x\] The room thermostats.*\[ \] The unit's own heating limit",
            File.ReadAllText(folder.Path("record.md"))
        );
        Assert.Equal((0, 0), (relays["coil", 2], relays["coil", 3]));
    }

    private SiteFile Site(params string[] changes) =>
        DemoSite.Load([
            .. DemoSite.Wiring(
                new Uri("http://127.0.0.1:9"),
                home.Devices.Pump.Port,
                home.Devices.Inverter.Port,
                home.Devices.Relays.Port
            ),
            .. changes,
        ]);

    private Instant Minute(int meterSign)
    {
        home.Live(home.Devices.Command);
        home.Devices.Show(home.Readings with { GridKw = meterSign * home.Readings.GridKw });
        home.Time.Advance(TimeSpan.FromMinutes(1));
        return home.Now;
    }
}
