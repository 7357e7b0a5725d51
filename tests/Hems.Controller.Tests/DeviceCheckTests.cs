using System.Text.RegularExpressions;
using Hems.Controller.Tests.StandIns;
using Hems.Drivers;
using Hems.Testing.Peers;

namespace Hems.Controller.Tests;

/// <summary>What <c>check --devices</c> tells an installer.</summary>
public sealed class DeviceCheckTests
{
    [Fact]
    public async Task An_option_that_the_entity_spells_otherwise_fails()
    {
        await using var bench = new OutputBench(
            "outputs={battery_mode: {entity: select.a, modes: {auto: Own, hold: boost}}}"
        );

        var check = Check(bench);

        Assert.Equal(1, check.ExitCode);
        Assert.Contains("select.a has no option \"boost\". It offers \"Eco\", \"Own\", \"Boost\"", check.Out);
    }

    [Fact]
    public async Task A_silent_topic_is_pointed_out_and_is_no_failure()
    {
        await using var bench = new OutputBench("sensors={room_c: {mqtt: nowhere}}", "control.mode=observe");
        await bench.StartBrokerAsync();

        var check = Check(bench);

        Assert.Equal(0, check.ExitCode);
        Assert.Matches(@"topic nowhere\s+\S*room_c +no value\s+No message came on this topic in 5 s", check.Out);
    }

    [Fact]
    public async Task Relays_are_shown_and_one_that_is_refused_is_named()
    {
        using var shelly = new WebServer(url =>
            url.Query switch
            {
                "?id=0" => (200, """{"output": false}"""),
                "?id=1" => (200, """{"output": true}"""),
                _ => (500, ""),
            }
        );
        await using var bench = new OutputBench(
            "heat_pump.control=sg-ready",
            $"devices=[{{profile: shelly-relay, http: '{shelly.Url}', sg_ready: [0, 1]}}]"
        );

        var sound = Check(bench);
        bench.Sets.Add("devices.0.sg_ready=[1, 2]");
        var failed = Check(bench);

        Assert.Equal((0, 1), (sound.ExitCode, failed.ExitCode));
        Assert.Matches(@"relay 0 +holds off; hands off is off\s+relay 1 +holds on; hands off is off", sound.Out);
        Assert.Matches(@"HTTP 500\) when asked for relay 2 \(/rpc/Switch.GetStatus.*relays in sg_ready", failed.Out);
    }

    [Fact]
    public async Task A_devices_settings_are_shown()
    {
        await using var bench = new OutputBench();
        bench.Modbus[Table.Holding, 5] = 2;
        Directory.CreateDirectory(bench.Folder.Path("profiles"));
        bench.Folder.Write(
            "profiles/unit.yaml",
            "settings: {shift_k: {holding: 5, min: -5, max: 5, release: original}}\n"
                + "intents: {curve-offset: {shift_k: value}}"
        );
        var site = bench.Folder.Write("site.yaml", File.ReadAllText(Cli.FamilyHouse));
        string[] sets =
        [
            "heat_pump.control=offset",
            "control.mode=observe",
            "tariff.import={price_per_kwh: 0.3}",
            $"mqtt={{port: {Loopback.FreePort()}, listen: 127.0.0.1}}",
            $"home_assistant={{url: '{bench.Entities.Url}', token: {bench.Entities.Token}}}",
            "sensors={room_c: {entity: number.c}}",
            $"devices=[{{profile: unit, modbus: 'tcp://127.0.0.1:{bench.Modbus.Port}'}}]",
        ];

        var check = Cli.Run(["check", "--devices", "--site", site, .. sets.Select(set => $"--set={set}")]);

        Assert.Contains(
            "setting shift_k (register 5) holds 2; hands off is what it held before",
            check.Out + check.Error
        );
    }

    [Theory]
    [InlineData("t'", ", but \"no way in with hidden\"")]
    [InlineData("t?key=hidden'", "")]
    [InlineData("t', token: hidden", "")]
    [InlineData("t', username: me, password: hidden", "")]
    public async Task A_reply_is_shown_only_if_the_request_holds_no_secret(string rest, string shown)
    {
        using var server = new WebServer(_ => (200, "no way in with hidden"));
        await using var bench = new OutputBench($"sensors={{room_c: {{http: '{server.Url}{rest}}}}}");

        Assert.EndsWith($"failed: it sends no number{shown}", Check(bench).Out.TrimEnd());
    }

    [Fact]
    public async Task A_refused_token_is_spelt_out_once()
    {
        await using var bench = new OutputBench(
            "home_assistant.token=wrong",
            "sensors.tank_c={entity: number.f}",
            "outputs={battery_mode: {entity: select.a, modes: {auto: Own, hold: Boost}}}"
        );

        var check = Check(bench);

        Assert.Equal(1, check.ExitCode);
        Assert.Equal(
            (1, 2),
            (Regex.Count(check.Out, "the token was refused"), Regex.Count(check.Out, "Home Assistant, as above"))
        );
    }

    [Fact]
    public async Task A_misspelt_profile_gets_the_nearest_name()
    {
        await using var bench = new OutputBench("devices=[{profile: shelly-rely, $shelly}]");

        Assert.Contains("no profile \"shelly-rely\". Did you mean shelly-relay? If not, see docs/", Check(bench).Error);
    }

    private static Outcome Check(OutputBench bench) => bench.Run("check", "--devices");
}
