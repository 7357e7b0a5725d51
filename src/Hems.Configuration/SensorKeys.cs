using System.Globalization;
using Hems.Drivers.Sensors;
using Hems.Files;
using Hems.Model.Control;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Configuration;

internal static class SensorKeys
{
    private const double WiredMaxAgeMinutes = 5;

    private static readonly Dictionary<string, Unit> Temperatures = new()
    {
        ["C"] = new(1),
        ["°C"] = new(1),
        ["F"] = new(1 / 1.8, -32 / 1.8),
        ["°F"] = new(1 / 1.8, -32 / 1.8),
        ["K"] = new(1, -273.15),
    };

    private static readonly Dictionary<string, Unit> Powers = new() { ["kW"] = new(1), ["W"] = new(0.001) };
    private static readonly Dictionary<string, Unit> Shares = new()
    {
        ["share"] = new(1),
        ["percent"] = new(0.01),
        ["%"] = new(0.01),
    };

    private static readonly Dictionary<string, Unit> Percentages = new()
    {
        ["share"] = new(100),
        ["percent"] = new(1),
        ["%"] = new(1),
    };

    private static readonly Dictionary<string, Unit> Speeds = new() { ["m/s"] = new(1), ["km/h"] = new(1 / 3.6) };

    public static List<Sensor> Read(Section sensors, Site site) =>
        [.. ReadingNames.Of(site).Select(name => sensors.Child(name, sensor => One(name, sensor))).OfType<Sensor>()];

    public static Sensor One(string name, Section sensor)
    {
        var sources = new Sensor?[] { Mqtt(name, sensor), OneWire(name, sensor), I2c(name, sensor) }
            .OfType<Sensor>()
            .ToList();
        sensor.Check(
            sources.Count == 1,
            "mqtt",
            $"{name} needs one of mqtt, one_wire and i2c, as in mqtt: zigbee2mqtt/living."
        );
        var read = sources.FirstOrDefault() ?? new MqttSensor(name, "");
        var units =
            name.EndsWith("_c", StringComparison.Ordinal) ? Temperatures
            : name.EndsWith("_kw", StringComparison.Ordinal) ? Powers
            : name.EndsWith("_m_s", StringComparison.Ordinal) ? Speeds
            : name.EndsWith("_pct", StringComparison.Ordinal) ? Percentages
            : Shares;
        sensor.Check(
            read is MqttSensor || units == Temperatures,
            "one_wire",
            $"a thermometer cannot give {name}. Use mqtt."
        );
        var unit = read is MqttSensor && sensor.Word("unit", units.Keys) is { } word ? units[word] : new Unit(1);
        var sign = sensor.Whole("sign", -1, 1) ?? 1;
        sensor.Check(sign != 0, "sign", "sign is 0; expected 1, or -1 to reverse it.");
        var usualMinutes = read is MqttSensor ? read.MaxAge.TotalMinutes : WiredMaxAgeMinutes;
        return read with
        {
            Scale = unit.Scale * sign * (sensor.Number("scale", -1e6, 1e6) ?? 1),
            Offset = unit.Offset + (units == Temperatures ? sensor.Number("offset_k", -20, 20) ?? 0 : 0),
            MaxAge = Duration.FromMinutes(sensor.Number("max_age_minutes", 0.01, 10_080) ?? usualMinutes),
        };
    }

    public static string? Topic(Section section)
    {
        var topic = section.Text("mqtt");
        var plain =
            topic is null || (topic.Length is > 0 and <= 512 && !topic.Any(c => c is '+' or '#' || char.IsControl(c)));
        section.Check(plain, "mqtt", "mqtt must be one topic of up to 512 characters. Remove any + and #.");
        return topic;
    }

    private static MqttSensor? Mqtt(string name, Section sensor)
    {
        var (topic, field) = (Topic(sensor), sensor.Text("field"));
        return topic is null ? null : new MqttSensor(name, topic) { Field = field };
    }

    private static OneWireSensor? OneWire(string name, Section sensor) =>
        sensor.Text("one_wire") is not { } id ? null
        : Path.GetFileName(id.TrimEnd('/')) is [_, _, '-', .. var serial]
        && serial.Length == 12
        && serial.All(char.IsAsciiHexDigit)
            ? new OneWireSensor(name, id)
        : throw sensor.Wrong("one_wire", "an id from /sys/bus/w1/devices, such as 28-0000075a1b2c");

    private static I2cSensor? I2c(string name, Section sensor)
    {
        var (chip, bus, text) = (sensor.Word<I2cChip>("i2c"), sensor.Whole("bus", 0, 99), sensor.Text("address"));
        if (chip is null)
        {
            return null;
        }

        var read = new I2cSensor(name, chip.Value);
        var address = read.Address;
        var understood =
            text is null
            || (
                text.StartsWith("0x", StringComparison.OrdinalIgnoreCase)
                    ? int.TryParse(text[2..], NumberStyles.HexNumber, null, out address)
                    : int.TryParse(text, out address)
            );
        return understood && address is >= 0x08 and <= 0x77
            ? read with
            {
                Bus = bus ?? read.Bus,
                Address = address,
            }
            : throw sensor.Wrong("address", "one from 0x08 to 0x77");
    }

    private readonly record struct Unit(double Scale, double Offset = 0);
}
