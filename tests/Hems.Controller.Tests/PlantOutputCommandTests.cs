using Hems.Configuration;
using Hems.Controller.Tests.StandIns;
using Hems.Model.Control;
using Hems.Model.Heating;

namespace Hems.Controller.Tests;

/// <summary>The outputs of a heat pump and a battery under <c>hems check</c> and <c>hems release</c>.</summary>
public sealed class PlantOutputCommandTests
{
    private const string Hidden = "hunter2hunter2";

    private static readonly Command Limited = Command.HandsOff with { HeatPump = new(SgReady.Normal) { LimitKw = 2 } };

    [Theory]
    [InlineData("flow_c: {}", "flow_c needs one of entity, http, mqtt, gpio, and modbus")]
    [InlineData("flow_c: {entity: number.c, mqtt: a}", "flow_c needs one of")]
    [InlineData("flow_c: {holding: 5}", "flow_c needs one of")]
    [InlineData("flow_c: {gpio: 17}", "a relay cannot carry flow_c")]
    [InlineData("flow_c: {entity: sensor.a}", "expected a switch, number, select, climate")]
    [InlineData("flow_c: {entity: select.a}", "select.a cannot carry a value in °C")]
    [InlineData("battery_kw: {entity: climate.a}", "climate.a cannot carry a value in kW")]
    [InlineData("flow_c: {mqtt: a}", "flow_c is not read back.*Add state")]
    [InlineData("flow_c: {mqtt: a, state: a}", "state is the topic that Hems writes")]
    [InlineData("flow_c: {mqtt: a, release: warm}", "expected a number or original")]
    [InlineData("flow_c: {mqtt: a, release: 35, state_field: b}", "state_field.*Add state")]
    [InlineData("flow_c: {mqtt: hems/family-house/x, release: 35}", "the service's own")]
    [InlineData("flow_c: {entity: number.c, min: 40, max: 30}", "min is above max")]
    [InlineData("flow_c: {entity: number.c, field: a}", "field means nothing for an entity")]
    [InlineData("flow_c: {entity: number.c, sign: -1}", "sign means nothing for flow_c")]
    [InlineData("flow_c: {entity: number.c, wears: true, repeat_seconds: 5}", "what wears must not be repeated")]
    [InlineData("flow_c: {entity: number.c}, tank_c: {entity: number.c}", "tank_c and flow_c both use entity number.c")]
    [InlineData("offset_k: {http: \"$web/set\"}", "no place for the value")]
    [InlineData("offset_k: {mqtt: a, body: b}", "body has no place for the value")]
    [InlineData("offset_k: {mqtt: a, body: \"{value}\", field: b}", "body and field are both set")]
    [InlineData("offset_k: {$modbus, holding: 5, coil: 3}", "holding means nothing for a relay")]
    [InlineData("offset_k: {$modbus, holding: 5, scale: 0.1, password: a}", "password is only for http")]
    [InlineData("sg_ready_1: {entity: select.a}", "on_value")]
    [InlineData("sg_ready_1: {entity: switch.a, on_value: 1}", "on_value means nothing for a relay")]
    [InlineData("sg_ready_1: {entity: switch.a, $modbus}", "modbus means nothing for an entity")]
    [InlineData("sg_ready_1: {mqtt: a, on_value: x, off_value: X}", "on_value and off_value are the same")]
    [InlineData("sg_ready_1: {$shelly, profile: shelly-relay}", "relay")]
    [InlineData("sg_ready_1: {$shelly, profile: luxtronik, relay: 0}", "expected that of relays on HTTP")]
    [InlineData("sg_ready_1: {$shelly, profile: shelly-relay, relay: 0, invert: true}", "opens by its timer")]
    [InlineData("sg_ready_2: {gpio: 17, sg_ready_version: 1.1}", "sg_ready_version means nothing for sg_ready_2")]
    [InlineData("battery_kw: {entity: number.w, sign: 0}", "with sign: 0, only battery_mode tells")]
    [InlineData("battery_kw: {$modbus, holding: 5, type: u16}", "u16 cannot hold a negative power")]
    [InlineData("battery_mode: {$modbus, holding: 5, modes: {hold: stop}}", "takes numbers as modes")]
    [InlineData("battery_mode: {mqtt: a, modes: {hold: stop}}", "modes needs auto")]
    [InlineData("battery_mode: {entity: select.a, modes: {halt: a}}", "halt")]
    [InlineData("battery_mode: {entity: select.a, modes: {auto: a, charge: b}}", "battery_mode could send nothing")]
    [InlineData("battery_mode: {gpio: 17}, battery_kw: {entity: number.w}", "no mode that uses battery_kw")]
    public async Task Bad_keys_get_one_message(string outputs, string message)
    {
        await using var bench = new OutputBench($"outputs={{{outputs}}}");

        bench.Run("check").AssertRefused(message);
    }

    [Theory]
    [InlineData("battery=null", "battery_mode: {gpio: 17}", "battery_mode needs battery")]
    [InlineData("hot_water=null", "tank_c: {entity: number.c}", "tank_c needs hot_water")]
    [InlineData("home_assistant=null", "tank_c: {entity: number.c}", "does not say where Home Assistant is")]
    [InlineData("heat_pump.control=power", "sg_ready_2: {gpio: 17}", "no device can do control: power.*sg-ready")]
    [InlineData(
        "devices={profile: shelly-relay, $shelly, sg_ready: [0, 2]}",
        "battery_mode: {$shelly, profile: shelly-relay, relay: 2}",
        "battery_mode and shelly-relay both use"
    )]
    [InlineData(
        "devices={profile: kostal-plenticore, $modbus}",
        "battery_kw: {entity: number.w}",
        "would each get the whole battery's power"
    )]
    public async Task An_output_that_does_not_fit_the_site_is_refused(string set, string outputs, string message)
    {
        await using var bench = new OutputBench("sensors={house.room_c: {mqtt: room}}", set, $"outputs={{{outputs}}}");

        var outcome = bench.Run("check");

        Assert.Equal(2, outcome.ExitCode);
        Assert.Matches(message, outcome.Error);
    }

    [Theory]
    [InlineData("sg_ready_1: {entity: switch.a}, sg_ready_2: {gpio: 17}", "sg_ready_1")]
    [InlineData("sg_ready_1: {gpio: 17, invert: true}, sg_ready_2: {gpio: 18}", "sg_ready_1")]
    [InlineData("sg_ready_1: {gpio: 17}, sg_ready_2: {entity: switch.a}", null)]
    [InlineData("sg_ready_1: {$shelly, profile: shelly-relay, relay: 0}, offset_k: {entity: number.k}", null)]
    [InlineData("sg_ready_2: {gpio: 17}, battery_mode: {gpio: 18}", null)]
    [InlineData("sg_ready_2: {gpio: 17}, power_limit_kw: {entity: number.w}", "power_limit_kw")]
    public async Task A_check_warns_of_harm_that_would_outlast_Hems(string outputs, string? named)
    {
        await using var bench = new OutputBench("heat_pump.control=sg-ready", $"outputs={{{outputs}}}");

        var warning = SiteReview.Warnings(bench.Load()).SingleOrDefault(text => text.StartsWith("If Hems dies"));

        Assert.Equal(named, warning?.Split("stays in ")[1].Split(',')[0]);
    }

    [Theory]
    [InlineData("sg_ready_2: {gpio: 17}", "SgReady", Limiting.Stop)]
    [InlineData("sg_ready_1: {gpio: 18, sg_ready_version: 1.1}, sg_ready_2: {gpio: 17}", "SgReady", Limiting.Contact)]
    [InlineData("offset_k: {entity: number.k}, power_limit_kw: {entity: number.w}", "Offset", Limiting.Power)]
    [InlineData("flow_c: {entity: number.c}", "FlowTemperature", Limiting.Stop)]
    [InlineData("flow_c: {entity: number.c}, power_limit_kw: {entity: number.w}", "Power", Limiting.Power)]
    [InlineData("flow_c: {entity: number.c}, power_limit_kw: {$modbus, holding: 5}", "Power", Limiting.Power)]
    public async Task Outputs_give_the_heat_pump_its_abilities(string outputs, string control, Limiting limiting)
    {
        await using var bench = new OutputBench($"outputs={{{outputs}}}");
        var file = bench.Load();

        Assert.Contains(Enum.Parse<HeatPumpControl>(control), SteeringReview.PossibleControls(file.Live));
        Assert.Equal(limiting, new Abilities(file).Site.HeatPump.Limiting);
    }

    [Theory]
    [InlineData("battery_mode: {gpio: 17}", "LimitCharge Charge Discharge")]
    [InlineData("battery_mode: {entity: select.a}", "LimitCharge Charge Discharge")]
    [InlineData("battery_kw: {entity: number.w}", "Hold LimitCharge")]
    [InlineData("battery_mode: {entity: select.a}, battery_kw: {$modbus, holding: 5}", "")]
    [InlineData(
        "battery_mode: {entity: select.a, modes: {hold: a, charge: b}}, battery_kw: {entity: number.w}",
        "LimitCharge Discharge"
    )]
    public async Task Plans_count_only_on_the_modes_that_a_battery_can_be_given(string outputs, string lacks)
    {
        await using var bench = new OutputBench($"outputs={{{outputs}}}");

        Assert.Equal(lacks, string.Join(' ', new Abilities(bench.Load()).Site.Battery!.Lacks.Order()));
    }

    [Fact]
    public async Task A_check_shows_what_each_holds_and_writes_nothing()
    {
        await using var bench = new OutputBench(
            "heat_pump.control=offset",
            "outputs={sg_ready_1: {$shelly, profile: shelly-relay, relay: 0}, sg_ready_2: {gpio: 17}, "
                + "offset_k: {mqtt: unit/set, state: unit/state}, tank_c: {entity: number.f}, "
                + "battery_mode: {entity: select.a, modes: {auto: Own, charge: Boost}}, "
                + "power_limit_kw: {$modbus, holding: 5, scale: 0.1}, battery_kw: {http: \"$web/set?v={value}\"}}"
        );
        await bench.StartBrokerAsync();

        var outcome = bench.Run("check", "--devices");

        Assert.True(outcome.ExitCode == 0, outcome.Out + outcome.Error);
        Assert.All(
            [
                "sg_ready_1 +address http://[0-9.:]+/rpc/Switch.Set, holds off; hands off is off",
                "sg_ready_2 +GPIO 17, not read; hands off is off",
                "offset_k +topic unit/set, holds 40 K; hands off is what it held before",
                "tank_c +entity number.f, holds 40 °C",
                "battery_mode +entity select.a, holds another value; hands off is \"Own\"",
                "power_limit_kw +register 5 of .*, holds 4 kW",
                "battery_kw +address http://[0-9.:]+/set, not read; hands off is 0 kW",
            ],
            (string line) => Assert.Matches(line, outcome.Out)
        );
        Assert.Equal((0, 0, 0), (bench.Sent.Count, bench.Entities.Calls.Count, bench.Shelly.Writes));
    }

    [Fact]
    public async Task In_observe_mode_only_what_an_earlier_run_has_left_is_written()
    {
        await using var bench = new OutputBench(
            "outputs={power_limit_kw: {entity: number.w}, sg_ready_1: {entity: switch.a}, battery_mode: {entity: select.a}}"
        );
        bench.Open();
        await bench.ApplyAsync(Limited with { Battery = BatteryCommand.Auto });
        bench.Entities.Set("switch.a", "on");
        bench.Entities.Set("select.a", "Boost");
        bench.Sets.Add("control.mode=observe");
        bench.Open();

        Assert.Empty(await bench.ApplyAsync(Limited with { Battery = new(BatteryMode.Hold) }));

        Assert.Equal(
            ("500.0", "on", "Boost"),
            (bench.Holds("number.w"), bench.Holds("switch.a"), bench.Holds("select.a"))
        );
    }

    [Theory]
    [InlineData("entity: number.w", "number.w", "500.0")]
    [InlineData("$modbus, holding: 5", "register", "40")]
    [InlineData("http: \"$web/set?v={value}\", state: /state, state_field: unit.value", "web", "40")]
    [InlineData("http: \"$web/set?v={value}\", release: 9", "web", "9")]
    public async Task An_output_that_has_left_the_site_file_is_released(string target, string place, string released)
    {
        await using var bench = new OutputBench($"outputs={{power_limit_kw: {{{target}}}}}");
        bench.Open();
        await bench.ApplyAsync(Limited);
        bench.Kill();
        bench.Sets.Clear();
        Assert.NotEqual(released, bench.Holds(place));

        var outcome = bench.Run("release", "--state-dir", bench.StateFolder);

        Assert.True(outcome.ExitCode == 0, outcome.Out + outcome.Error);
        Assert.Equal(released, bench.Holds(place));
    }

    [Theory]
    [InlineData("state: unit/state", true, "40")]
    [InlineData("state: unit/state", false, "40")]
    [InlineData("release: 9", true, "9")]
    [InlineData("release: 9", false, "9")]
    public async Task A_release_runs_the_embedded_broker_for_a_topic(string keys, bool isStillNamed, string released)
    {
        await using var bench = new OutputBench($"outputs={{power_limit_kw: {{mqtt: unit/set, {keys}}}}}");
        await bench.StartBrokerAsync();
        bench.Open();
        await bench.ApplyAsync(Limited);
        Eventually.True(() => bench.Holds("topic") == "2", () => "The limit never came.");
        bench.Kill();
        await bench.StopBrokerAsync();
        bench.Sets.RemoveAll(_ => !isStillNamed);
        bench.Sets.Add($"mqtt={{port: $port, listen: 127.0.0.1, resident_password: {Recipe.Secret}}}");

        var release = Task.Run(() => bench.Run("release", "--state-dir", bench.StateFolder));
        await bench.ConnectDeviceAsync();
        var outcome = await release;

        Assert.True(outcome.ExitCode == 0, outcome.Out + outcome.Error);
        Eventually.True(() => bench.Holds("topic") == released, () => bench.Holds("topic")!);
    }

    [Theory]
    [InlineData($"http: \"$web/locked?key={Hidden}&v={{value}}\", state: \"/locked?key={Hidden}\"", "401|sign")]
    [InlineData($"http: \"$web/locked\", body: \"key={Hidden}&v={{value}}\", release: 9", "401|sign")]
    [InlineData($"http: \"$web/locked?v={{value}}\", release: 9, password: {Hidden}", "401|sign")]
    [InlineData($"http: \"$web/locked?v={{value}}\", release: 9, token: {Hidden}", "401|sign")]
    [InlineData($"http: \"$web/set?key={Hidden}\", release: 9", "no place for the value")]
    [InlineData($"http: \"ftp://127.0.0.1/set?key={Hidden}\", release: 9", "http")]
    [InlineData($"http: \"$web/set?v={{value}}\", state: \"state?key={Hidden}\"", "state")]
    [InlineData($"http: \"http://me:{Hidden}@127.0.0.1/{{value}}\", release: 9", "before an @")]
    public async Task No_message_shows_a_secret(string target, string message)
    {
        await using var bench = new OutputBench($"outputs={{power_limit_kw: {{{target}}}}}");
        var check = bench.Run("check", "--devices");
        var said = check.Out + check.Error;
        if (check.ExitCode != 2)
        {
            bench.Open();
            said += string.Concat(await bench.ApplyAsync(Limited));
        }

        Assert.Matches(message, said);
        Assert.DoesNotContain(Hidden, said);
    }
}
