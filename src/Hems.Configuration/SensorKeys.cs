using Hems.Drivers.Sensors;
using Hems.Files;
using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Configuration;

/// <summary>Reads sensors: how they combine, and how a value is converted and ages.</summary>
/// <param name="live">The devices and Home Assistant, which sensors may name.</param>
/// <param name="folder">The site file's, from which relative paths count.</param>
internal sealed class SensorKeys(LiveSettings live, string folder)
{
    private static readonly Duration WiredMaxAge = Duration.FromMinutes(5);
    private static readonly Duration LeastHttpMaxAge = Duration.FromSeconds(30);

    private readonly SensorSourceKeys sources = new(live, folder);

    public static string? Topic(Section section)
    {
        var topic = section.Text("mqtt");
        var plain =
            topic is null || (topic.Length is > 0 and <= 512 && !topic.Any(c => c is '+' or '#' || char.IsControl(c)));
        section.Check(plain, "mqtt", "mqtt must be one topic of up to 512 characters. Remove any + and #.");
        return topic;
    }

    /// <summary>The sensor, and after it its parts.</summary>
    public static IEnumerable<Sensor> WithParts(Sensor sensor) =>
        sensor is CombinedSensor combined ? [sensor, .. combined.Parts] : [sensor];

    public List<Sensor> Read(Section sensors, Site site) =>
        [
            .. ReadingNames
                .Of(site)
                .Select(name => sensors.Child(name, sensor => One(name, sensor)))
                .OfType<Sensor>()
                .SelectMany(WithParts),
        ];

    public Sensor One(string name, Section sensor)
    {
        List<Sensor?> found =
        [
            .. sources.Read(name, sensor),
            .. Enum.GetValues<Combination>().Select(kind => Combined(name, sensor, kind)),
        ];
        return Adjusted(sensor, OnlyOne(name, sensor, found, "mean, min and sum"));
    }

    private static Sensor OnlyOne(string name, Section sensor, List<Sensor?> found, string further)
    {
        sensor.Check(
            found.OfType<Sensor>().Count() == 1,
            "mqtt",
            $"{name} needs one of mqtt, http, entity, one_wire, i2c, {further}, as in mqtt: zigbee2mqtt/living."
        );
        return found.OfType<Sensor>().FirstOrDefault() ?? new MqttSensor(name, "");
    }

    private static Sensor Adjusted(Section sensor, Sensor read)
    {
        var isTemperature = Sensor.UnitOf(read.Reading) == "°C";
        sensor.Check(
            read is not WiredSensor || isTemperature,
            "one_wire",
            $"a thermometer cannot give {read.Reading}. Use mqtt, http or entity."
        );
        var units = SensorUnits.Of(read.Reading);
        var unit = read is not WiredSensor && sensor.Word("unit", units.Keys) is { } word ? units[word] : new(1);
        var sign = sensor.Whole("sign", -1, 1) ?? 1;
        sensor.Check(sign != 0, "sign", "sign is 0; expected 1, or -1 to reverse it.");
        RefuseStrayKeys(sensor, read);
        return read with
        {
            Scale = unit.Scale * sign * (sensor.Number("scale", -1e6, 1e6) ?? 1),
            Offset = unit.Offset + (isTemperature ? sensor.Number("offset_k", -20, 20) ?? 0 : 0),
            MaxAge = MaxAge(sensor, read),
            SizeFactor = sensor.SizeFactor,
        };
    }

    private static void RefuseStrayKeys(Section sensor, Sensor read)
    {
        void Refuse(string key, bool isStray, string why) =>
            sensor.Check(!isStray || !sensor.Has(key), key, $"{key} {why}. Remove it here.");

        var isIndirect = read is CombinedSensor or DeviceSensor;
        Refuse("unit", isIndirect, "is only for a sensor with a source of its own");
        Refuse("max_age_minutes", isIndirect, "is only for a sensor with a source of its own");
        Refuse("field", isIndirect || read is EntitySensor, "is only for mqtt and http, and an entity has attribute");
        Refuse("attribute", read is not EntitySensor, "is only for an entity, and mqtt and http have field");
        Refuse("poll_seconds", read is not HttpSensor, "is only for http");
    }

    private static Duration MaxAge(Section sensor, Sensor read)
    {
        if (sensor.Number("max_age_minutes", 0.01, 10_080) is not { } minutes)
        {
            return read switch
            {
                WiredSensor => WiredMaxAge,
                HttpSensor http => Duration.Max(LeastHttpMaxAge, http.Period * 3),
                EntitySensor => Duration.MaxValue,
                _ => read.MaxAge,
            };
        }

        var maxAge = Duration.FromMinutes(minutes);
        sensor.Check(
            read is not HttpSensor polled || maxAge > polled.Period,
            "max_age_minutes",
            "max_age_minutes ends before the next request. Raise it, or lower poll_seconds."
        );
        return maxAge;
    }

    private CombinedSensor? Combined(string name, Section sensor, Combination kind)
    {
        var key = Spelling.Word(kind);
        var parts = sensor.Children(key, part => Part(name, part));
        if (!sensor.Has(key))
        {
            return null;
        }

        sensor.Check(
            parts.Count is > 0 and <= CombinedSensor.MostParts,
            key,
            $"{key} has {parts.Count} parts; expected 1 to {CombinedSensor.MostParts}, as in [{{mqtt: a}}, {{mqtt: b}}]."
        );
        return new CombinedSensor(name, kind, parts);
    }

    private Sensor Part(string name, Section part)
    {
        var combinations = Enum.GetValues<Combination>().Select(kind => Spelling.Word(kind));
        if (combinations.Intersect(part.Keys).FirstOrDefault() is { } key)
        {
            throw new InputException(part.WhereIs(key), $"a part cannot be a {key} itself. List its parts in its place.");
        }

        return Adjusted(part, OnlyOne(name, part, [.. sources.Read(name, part), sources.Device(name, part)], "device"));
    }
}
