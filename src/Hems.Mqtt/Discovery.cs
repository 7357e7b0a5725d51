using System.Text;
using System.Text.Json.Nodes;
using Hems.Model;
using Hems.Model.Buildings;
using Hems.Model.Electricity;
using Hems.Model.Sites;
using Hems.Storage.History;

namespace Hems.Mqtt;

/// <summary>The site as one Home Assistant device.</summary>
/// <param name="prefix">Home Assistant's discovery prefix.</param>
internal sealed class Discovery(Site site, string prefix)
{
    private readonly string id = $"hems_{Safe(site.Id)}";

    public string Topic => $"{prefix}/device/{id}/config";

    /// <summary>Where Home Assistant says that it has started.</summary>
    public string BirthTopic => $"{prefix}/status";

    /// <summary>
    /// Among several, a zone is a device of its own, so that its residents can be told of that alone.
    /// </summary>
    public string TopicOf(Zone zone) => $"{prefix}/device/{id}/{Safe(zone.Name)}/config";

    public IEnumerable<(string Topic, byte[] Payload)> Messages() =>
        [
            (Topic, Device(id, $"Hems {site.Label.English}", [.. Controls(), .. Sensors(), .. Meters(), .. OfLoads()])),
            .. site
                .Zones.Where(_ => site.Zones.Count > 1)
                .Select(zone =>
                    (
                        TopicOf(zone),
                        Device(
                            $"{id}_{Safe(zone.Name)}",
                            $"Hems {site.Label.English} {zone.Label.English}",
                            OfFlat(zone)
                        )
                    )
                ),
        ];

    /// <summary>Ids may hold only ASCII letters, digits, - and _.</summary>
    public static string Safe(string name) =>
        string.Concat(name.Select(c => char.IsAscii(c) ? $"{c}" : $"_{(int)c:x}"));

    private static JsonObject Entity(string platform, string name) =>
        new() { ["platform"] = platform, ["name"] = name };

    /// <summary>Null is rendered as None, which Home Assistant shows as unknown.</summary>
    public static string Rounded(string value, int decimals, int factor = 1) =>
        $"{{{{ None if {value} is none else ({value} * {factor}) | round({decimals}) }}}}";

    public static string Reading(string name) => $"value_json.readings['{name}']";

    public string Under(string topic) => $"hems/{site.Id}/{topic}";

    /// <summary>A longer state makes Home Assistant show the entity as unknown.</summary>
    private static string Short(string text) => $"{{{{ ({text})[:255] }}}}";

    /// <summary>The same refusal again is an update too, so that an automation hears of it.</summary>
    private JsonObject Refusal(string topic)
    {
        var sensor = Sensor("Last refusal", topic, Short("value_json.reason"));
        sensor["force_update"] = true;
        return sensor;
    }

    private byte[] Device(string deviceId, string name, IEnumerable<(string, JsonObject)> entities)
    {
        var components = new JsonObject();
        foreach (var (key, component) in entities)
        {
            component["unique_id"] = $"{deviceId}_{key}";
            components[key] = component;
        }

        var version = typeof(Discovery).Assembly.GetName().Version?.ToString(3);
        var device = new JsonObject
        {
            ["device"] = new JsonObject
            {
                ["identifiers"] = new JsonArray(deviceId),
                ["name"] = name,
                ["manufacturer"] = "Hems",
                ["sw_version"] = version,
            },
            ["origin"] = new JsonObject { ["name"] = "Hems", ["sw_version"] = version },
            ["availability_topic"] = Under("status"),
            ["qos"] = 1,
            ["components"] = components,
        };
        return Encoding.UTF8.GetBytes(device.ToJsonString());
    }

    private IEnumerable<(string, JsonObject)> OfFlat(Zone zone)
    {
        var (climate, state) = (
            new ClimateEntities(this, site).Thermostat(zone, $"zone/{zone.Name}/away"),
            $"zone/{zone.Name}/state"
        );
        climate["name"] = null;
        (climate["current_temperature_topic"], climate["current_temperature_template"]) = (
            Under(state),
            Rounded("value_json.room_c", 1)
        );
        return
        [
            ("climate", climate),
            ("away", Text("Away until", $"zone/{zone.Name}/away")),
            ("heat_w", Sensor("Heat", state, Rounded("value_json.heat_kw", 0, 1000), "power", "W")),
            ("explanation", Sensor("Explanation", state, Short("value_json.explanation.en"))),
            ("refusal", Refusal($"zone/{zone.Name}/error")),
        ];
    }

    private IEnumerable<(string, JsonObject)> OfLoads() =>
        site.Loads.SelectMany(load => new LoadEntities(this, load).All());

    private IEnumerable<(string, JsonObject)> Controls()
    {
        if (site.Zones is [var zone])
        {
            yield return ($"zone_{Safe(zone.Name)}", new ClimateEntities(this, site).Thermostat(zone, "away"));
        }

        if (site.HotWater is { } tank)
        {
            yield return ("hot_water", new ClimateEntities(this, site).WaterHeater(tank));
        }

        var objective = Settable("select", "Objective", "objective");
        objective["options"] = new JsonArray([
            .. Enum.GetValues<Objective>().Select(each => (JsonNode)Spelling.Word(each)),
        ]);
        yield return ("objective", objective);
        yield return ("pause", Text("Paused until", "pause"));
        if (site.HasHeating)
        {
            yield return ("away", Text("Away until", "away"));
            yield return ("quiet_hours", Text("Quiet hours", "quiet-hours"));
        }
    }

    public JsonObject Settable(string platform, string name, string path)
    {
        var entity = Entity(platform, name);
        (entity["state_topic"], entity["command_topic"]) = (Under(path), Under($"{path}/set"));
        return entity;
    }

    /// <summary>It shows times as they are entered, in the site's zone. Clearing it sends <c>off</c>.</summary>
    public JsonObject Text(string name, string path)
    {
        var text = Settable("text", name, path);
        text["state_topic"] = Under(EntityTopics.Local(path) ?? path);
        text["command_template"] = "{{ value | trim or 'off' }}";
        return text;
    }

    public JsonObject Sensor(string name, string topic, string template, string? kind = null, string? unit = null)
    {
        var sensor = Entity("sensor", name);
        (sensor["state_topic"], sensor["value_template"]) = (Under(topic), template);
        if (kind is not null)
        {
            sensor["device_class"] = kind;
        }

        if (unit is not null)
        {
            (sensor["unit_of_measurement"], sensor["state_class"]) = (
                unit,
                kind == "energy" ? "total_increasing" : "measurement"
            );
        }

        return sensor;
    }

    private IEnumerable<(string, JsonObject)> Sensors()
    {
        if (site.HasHeating)
        {
            yield return ("next_run", Sensor("Next planned run", "state", "{{ value_json.next_run }}", "timestamp"));
        }

        yield return ("explanation", Sensor("Explanation", "state", Short("value_json.explanation.en")));
        yield return ("mode", Sensor("Mode", "state", "{{ value_json.mode }}"));
        yield return ("reason", Sensor("Reason", "state", "{{ value_json.reason }}"));
        yield return ("refusal", Refusal("error"));
        yield return (
            "price",
            Sensor("Price", "state", Rounded("value_json.import_price", 4), unit: $"{site.Currency}/kWh")
        );
        if (site.Battery is not null)
        {
            yield return ("soc", Sensor("Battery", "state", Rounded(Reading("soc"), 0, 100), "battery", "%"));

            // The energy dashboard takes discharging as positive.
            var discharging = Rounded(Reading("battery_kw"), 0, -1000);
            yield return (
                "battery_discharging_w",
                Sensor("Battery discharging power", "state", discharging, "power", "W")
            );
        }

        (bool Has, string Reading, string Name)[] stores =
        [
            (site.Buffer is not null, "buffer_c", "Buffer"),
            (site.ColdStore is not null, "cold_store_c", "Cold store"),
        ];
        foreach (var (_, reading, name) in stores.Where(store => store.Has))
        {
            yield return (reading, Sensor(name, "state", Rounded(Reading(reading), 1), "temperature", "°C"));
        }

        foreach (var asset in site.NamedAssets)
        {
            var (key, name) = ($"asset_{Safe(asset.Name)}", asset.Label.English);
            yield return (
                $"{key}_w",
                Sensor($"{name} power", "state", Rounded(Reading(asset.PowerName), 0, 1000), "power", "W")
            );
            if (asset.SocName is { } soc && asset.Key != Battery.FirstKey)
            {
                yield return ($"{key}_soc", Sensor(name, "state", Rounded(Reading(soc), 0, 100), "battery", "%"));
            }
        }

        var alarm = Sensor("Alarm", "alarms", "{{ 'ON' if value_json else 'OFF' }}", "problem");
        alarm["platform"] = "binary_sensor";
        yield return ("alarm", alarm);
        yield return (
            "alarm_text",
            Sensor("Alarm text", "alarms", Short("value_json | map(attribute='message.en') | join(' ') or 'No alarm'"))
        );
    }

    private IEnumerable<(string, JsonObject)> Meters()
    {
        var (pv, battery) = (site.Pv.Count > 0, site.Battery is not null);
        (bool Has, string Key, string Name)[] powers =
        [
            (true, "grid", "Grid"),
            (site.HasHeating, "heat_pump", "Heat pump"),
            (pv, "pv", "PV"),
            (battery, "battery", "Battery charging"),
        ];
        (bool Has, Figure Figure, string Name)[] energies =
        [
            (true, Figure.ImportKwh, "Grid import"),
            (pv, Figure.ExportKwh, "Grid export"),
            (site.HasHeating, Figure.HeatPumpKwh, "Heat pump"),
            (pv, Figure.PvKwh, "PV"),
            (battery, Figure.ChargeKwh, "Battery charge"),
            (battery, Figure.DischargeKwh, "Battery discharge"),
        ];
        return
        [
            .. powers
                .Where(power => power.Has)
                .Select(power =>
                    (
                        $"{power.Key}_w",
                        Sensor(
                            $"{power.Name} power",
                            "state",
                            Rounded(Reading($"{power.Key}_kw"), 0, 1000),
                            "power",
                            "W"
                        )
                    )
                ),
            .. energies
                .Where(energy => energy.Has)
                .Select(energy =>
                    (
                        HistoryRow.NameOf(energy.Figure),
                        Sensor(
                            $"{energy.Name} energy",
                            "energy",
                            Rounded($"value_json.{HistoryRow.NameOf(energy.Figure)}", 3),
                            "energy",
                            "kWh"
                        )
                    )
                ),
        ];
    }
}
