using Hems.Drivers;
using Hems.Drivers.Outputs;
using Hems.Drivers.Profiles;
using Hems.Files;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Configuration;

/// <summary>Reads where each part of the command is sent.</summary>
/// <param name="live">The rest of the site's wiring, with which no output may collide.</param>
internal sealed class OutputKeys(Site site, LiveSettings live, DeviceKeys devices)
{
    private const int LongestPayload = 256;
    private const int MostFieldDepth = 8;

    private static readonly string[] OfTopics = ["field", "retain"];
    private static readonly string[] OfRegisters = ["type", "word_order", "wears"];
    private static readonly string[] OfValues = ["scale", "on_value", "off_value", "release"];

    public List<SiteOutput> Read(Section outputs)
    {
        var (read, users) = (new List<SiteOutput>(), Taken());
        foreach (var (signal, lacking) in OutputSignals.Of(site, outputs.Has))
        {
            if (outputs.Child(signal.Name, output => One(signal, output)) is not { } found)
            {
                continue;
            }

            outputs.Check(lacking is null, signal.Name, $"{signal.Name} needs {lacking}. Add that, or remove it.");
            outputs.Check(
                users.TryAdd(found.Target, signal.Name),
                signal.Name,
                $"{signal.Name} and {users[found.Target]} both use {found.Target}. Give one of them another."
            );
            read.Add(found);
        }

        return read;
    }

    private static void Refuse(Section output, string place, params IEnumerable<string> keys)
    {
        var stray = keys.FirstOrDefault(output.Has);
        output.Check(stray is null, stray ?? "", $"{stray} means nothing for {place}. Remove it.");
    }

    private static string? Payload(Section output, string key) =>
        output.Text(key) is { Length: > LongestPayload }
            ? throw output.Wrong(key, $"up to {LongestPayload} characters")
            : output.Text(key);

    /// <summary>Unless it is inverted, a relay at rest is the safe state.</summary>
    private static BusOutput Relay(OutputSignal signal, Section output, int address)
    {
        var inverted = output.Flag("invert") ?? false;
        var on = signal.Kind == OutputKind.Permit == inverted ? 1 : 0;
        output.Check(signal.IsOnOff, "gpio", $"a relay cannot carry {signal.Name}. Use holding or mqtt.");
        Refuse(output, "a relay", [.. OfTopics, .. OfRegisters, .. OfValues]);
        return new BusOutput(signal, new Point(Table.Coil, address))
        {
            On = on,
            Off = 1 - on,
            Release = inverted ? 1 : 0,
        };
    }

    private static BusOutput Register(OutputSignal signal, Section output, Point point)
    {
        double? Value(string key) =>
            output.Text(key) is not { } text ? null
            : Typed.Number(text) is { } number && Math.Abs(number) <= 1e9 ? number
            : throw output.Wrong(key, key == "release" ? "a number or original" : "a number");
        var (on, off) = (Value("on_value") ?? 1, Value("off_value") ?? 0);
        Refuse(output, "a register", [.. OfTopics, "invert"]);
        return new BusOutput(signal, point)
        {
            On = on,
            Off = off,
            Release =
                output.Text("release") == "original"
                    ? null
                    : Value("release")
                        ?? signal.Kind switch
                        {
                            OutputKind.Switch => off,
                            OutputKind.Permit => on,
                            OutputKind.Power => 0,
                            _ => null,
                        },
        };
    }

    private Dictionary<string, string> Taken()
    {
        var relays = live.Devices.SelectMany(device =>
            device.SgReady.Select(relay =>
                (BusOutput.NameOf(device.Link, device.Unit ?? device.Profile.Unit, Table.Coil, relay), device.Name)
            )
        );
        var pins = live.Contacts.Where(contact => contact.OnGpio).Select(each => ($"GPIO {each.Address}", each.Name));
        return relays.Concat(pins).DistinctBy(user => user.Item1).ToDictionary();
    }

    private SiteOutput One(OutputSignal signal, Section output)
    {
        var (pin, link) = (output.Whole("gpio", 0, DeviceKeys.HighestPin), devices.LinkOf(output, 502, 9600));
        var (coil, holding) = (output.Whole("coil", 0, 65535), output.Whole("holding", 0, 65535));
        var (unit, topic) = (output.Whole("unit", 0, 255), SensorKeys.Topic(output));
        var (_, activeLow) = (output.Flag("invert"), output.Flag("active_low") ?? false);
        var (type, scale) = (output.Word<PointType>("type"), output.Number("scale", 1e-6, 1e6) ?? 1);
        var (order, function) = (
            output.Word("word_order", "high-first", "low-first"),
            output.Word("write_function", "6", "16")
        );
        var (wears, seconds) = (output.Flag("wears") ?? false, output.Number("repeat_seconds", 1, 86_400));
        var repeat = seconds is { } every ? Duration.FromSeconds(every) : default(Duration?);
        var published = Published(signal, output, topic ?? "", scale);
        output.Check(
            new object?[] { pin, coil, holding, topic }.Count(place => place is not null) == 1
                && link is null == (coil ?? holding) is null,
            "gpio",
            $"{signal.Name} needs one of gpio, mqtt, and modbus with a coil or a holding register, as in gpio: 17."
        );
        output.Check(
            !wears || repeat is null,
            "wears",
            "a register that wears must not be repeated. Remove one of the two."
        );
        Refuse(output, signal.Name, signal.IsOnOff ? ["scale"] : ["on_value", "off_value"]);
        Refuse(output, "anything but gpio", pin is null ? ["active_low"] : []);
        Refuse(output, "anything but modbus", link is null ? ["unit", "write_function"] : []);
        if (topic is not null)
        {
            CheckTopic(published, output);
            return published with { Repeat = repeat ?? published.Repeat };
        }

        var read = holding is { } address
            ? Register(signal, output, new Point(Table.Holding, address, type ?? PointType.U16, scale))
            : Relay(signal, output, pin ?? coil ?? 0);
        return read with
        {
            Link = link,
            Unit = unit ?? read.Unit,
            ActiveLow = activeLow,
            LowWordFirst = order == "low-first",
            AlwaysWritesMultiple = function == "16",
            Repeat = repeat,
            Wears = wears,
        };
    }

    private MqttOutput Published(OutputSignal signal, Section output, string topic, double scale)
    {
        var usual = new MqttOutput(signal, topic);
        var (on, off) = (Payload(output, "on_value") ?? usual.On, Payload(output, "off_value") ?? usual.Off);
        return usual with
        {
            On = on,
            Off = off,
            Release = Payload(output, "release")
                ?? signal.Kind switch
                {
                    OutputKind.Switch => off,
                    OutputKind.Permit => on,
                    OutputKind.Power => "0",
                    _ => null,
                },
            Field = Payload(output, "field"),
            Scale = scale,

            // The embedded broker ends with the service, so what it retains is never stale.
            Retain = output.Flag("retain") ?? live.Mqtt.Host is null,
        };
    }

    private void CheckTopic(MqttOutput read, Section output)
    {
        Refuse(output, "a topic", [.. OfRegisters, "invert"]);
        output.Check(
            !read.Topic.StartsWith($"hems/{site.Id}/", StringComparison.Ordinal),
            "mqtt",
            $"the topics under hems/{site.Id}/ are the service's own. Name the device's topic."
        );
        output.Check(
            read.Field?.Split('.') is not { } path || (path.Length <= MostFieldDepth && !path.Contains("")),
            "field",
            $"field must be up to {MostFieldDepth} names with dots between them, as in params.on."
        );
        output.Check(
            read.Release != "original" && (read.Release is not null || read.Name == "split_room_c"),
            "mqtt",
            $"a topic cannot be read back, so {read.Name} needs a value that is safe without Hems. "
                + $"Add it, as in release: {(read.Name == "heating_flow_c" ? 35 : 22)}."
        );
    }
}
