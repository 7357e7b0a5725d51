using Hems.Configuration;
using Hems.Controller.Service;
using Hems.Drivers.Outputs;
using Hems.Model.Control;
using Hems.Storage;
using Hems.Testing.Peers;
using NodaTime;

namespace Hems.Controller.Tests;

/// <summary>Commands on their way from the site file's outputs to pymodbus and mosquitto.</summary>
public sealed class OutputTests : IDisposable
{
    private const string Zone = "room_capacity_kwh_k: 4, slab_capacity_kwh_k: 2, slab_area_m2: 70, loss_w_k: 70";
    private const string Home = $$"""
        version: 1
        site: {id: home, latitude: 51.3, longitude: 6.8, time_zone: Europe/Berlin}
        zones: [{name: up, {{Zone}}}, {name: down, {{Zone}}}]
        heat_pump: {max_heat_kw: 9, source: ground, control: power}
        hot_water: {volume_l: 300}
        forecast: {weather: {provider: file, path: weather.csv} }
        sensors: {up.room_c: {mqtt: up}, down.room_c: {mqtt: down}, buffer_c: {mqtt: buffer} }
        """;

    private static readonly HeatPumpCommand Resting = new(SgReady.Normal) { HeatKw = 0, ElectricKw = 0 };

    private readonly TempFolder folder = new();
    private readonly string path;

    public OutputTests() => path = folder.Write("site.yaml", Home);

    public void Dispose() => folder.Dispose();

    [FactWith(Needs.Pymodbus)]
    public async Task Coils_and_registers_follow_the_command_and_are_released()
    {
        using var peer = new PymodbusDevice(
            1,
            new()
            {
                ["coil"] = Enumerable.Range(0, 4).ToDictionary(coil => coil, _ => 0),
                ["holding"] = new()
                {
                    [10] = 380,
                    [11] = 22,
                    [12] = 0,
                },
            }
        );
        var at = $"modbus: \"{peer.Address}\"";
        string[] sets =
        [
            "buffer={volume_l: 500}",
            "immersion_heater={power_kw: 3, modulates: true}",
            "cooling={kind: passive}",
            "control.season=auto",
            $"outputs={{up.valve: {{{at}, coil: 0}}, down.valve: {{{at}, coil: 1}}, cooling: {{{at}, coil: 2}}, "
                + $"circuit_pump: {{{at}, coil: 3}}, heating_flow_c: {{{at}, holding: 10, scale: 0.1}}, "
                + $"cooling_flow_c: {{{at}, holding: 11}}, heater_kw: {{{at}, holding: 12, scale: 0.001}}}}",
        ];
        string Held() =>
            string.Concat(Enumerable.Range(0, 4).Select(coil => peer["coil", coil]))
            + string.Concat(Enumerable.Range(10, 3).Select(register => $" {peer["holding", register]}"));
        var steered = Command.HandsOff with { HeatPump = Resting, Valves = [true, false] };

        await ApplyAsync(sets, steered with { Circuit = new(3, 33.4), HeaterKw = 1.25 });
        Assert.Equal("0100 334 22 1250", Held());
        await ApplyAsync(sets, steered with { Circuit = new(0), HeaterKw = 0 });
        Assert.Equal("0101 150 22 0", Held());

        // The heating setpoint is the owner's again, and whole degrees are rounded away from the dew point.
        await ApplyAsync(sets, steered with { HeatPump = Resting with { Cools = true }, Circuit = new(2, 18.2) });
        Assert.Equal("0110 380 19 0", Held());
        var shown = Run("check", sets, "--devices").Out;
        Assert.Matches(@"down.valve +coil 1, holds 1 \(shut\); hands off is 0 \(open\)", shown);

        var state = folder.Path("state");
        Assert.Equal(0, Run("release", [.. sets, "control.mode=observe"]).ExitCode);
        Assert.Equal("0110 380 19 0", Held());
        Assert.Equal(0, Run("release", sets, "--state-dir", state).ExitCode);
        Assert.Equal("0000 380 22 0", Held());
    }

    [FactWith(Needs.Mosquitto)]
    public async Task Topics_get_each_change_and_a_repeat_but_only_a_valve_gets_its_release_again()
    {
        using var broker = new Mosquitto(Loopback.FreePort()).Start();
        string[] sets =
        [
            $"mqtt={{host: 127.0.0.1, port: {broker.Port}}}",
            "cooling={kind: split}",
            "control.season=cooling",
            "outputs={up.valve: {mqtt: up/set, field: params.on, on_value: true, off_value: false}, "
                + "split: {mqtt: split/mode, on_value: cool, off_value: \"off\"}, split_room_c: {mqtt: split/temp}}",
        ];
        var cools = Command.HandsOff with
        {
            HeatPump = Resting with { Cools = true },
            Valves = [false, true],
            Circuit = new(2) { RoomC = 23.46 },
        };

        await ApplyAsync(sets, cools, cools, cools, Command.HandsOff, Command.HandsOff, Command.HandsOff);
        broker.Publish("end", "yes");
        Eventually.True(() => broker.Seen("end").Count > 0, () => "The broker is silent.");

        const string Shut = """{"params":{"on":false}}""";
        const string Open = """{"params":{"on":true}}""";
        Assert.Equal([Shut, Shut, Open, Open], broker.Seen("up/set"));
        Assert.Equal(["cool", "cool", "off"], broker.Seen("split/mode"));
        Assert.Equal(["23.5", "23.5"], broker.Seen("split/temp"));
    }

    [FactWith(Needs.Mosquitto)]
    public async Task A_topic_that_has_left_the_site_file_since_a_crash_is_released_once()
    {
        using var broker = new Mosquitto(Loopback.FreePort()).Start();
        var mqtt = $"mqtt={{host: 127.0.0.1, port: {broker.Port}}}";
        await ApplyAsync([mqtt, "outputs={up.valve: {mqtt: up/set}}"], Command.HandsOff with { Valves = [false, true] });

        var first = Run("release", [mqtt], "--state-dir", folder.Path("state"));
        var second = Run("release", [mqtt], "--state-dir", folder.Path("state"));

        Assert.Equal(("outputs on MQTT: on its own control\n", ""), (first.Out, second.Out));
        Eventually.True(() => broker.Seen("up/set") is ["OFF", "ON"], () => "The valve is not opened.");
    }

    [FactWith(Needs.Mosquitto)]
    public async Task Release_stands_in_for_the_embedded_broker_until_the_device_is_back()
    {
        var port = Loopback.FreePort();
        var release = Task.Run(() => Run("release", [$"mqtt.port={port}", "outputs={up.valve: {mqtt: up/set}}"]));
        Eventually.True(() => Loopback.IsListening(port), () => "No broker starts.");
        using var valve = new Mosquitto(port);
        valve.Subscribe("up/set");

        Assert.Equal((0, "outputs on MQTT: on its own control\n"), ((await release).ExitCode, (await release).Out));
        Eventually.True(() => valve.Seen("up/set") is ["ON", ..], () => "The valve is not opened.");
    }

    [Theory]
    [InlineData(1.5, null, 225)]
    [InlineData(0.2, null, 0)]
    [InlineData(6, null, 900)]
    [InlineData(1.5, 4.2, 0)]
    public void A_relay_gives_part_of_a_power_in_pulses_unless_there_is_a_limit(double kw, double? limitKw, int seconds)
    {
        var file = SiteFile.Load(path, ["direct_heat={power_kw: 6}", "outputs={direct: {gpio: 17}}"]);
        var command = Command.HandsOff with { HeatPump = Resting with { LimitKw = limitKw }, DirectKw = kw };
        var relay = Assert.IsType<BusOutput>(Assert.Single(file.Live.Outputs));

        Assert.Equal(
            seconds,
            Enumerable.Range(0, 900).Sum(at => relay.Signal.Value(command, Day.Start + Duration.FromSeconds(at)))
        );
    }

    [Theory]
    [InlineData("outputs={up.valv: {gpio: 4}}", "Did you mean up.valve")]
    [InlineData("outputs={up.valve: {coil: 4}}", "needs one of gpio, mqtt, and modbus")]
    [InlineData("outputs={up.valve: {gpio: 4}, down.valve: {gpio: 4}}", "down.valve and up.valve both use GPIO 4")]
    [InlineData("outputs={up.valve: {gpio: 4}};contacts={kind: block, gpio: 4}", "up.valve and block both use")]
    [InlineData("outputs={up.valve: {gpio: 4, on_value: 2}}", "on_value means nothing for a relay")]
    [InlineData("outputs={up.valve: {mqtt: a/#}}", "Remove any")]
    [InlineData("outputs={up.valve: {mqtt: hems/home/pause/set}}", "the service's own")]
    [InlineData("outputs={heater: {gpio: 4}}", "heater needs immersion_heater")]
    [InlineData("outputs={cooling_flow_c: {gpio: 4}}", "a relay cannot carry")]
    [InlineData("outputs={cooling_flow_c: {mqtt: a}}", "as in release: 22")]
    [InlineData("outputs={up.valve: {gpio: 4}};control.season=auto", "nothing can ask for cooling")]
    [InlineData("outputs={up.valve: {gpio: 4}};direct_heat={power_kw: 6}", "nothing can switch the direct heat")]
    [InlineData("outputs={cooling: {gpio: 4}};control.season=auto;cold_store={volume_l: 900}", "above the dew point")]
    [InlineData("outputs={up.valve: {gpio: 4}};grid.max_import_kw=0;battery.capacity_kwh=9", "battery's charge")]
    public void What_cannot_work_is_refused(string sets, string message) =>
        Run("check", sets.Split(';')).AssertRefused(message);

    [Theory]
    [InlineData("outputs={up.valve: {gpio: 4}}", "No valve is steered for down")]
    [InlineData("outputs={up.valve: {gpio: 4, invert: true}}", "relay of up.valve leaves the safe state")]
    [InlineData("sensors={down.room_c: {mqtt: a}}", "Nothing measures up")]
    [InlineData("zones.1.loss_w_k=700", "The floor of down gives")]
    [InlineData("heat_pump.max_heat_kw=4", "less than the design load of 4.")]
    [InlineData("outputs={cooling: {gpio: 4}};control.season=auto", "only the unit's own minimum keeps the slab dry")]
    public void What_works_badly_is_warned_of(string sets, string warning)
    {
        var outcome = Run("check", sets.Split(';'));

        Assert.Equal(0, outcome.ExitCode);
        Assert.Contains(warning, outcome.Error, StringComparison.Ordinal);
    }

    private Outcome Run(string command, string[] sets, params string[] more) =>
        Cli.Run([command, "--site", path, .. sets.SelectMany(set => new[] { "--set", set }), .. more]);

    /// <summary>Half a minute apart, and as a run that ends in a crash.</summary>
    private async Task ApplyAsync(string[] sets, params Command[] commands)
    {
        var file = SiteFile.Load(path, sets);
        using var store = new Store(folder.Path("state"), () => Day.Start, (_, _) => { });
        using var device = Assert.Single(file.Live.Open(file.Site, store)).Device;
        foreach (var (i, command) in commands.Index())
        {
            await device.ApplyAsync(command, Day.Start + Duration.FromSeconds(30 * i), default);
        }
    }
}
