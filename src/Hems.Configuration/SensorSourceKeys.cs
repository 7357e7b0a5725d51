using System.Globalization;
using Hems.Drivers.HomeAssistant;
using Hems.Drivers.Sensors;
using Hems.Files;
using NodaTime;

namespace Hems.Configuration;

/// <summary>Reads where a sensor's value comes from.</summary>
internal sealed class SensorSourceKeys(LiveSettings live, string folder)
{
    private const string UsualUsername = "admin";

    /// <returns>One for each kind of source, which is null unless the sensor names it.</returns>
    public Sensor?[] Read(string name, Section sensor) =>
        [Mqtt(name, sensor), Http(name, sensor), Entity(name, sensor), OneWire(name, sensor), I2c(name, sensor)];

    public DeviceSensor? Device(string name, Section part)
    {
        if (part.Text("device") is not { } deviceName)
        {
            return null;
        }

        var read = new DeviceSensor(name, deviceName);
        var device =
            live.Devices.FirstOrDefault(each => each.Name == deviceName)
            ?? throw part.Wrong(
                "device",
                Typed.Nearest(deviceName, live.Devices.Select(each => each.Name)) is { } nearest
                    ? $"the name of one of devices, such as {nearest}"
                    : "the name of one of devices, and there are none"
            );
        part.Check(
            device.Profile.Readings.ContainsKey(read.DeviceReading),
            "device",
            $"the profile of {deviceName} has no reading {read.DeviceReading}. Remove this part, or name another device."
        );
        return read;
    }

    private static string? Field(Section sensor)
    {
        var path = sensor.Text("field");
        return path is null || FieldPath.IsValid(path)
            ? path
            : throw sensor.Wrong(
                "field",
                $"a path of up to {FieldPath.MostCharacters} characters, such as ENERGY.Power.1 or SML.16.7.0"
            );
    }

    private static MqttSensor? Mqtt(string name, Section sensor)
    {
        var topic = SensorKeys.Topic(sensor);
        var field = Field(sensor);
        return topic is null ? null : new MqttSensor(name, topic) { Field = field };
    }

    private static OneWireSensor? OneWire(string name, Section sensor)
    {
        if (sensor.Text("one_wire") is not { } id)
        {
            return null;
        }

        var isId =
            Path.GetFileName(id.TrimEnd('/')) is [_, _, '-', .. var serial]
            && serial.Length == 12
            && serial.All(char.IsAsciiHexDigit);
        return isId
            ? new OneWireSensor(name, id)
            : throw sensor.Wrong("one_wire", "an id from /sys/bus/w1/devices, such as 28-0000075a1b2c");
    }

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

    private HttpSensor? Http(string name, Section sensor)
    {
        var server = HttpKeys.Read(sensor, folder);
        var seconds = sensor.Number("poll_seconds", 1, 3600);
        if (server is not var (address, access))
        {
            return null;
        }

        var read = new HttpSensor(name, address)
        {
            Access = access with { Username = access.Username ?? UsualUsername },
            Field = Field(sensor),
        };
        return seconds is null ? read : read with { Period = Duration.FromSeconds(seconds.Value) };
    }

    private EntitySensor? Entity(string name, Section sensor)
    {
        var entity = sensor.Text("entity");
        var attribute = sensor.Text("attribute");
        if (entity is null)
        {
            return null;
        }

        if (!HomeAssistantLink.IsEntityId(entity))
        {
            throw sensor.Wrong("entity", "an entity's id in Home Assistant, such as sensor.living_temperature");
        }

        sensor.Check(
            live.HomeAssistant is not null,
            "entity",
            "an entity needs home_assistant at the top of the site file. Add it, with url and token_file."
        );
        sensor.Check(
            attribute is null or { Length: > 0 and <= FieldPath.MostCharacters },
            "attribute",
            $"attribute must be a name of 1 to {FieldPath.MostCharacters} characters, such as current_temperature."
        );
        var read = new EntitySensor(name, entity) { HasOwnUnit = sensor.Has("unit") };
        return read with { Attribute = attribute ?? read.Attribute };
    }
}
