using Hems.Controller.Tests.StandIns;
using Hems.Drivers;
using Hems.Model.Control;
using NodaTime;

namespace Hems.Controller.Tests;

/// <summary>What each output sends to each kind of target, and what it leaves there.</summary>
public sealed class PlantOutputTests
{
    private const string Web = "http: \"$web/set?v={value}\"";
    private const string WebState = $"{Web}, state: /state, state_field: unit.value";
    private const string TopicState = "mqtt: unit/set, state: unit/state";

    private static readonly HeatPumpCommand Steered = HeatPumpCommand.HandsOff with { ElectricKw = 1 };

    [Theory]
    [InlineData("sg_ready_1", "$modbus, coil: 3", "coil", "1", "0")]
    [InlineData("sg_ready_1", "$modbus, coil: 3, invert: true", "coil", "0", "1")]
    [InlineData("sg_ready_1", "entity: switch.a", "switch.a", "on", "off")]
    [InlineData("sg_ready_1", "$shelly, profile: shelly-relay, relay: 2", "relay", "on", "off")]
    [InlineData("sg_ready_2", "entity: input_boolean.a, invert: true", "input_boolean.a", "off", "on")]
    [InlineData("sg_ready_2", "entity: select.a, on_value: Boost, off_value: Own", "select.a", "Boost", "Own")]
    [InlineData(
        "sg_ready_2",
        "entity: water_heater.a, on_value: high, off_value: eco",
        "water_heater.a",
        "high",
        "eco"
    )]
    [InlineData("sg_ready_2", "$modbus, holding: 5, on_value: 3, off_value: 2", "register", "3", "2")]
    [InlineData("sg_ready_2", TopicState, "topic", "ON", "OFF")]
    [InlineData("sg_ready_2", $"{WebState}, on_value: yes please, off_value: 0", "web", "yes please", "0")]
    [InlineData("flow_c", "$modbus, holding: 5, scale: 0.1", "register", "343", "40")]
    [InlineData("flow_c", "$modbus, holding: 5, max: 33", "register", "33", "40")]
    [InlineData("flow_c", "entity: number.c", "number.c", "34.5", "40.0")]
    [InlineData("flow_c", "entity: number.f", "number.f", "94.0", "104.0")]
    [InlineData("flow_c", $"{WebState}, step: 1", "web", "35", "40")]
    [InlineData("flow_c", $"{Web}, release: 38", "web", "34.24", "38")]
    [InlineData(
        "flow_c",
        "mqtt: unit/set, field: a.b, release: 38",
        "topic",
        """{"a":{"b":34.24}}""",
        """{"a":{"b":38}}"""
    )]
    [InlineData("offset_k", "$modbus, holding: 5, scale: 0.1", "register", "80", "40")]
    [InlineData("offset_k", "entity: number.k", "number.k", "3.0", "1.0")]
    [InlineData("offset_k", "entity: climate.a", "climate.a temperature", "25", "21")]
    [InlineData("offset_k", TopicState, "topic", "44", "40")]
    [InlineData("offset_k", "mqtt: unit/set", "topic", "4", "0")]
    [InlineData("tank_c", "entity: water_heater.a", "water_heater.a temperature", "55", "48")]
    [InlineData("tank_c", "entity: number.c", "number.c", "50.0", "40.0")]
    [InlineData("tank_c", $"{TopicState}, step: 0.5", "topic", "54.5", "40")]
    [InlineData("power_limit_kw", "entity: input_number.kw", "input_number.kw", "2.0", "9.0")]
    [InlineData("power_limit_kw", "entity: number.w", "number.w", "2200.0", "500.0")]
    [InlineData("power_limit_kw", "entity: number.amps, scale: 0.23", "number.amps", "9.0", "6.0")]
    [InlineData("power_limit_kw", "$modbus, holding: 5, scale: 0.1", "register", "22", "40")]
    [InlineData("battery_kw", "entity: number.w, sign: -1, release: 0", "number.w", "-2200.0", "0.0")]
    [InlineData("battery_kw", "$modbus, holding: 5, scale: 0.001", "register", "2260", "40")]
    [InlineData("battery_kw", "mqtt: unit/set, scale: 0.001", "topic", "2260", "0")]
    [InlineData("battery_mode", "entity: input_select.a, modes: {hold: Own}", "input_select.a", "Own", "Eco")]
    [InlineData("battery_mode", "$modbus, holding: 5", "register", "1", "0")]
    [InlineData("battery_mode", "$modbus, coil: 3", "coil", "1", "0")]
    [InlineData("battery_mode", "entity: switch.a", "switch.a", "on", "off")]
    [InlineData("battery_mode", "mqtt: unit/set", "topic", "hold", "auto")]
    [InlineData("battery_mode", $"{WebState}, modes: {{auto: a, hold: b&c}}", "web", "b&c", "a")]
    [InlineData("circuit_pump", "entity: switch.a", "switch.a", "off", "on")]
    [InlineData("circuit_pump", "$shelly, profile: shelly-relay, relay: 2", "relay", "on", "off")]
    [InlineData("circuit_pump", TopicState, "topic", "OFF", "ON")]
    [InlineData("heating_flow_c", "entity: number.c", "number.c", "20.0", "40.0")]
    [InlineData("heating_flow_c", WebState, "web", "15", "40")]
    [InlineData("heater_kw", "entity: number.w", "number.w", "1200.0", "0.0")]
    [InlineData("heater_kw", $"{Web}, scale: 0.001", "web", "1250", "0")]
    [InlineData("split", "entity: climate.a, on_value: cool", "climate.a", "cool", "off")]
    [InlineData("split_room_c", "entity: climate.a", "climate.a temperature", "23.5", "21")]
    [InlineData("split_room_c", "entity: climate.f", "climate.f temperature", "74", "70")]
    [InlineData("offset_k", "entity: climate.f", "climate.f temperature", "78", "70")]
    public async Task It_is_sent_and_released_also_after_a_kill(
        string output,
        string target,
        string place,
        string sent,
        string released
    )
    {
        var (command, sets) = CommandFor(output);
        await using var bench = new OutputBench([.. sets, $"outputs={{{output}: {{{target}}}}}"]);
        bench.Entities.TemperatureUnit = target.Contains("climate.f") ? "°F" : "°C";
        await (place == "topic" ? bench.StartBrokerAsync() : Task.CompletedTask);
        void AssertHolds(string text)
        {
            // Nothing confirms a bare message, so it may still be on its way.
            Eventually.True(() => place != "topic" || bench.Holds(place) == text, () => bench.Holds(place)!);
            Assert.Equal(text, bench.Holds(place));
        }

        bench.Open();
        foreach (var (next, expected) in new[] { (command, sent), (Command.HandsOff, released), (command, sent) })
        {
            Assert.Empty(await bench.ApplyAsync(next));
            AssertHolds(expected);
        }

        bench.Kill();
        var release = bench.Run("release", "--state-dir", bench.StateFolder);
        Assert.True(release.ExitCode == 0, release.Out + release.Error);
        AssertHolds(released);
    }

    [Theory]
    [InlineData("http: \"$web/set\", field: unit.kw", """POST /set {"unit":{"kw":2.26}}""")]
    [InlineData("http: \"$web/set\", method: PUT, body: \"limit={value}\"", "PUT /set limit=2.26")]
    [InlineData("http: \"$web/set?a=1\", body: '{\"kw\": \"{value}\"}'", """POST /set?a=1 {"kw": "2.26"}""")]
    [InlineData("http: \"$web/set?v={value}\", method: POST", "POST /set?v=2.26")]
    public async Task A_request_has_the_form_that_is_asked_for(string target, string request)
    {
        await using var bench = new OutputBench($"outputs={{power_limit_kw: {{{target}, release: 9}}}}");
        bench.Open();

        await bench.ApplyAsync(CommandFor("power_limit_kw").Command);

        Assert.Equal(request, Assert.Single(bench.Sent));
    }

    [Theory]
    [InlineData("", 1)]
    [InlineData(", wears: false", 3)]
    [InlineData(", repeat_seconds: 30", 5)]
    public async Task What_is_not_read_back_is_repeated_unless_it_wears(string keys, int requests)
    {
        await using var bench = new OutputBench($"outputs={{battery_kw: {{{Web}{keys}}}}}");
        bench.Open();

        for (var i = 0; i < 5; i++, bench.Now += Duration.FromSeconds(30))
        {
            await bench.ApplyAsync(CommandFor("battery_kw").Command);
        }

        Assert.Equal(Enumerable.Repeat("GET /set?v=2.26", requests), bench.Sent);
    }

    [Fact]
    public async Task A_setting_that_wears_gets_its_writes_for_the_day_across_a_restart_and_is_then_the_owners()
    {
        await using var bench = new OutputBench("heat_pump.control=offset", "outputs={offset_k: {entity: number.k}}");
        var troubles = new List<string>();

        for (var i = 0; i < 30; i++, bench.Now += Duration.FromMinutes(10))
        {
            if (i % 10 == 0)
            {
                bench.Open();
            }

            troubles.AddRange(await bench.ApplyAsync(i % 2 == 0 ? CommandFor("offset_k").Command : Command.HandsOff));
        }

        Assert.Equal((Device.OwnWritesPerDay, "1.0"), (bench.Entities.Calls.Count, bench.Holds("number.k")));
        Assert.Contains("offset_k has had its 18 writes for the day", troubles[0]);
    }

    [Theory]
    [InlineData("entity: input_number.kw", "input_number.kw", "0.5")]
    [InlineData("$modbus, holding: 5", "register", "1")]
    [InlineData("$modbus, holding: 5, min: 0", "register", "0")]
    public async Task A_block_never_becomes_a_limit_of_0_by_rounding(string target, string place, string expected)
    {
        await using var bench = new OutputBench($"outputs={{power_limit_kw: {{{target}}}}}");
        bench.Open();

        Assert.Empty(await bench.ApplyAsync(Pump(new(SgReady.Blocked))));

        Assert.Equal(expected, bench.Holds(place));
    }

    [Fact]
    public async Task A_battery_gets_its_power_before_its_mode_and_loses_its_mode_first()
    {
        await using var bench = new OutputBench(
            "outputs={battery_mode: {entity: select.a}, battery_kw: {entity: number.w}}"
        );
        bench.Entities.Set("select.a", "auto");
        bench.Open();

        await bench.ApplyAsync(CommandFor("battery_kw").Command);
        await bench.ApplyAsync(Command.HandsOff);

        Assert.Equal(
            ["""{"value":2200}""", """{"option":"charge"}""", """{"option":"auto"}""", """{"value":500}"""],
            bench.Entities.Calls.Select(call => call.Data.GetRawText())
        );
    }

    [Theory]
    [InlineData("number.typo", "Home Assistant has no entity number.typo")]
    [InlineData("number.amps", "number.amps is in \"A\", which is not like kW. Give its scale")]
    [InlineData("number.w", "does not take 2.2, and holds 0.5")]
    public async Task An_entity_that_does_not_do_is_named(string entity, string trouble)
    {
        await using var bench = new OutputBench($"outputs={{power_limit_kw: {{entity: {entity}}}}}");
        bench.Entities.IgnoresCalls.Add("number.w");
        bench.Open();

        Assert.Contains(trouble, Assert.Single(await bench.ApplyAsync(CommandFor("power_limit_kw").Command)));
    }

    [Theory]
    [InlineData("sg_ready_1", "", 1, 0)]
    [InlineData("sg_ready_2", ", invert: true", 0, 1)]
    [InlineData("battery_mode", "", 1, 0)]
    public async Task A_pin_is_switched_and_released(string output, string keys, ushort sent, ushort released)
    {
        await using var bench = new OutputBench($"outputs={{{output}: {{gpio: 17, active_low: true{keys}}}}}");
        var settings = Assert.Single(bench.Load().Live.OutputDevices);
        var pins = new Pins();
        using var device = new Device(settings.Profile, pins, default, []);

        await device.ApplyAsync(CommandFor(output).Command, bench.Now, default);
        var held = pins.Levels[17];
        await device.ApplyAsync(Command.HandsOff, bench.Now, default);

        Assert.Equal(
            (true, true, sent, released),
            (settings.Profile.OnGpio, settings.ActiveLow, held, pins.Levels[17])
        );
    }

    private static Command Pump(HeatPumpCommand pump) => Command.HandsOff with { HeatPump = pump };

    /// <returns>With the equipment that the output needs.</returns>
    private static (Command Command, string[] Sets) CommandFor(string output) =>
        output switch
        {
            "sg_ready_1" => (Pump(new(SgReady.Blocked)), []),
            "sg_ready_2" => (Pump(new(SgReady.Raised)), ["heat_pump.control=sg-ready"]),
            "flow_c" => (Pump(Steered with { FlowC = 34.24 }), ["heat_pump.control=flow-temperature"]),
            "offset_k" => (Pump(new(SgReady.Raised) { OffsetK = 4 }), ["heat_pump.control=offset"]),
            "tank_c" => (Pump(Steered with { TankC = 54.3 }), []),
            "power_limit_kw" => (Pump(new(SgReady.Normal) { LimitKw = 2.26 }), []),
            "battery_kw" => (Command.HandsOff with { Battery = new(BatteryMode.Charge, 2.26) }, []),
            "battery_mode" => (Command.HandsOff with { Battery = new(BatteryMode.Hold) }, []),
            "heater_kw" => (
                Command.HandsOff with
                {
                    AssetsKw = Command.HandsOff.AssetsKw.With(Model.Assets.SourceKinds.Heater.Key, 1.25),
                },
                ["immersion_heater={power_kw: 3, modulates: true}"]
            ),
            "split" or "split_room_c" => (
                Pump(new(SgReady.Normal) { Cools = true }) with
                {
                    Circuit = new(2) { RoomC = 23.2 },
                },
                ["control.season=auto", "cooling={kind: split}"]
            ),
            _ => (Command.HandsOff with { Circuit = new(0) }, ["buffer={volume_l: 500}"]),
        };

    private sealed class Pins : IBus
    {
        public ushort[] Levels { get; } = new ushort[28];

        public Task<ushort[]> ReadAsync(Table table, int address, int count, CancellationToken cancellation) =>
            Task.FromResult(Levels[address..(address + count)]);

        public Task WriteAsync(Table table, int address, ushort[] words, CancellationToken cancellation)
        {
            words.CopyTo(Levels, address);
            return Task.CompletedTask;
        }

        public void Dispose() { }
    }
}
