using System.Text.Json.Nodes;
using Hems.Model;
using Hems.Model.Loads;

namespace Hems.Mqtt;

/// <summary>Home Assistant's entities for one car or appliance, beside the power and charge that every asset has.</summary>
internal sealed class LoadEntities(Discovery device, ILoad load)
{
    private readonly string outlook = $"value_json.loads['{load.Name}'].outlook";

    public IEnumerable<(string Key, JsonObject Entity)> All() =>
        (load.ConnectedName is { } plug ? OfPlugged(plug) : OfSwitched())
            .Concat(Common())
            .Select(each => ($"load_{Discovery.Safe(load.Name)}_{each.Key}", each.Entity));

    private (string Key, JsonObject Entity)[] Common() =>
        [
            ("starts_at", Time("starts at", "starts_at")),
            ("ready_at", Time("ready at", "ready_at")),
            ("late", Flag("late", $"{{{{ 'ON' if {outlook} and {outlook}.late else 'OFF' }}}}", "problem")),
            (
                "kwh",
                device.Sensor(
                    $"{load.Label.English} energy",
                    "energy",
                    Discovery.Rounded($"value_json['{load.Name}.energy_kwh']", 3),
                    "energy",
                    "kWh"
                )
            ),
        ];

    private (string Key, JsonObject Entity)[] OfPlugged(string plug)
    {
        var mode = device.Settable("select", $"{load.Label.English} mode", $"car/{load.Name}/mode");
        mode["options"] = new JsonArray([.. Enum.GetValues<CarMode>().Select(each => (JsonNode)Spelling.Word(each))]);
        var connected = Discovery.Reading(plug);
        return
        [
            ("mode", mode),
            ("target_soc", Amount("target charge", "target-soc", "%", factor: 100, most: 100)),
            ("target_kwh", Amount("target energy", "target-kwh", "kWh", factor: 1, most: 300)),
            ("target_by", device.Text($"{load.Label.English} target by", $"car/{load.Name}/target-by")),
            (
                "plug",
                Flag("plug", $"{{{{ None if {connected} is none else 'ON' if {connected} else 'OFF' }}}}", "plug")
            ),
        ];
    }

    private (string Key, JsonObject Entity)[] OfSwitched()
    {
        var path = $"load/{load.Name}/run";
        var by = device.Text($"{load.Label.English} run by", path);
        by["value_template"] = "{{ value if value in ('now', 'off') else value_json.by }}";
        by["command_template"] =
            "{{ 'off' if not value | trim else value if value in ('now', 'off') else {'by': value} | tojson }}";
        var now = device.Settable("switch", $"{load.Label.English} run now", path);
        now["value_template"] = "{{ 'now' if value == 'now' else 'off' }}";
        now["payload_on"] = "now";
        now["payload_off"] = "off";
        return [("run_by", by), ("run_now", now)];
    }

    /// <summary>A number cannot be off, so 0 stands for that.</summary>
    private JsonObject Amount(string name, string part, string unit, int factor, int most)
    {
        var number = device.Settable("number", $"{load.Label.English} {name}", $"car/{load.Name}/{part}");
        number["value_template"] = $"{{{{ 0 if value == 'off' else (value | float * {factor}) | round(1) }}}}";
        number["command_template"] = $"{{{{ 'off' if value | float == 0 else value | float / {factor} }}}}";
        number["min"] = 0;
        number["max"] = most;
        number["unit_of_measurement"] = unit;
        return number;
    }

    private JsonObject Time(string name, string field) =>
        device.Sensor(
            $"{load.Label.English} {name}",
            "state",
            $"{{{{ {outlook}.{field} if {outlook} else None }}}}",
            "timestamp"
        );

    private JsonObject Flag(string name, string template, string kind)
    {
        var sensor = device.Sensor($"{load.Label.English} {name}", "state", template, kind);
        sensor["platform"] = "binary_sensor";
        return sensor;
    }
}
