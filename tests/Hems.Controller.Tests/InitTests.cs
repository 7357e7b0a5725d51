using System.Runtime.Versioning;
using Hems.Configuration;
using Hems.Model.Heating;

namespace Hems.Controller.Tests;

[UnsupportedOSPlatform("windows")]
public sealed class InitTests : IDisposable
{
    private static readonly string[] Home =
        "--yes --latitude 51.3 --longitude 6.8 --floor-area-m2 140 --built 2015 --battery-kwh 8".Split(' ');

    private readonly TempFolder folder = new();

    private string[] Init => ["init", "--site", folder.Path("site.yaml")];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_certificate_of_the_north_flat_gives_the_figures_of_TAB_Scale_3()
    {
        const string Certificate =
            "--latitude 47.99 --longitude 16.66 --floor-area-m2 56,25 --wall-area-m2 13.3 --wall-u 0.16 "
            + "--window-area-m2 6.25 --window-u 0.9 "
            + "--ground-area-m2 56.25 --ground-u 0.173 --volume-m3 141.75 --air-changes 0.3 --heating ceiling "
            + "--slab-cm 18 --window-azimuth-deg 10";

        Assert.Equal(0, Cli.Run([.. Init, .. Certificate.Split(' ')]).ExitCode);

        var site = SiteFile.Load(folder.Path("site.yaml")).Site;
        Assert.Equal(
            (26.86, 7.18, 10, true),
            (
                site.Zones[0].LossWPerK,
                site.Zones[0].SlabCapacityKwhPerK,
                site.Zones[0].Windows.Single().AzimuthDeg,
                site.Control.ObserveOnly
            )
        );
        Assert.All(Directory.GetFiles(folder.Path("")), path =>
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(path))
        );
        Assert.Equal(6, Directory.GetFiles(folder.Path(""), "*.secret").Select(File.ReadAllText).Distinct().Count());
    }

    [Theory]
    [InlineData("pump", "ems-esp", "http://192.168.1.20", "http://192.168.1.20")]
    [InlineData("pump", "heishamon", "panasonic_heat_pump", "panasonic_heat_pump")]
    [InlineData("inverter", "sonnen", "http://sonnen.local:8080/", "http://sonnen.local:8080")]
    [InlineData("meter", "homewizard-p1", "http://p1.local", "http://p1.local")]
    [InlineData("meter", "dsmr-p1", "serial:///dev/ttyUSB0", "serial:///dev/ttyUSB0")]
    [InlineData("meter", "dsmr-p1", "tcp://gateway.local:23", "tcp://gateway.local:23")]
    public void It_writes_a_device_on_any_transport(string role, string profile, string address, string place)
    {
        var outcome = Cli.Run([.. Init, .. Home, $"--{role}", profile, $"--{role}-address", address]);

        Assert.True(outcome.ExitCode == 0, outcome.Error);
        var device = Assert.Single(SiteFile.Load(folder.Path("site.yaml")).Live.Devices);
        Assert.Equal((role, profile, place), (device.Name, device.Profile.Name, device.Remote!.Place));
        var check = Cli.Run("check", "--site", folder.Path("site.yaml"), "--set", "control.mode=mpc");
        Assert.True(check.ExitCode == 0, check.Error);
        Assert.True(role != "pump" || !check.Error.Contains("heats by itself"), check.Error);
    }

    [Theory]
    [InlineData("pump", "ems-esp", "tcp://192.168.1.20")]
    [InlineData("pump", "ems-esp", "http://192.168.1.20/api/boiler")]
    [InlineData("pump", "heishamon", "http://192.168.1.20")]
    [InlineData("pump", "heishamon", "panasonic/#")]
    [InlineData("pump", "luxtronik", "http://192.168.1.20")]
    [InlineData("meter", "dsmr-p1", "p1")]
    public void An_address_of_another_kind_is_refused(string role, string profile, string address)
    {
        Cli.Run([.. Init, .. Home, $"--{role}", profile, $"--{role}-address", address])
            .AssertRefused($"^--{role}-address: ");

        Assert.Empty(Directory.GetFiles(folder.Path("")));
    }

    [Fact]
    public void It_asks_again_after_a_wrong_answer_and_takes_defaults_at_the_end_of_the_input()
    {
        string[] given =
        [
            "--pump",
            "luxtronik",
            "--pump-address",
            "tcp://pump.local",
            "--tariff",
            "spot",
            "--room-sensor",
            "a: \"b\" {c}\\d",
        ];

        var outcome = Cli.Pipe("haus\nnorth\n51,3\n6.8\neurope/vienna\n140\n2015\n", [.. Init, .. given]);

        var file = SiteFile.Load(folder.Path("site.yaml"));
        Assert.Contains("Expected a number from -90 to 90.", outcome.Error, StringComparison.Ordinal);
        Assert.Equal(
            ("haus", "Europe/Vienna", HeatPumpControl.Power),
            (file.Site.Id, file.Site.Location.TimeZone.Id, file.Site.HeatPump.Control)
        );
        Assert.Equal(given[^1], ((Drivers.Sensors.MqttSensor)file.Live.Sensors.Single()).Topic);

        // The CombiVolt reference house, which is of this size and age, has 150 W/K.
        Assert.Equal(150, file.Site.Zones[0].LossWPerK, 20.0);
        Assert.Null(SiteReview.Obstacle(file));
    }

    [Fact]
    public void It_replaces_no_site_file_unasked_and_no_secret_at_all()
    {
        string[] line = [.. Init, .. "--yes --latitude 50 --longitude 8 --floor-area-m2 120 --built 1990".Split(' ')];
        Cli.Run(line[..^2]).AssertRefused("--wall-area-m2: .*or --built");
        Cli.Run([.. line[..^1], "15"]).AssertRefused("--built: .*four digits");
        Cli.Run([.. line, "--relay-pins", "26,99"]).AssertRefused("sg_ready");
        Assert.Empty(Directory.GetFiles(folder.Path("")));

        Cli.Run(line);
        var token = File.ReadAllText(folder.Path("resident-token.secret"));

        Cli.Run(line).AssertRefused("site.yaml: this file exists. Add --force");
        Assert.Equal(
            (0, token),
            (Cli.Run([.. line, "--force"]).ExitCode, File.ReadAllText(folder.Path("resident-token.secret")))
        );
    }
}
