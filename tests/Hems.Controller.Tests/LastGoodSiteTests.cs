using System.CommandLine;
using System.Runtime.Versioning;
using Hems.Configuration;
using Hems.Controller.Commands;
using Hems.Controller.Prompts;
using Hems.Controller.Service;
using Hems.Model;
using Hems.Storage;
using Hems.Testing.Peers;

namespace Hems.Controller.Tests;

public sealed class LastGoodSiteTests : IDisposable
{
    private const string Password = "pass “word” 😀";

    private readonly TempFolder folder = new();
    private readonly StringWriter warnings = new();
    private readonly string[] assignments;

    public LastGoodSiteTests()
    {
        Directory.CreateDirectory(folder.Path("profiles"));
        var profile = Directory.GetFiles(Repository.File("src"), "luxtronik.yaml", SearchOption.AllDirectories)[0];
        File.Copy(profile, folder.Path("profiles/own.yaml"));
        folder.Write("resident.secret", Password);
        folder.Write(
            "site.yaml",
            File.ReadAllText(Cli.FamilyHouse)
                + $$$"""
                forecast:
                  weather: {provider: file, path: weather.csv}
                  prices: {provider: file, path: prices.csv}
                mqtt: {resident_password_file: resident.secret, operator_password: "{{{Password}}}"}
                devices: [{name: pump, profile: own, modbus: "tcp://127.0.0.1:1"}]
                sensors: {house.room_c: {mqtt: living}}
                """
        );
        assignments = [$"zones.0.loss_w_k=@{folder.Write("loss.yaml", "123")}"];
    }

    private string State => folder.Path("state");

    public void Dispose()
    {
        warnings.Dispose();
        folder.Dispose();
    }

    [Theory]
    [InlineData("site.yaml", "zones: [")]
    [InlineData("site.yaml", "")]
    [InlineData("site.yaml", null)]
    [InlineData("resident.secret", null)]
    [InlineData("profiles/own.yaml", "readings: 3")]
    [InlineData("loss.yaml", null)]
    public void It_stands_in_whichever_file_is_broken_or_gone(string name, string? text)
    {
        Assert.Null(Keep());
        File.Delete(folder.Path(name));
        if (text is not null)
        {
            folder.Write(name, text);
        }

        var file = Load();

        Assert.Equal(123, file.Site.Zones[0].LossWPerK);
        Assert.Equal((Password, Password), (file.Live.Mqtt.ResidentPassword, file.Live.Mqtt.OperatorPassword));
        Assert.Equal("own", Assert.Single(file.Live.Devices).Profile.Name);
        Assert.Contains(folder.Path("weather.csv"), File.ReadAllText(file.Path), StringComparison.Ordinal);
        Assert.Contains("The last good site file is used", $"{warnings}", StringComparison.Ordinal);
    }

    [Fact]
    public void A_further_assignment_applies_to_it()
    {
        Keep();
        File.Delete(folder.Path("site.yaml"));

        Assert.True(Load("control.mode=observe").Site.Control.ObserveOnly);
    }

    [Fact]
    public void Without_one_the_fault_is_reported()
    {
        folder.Write("site.yaml", "zones: [");

        Assert.Contains("not valid YAML", Assert.Throws<InputException>(() => Load()).Message, StringComparison.Ordinal);
    }

    [Fact]
    [UnsupportedOSPlatform("windows")]
    public void It_is_private_and_written_only_when_it_differs()
    {
        var copy = Path.Combine(State, SiteCopy.FolderName);
        var longAgo = Day.Start.ToDateTimeUtc();
        Keep();
        File.SetLastWriteTimeUtc(Path.Combine(copy, "site.yaml"), longAgo);

        Keep();
        Assert.Equal(longAgo, File.GetLastWriteTimeUtc(Path.Combine(copy, "site.yaml")));

        folder.Write("resident.secret", "another");
        Keep();
        Assert.Equal("another", SiteCopy.Load(State, [])!.Live.Mqtt.ResidentPassword);
        Assert.Equal([copy], Directory.GetFileSystemEntries(State));
        Assert.Equal(
            UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute,
            File.GetUnixFileMode(copy)
        );
    }

    [FactWith(Needs.Mosquitto | Needs.Pymodbus)]
    public void After_a_crash_the_service_runs_on_it_with_an_alarm_until_the_file_is_mended()
    {
        using var home = new LiveHome();
        home.Broker.Start();
        home.ReportRoom("21");
        home.Start();
        home.Await("a copy", () => Directory.Exists(Path.Combine(home.StateFolder, SiteCopy.FolderName)));
        var good = File.ReadAllText(home.SitePath);
        File.WriteAllText(home.SitePath, good.Replace("setpoint_c", "setpiont_c", StringComparison.Ordinal));
        home.Service.Signal("KILL");
        home.Service.Wait();

        using var again = new ChildProcess(
            LiveHome.Program,
            ["run", "--site", home.SitePath, "--state-dir", home.StateFolder]
        );
        bool Alarmed() =>
            home.Broker.Seen($"{LiveHome.Prefix}alarms") is [.., var last]
            && last.Contains("setpiont_c", StringComparison.Ordinal);
        Eventually.True(Alarmed, () => again.Errors);

        File.WriteAllText(home.SitePath, good);
        again.Signal("HUP");
        Eventually.True(() => !Alarmed(), () => again.Errors);
        Assert.Equal(0, again.Terminate());
    }

    private string? Keep() => new SiteSource(folder.Path("site.yaml"), assignments, State).Load().Copy.KeepIn(State);

    private SiteFile Load(params string[] further)
    {
        var command = new Command("any");
        var options = new SiteOptions(command);
        var sets = assignments.Concat(further).SelectMany(assignment => new[] { "--set", assignment });
        var parsed = command.Parse(["--site", folder.Path("site.yaml"), .. sets]);
        return options.LoadOrLastGood(parsed, State, new Terminal(TextReader.Null, TextWriter.Null, warnings));
    }
}
