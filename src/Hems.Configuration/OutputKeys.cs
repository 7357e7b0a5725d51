using Hems.Drivers;
using Hems.Drivers.HomeAssistant;
using Hems.Drivers.Outputs;
using Hems.Drivers.Profiles;
using Hems.Files;
using Hems.Model;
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
    private static readonly string[] OfPoints =
    [
        "state_field",
        "method",
        "profile",
        "relay",
        "min",
        "max",
        "step",
        "modes",
        "sign",
        "sg_ready_version",
    ];

    private int batterySign = 1;

    public List<SiteOutput> Read(Section outputs)
    {
        var (read, users) = (new List<SiteOutput>(), Taken());
        foreach (var (signal, lacking) in OutputSignals.Of(site, outputs.Has).Concat(PlantOutputs.Of(site)))
        {
            if (outputs.Child(signal.Name, output => Any(signal, output)) is not { } found)
            {
                continue;
            }

            var identity = (found as PointOutput)?.Identity ?? found.Target;
            outputs.Check(lacking is null, signal.Name, $"{signal.Name} needs {lacking}. Add that, or remove it.");
            outputs.Check(
                users.TryAdd(identity, signal.Name),
                signal.Name,
                $"{signal.Name} and {users[identity]} both use {found.Target}. Give one of them another."
            );
            read.Add(found);
        }

        outputs.Check(
            batterySign != 0 || outputs.Has(PlantOutputs.BatteryMode),
            PlantOutputs.BatteryPower,
            "with sign: 0, only battery_mode tells charging from discharging. Add it, or remove sign."
        );
        List<PointOutput> points = [.. read.OfType<PointOutput>()];
        read = read.ConvertAll(output =>
            output is PointOutput point ? PlantIntents.Add(point, points, batterySign) : output
        );
        read.OfType<PointOutput>().ToList().ForEach(output => CheckBattery(outputs, output));
        return read;
    }

    /// <summary>Every one of the keys counts as known, so that the first is named for what it is.</summary>
    public static void Refuse(Section output, string place, params IEnumerable<string> keys)
    {
        var stray = keys.Where(output.Has).ToList().FirstOrDefault();
        output.Check(stray is null, stray ?? "", $"{stray} means nothing for {place}. Remove it.");
    }

    public static void CheckField(Section output, string? field) =>
        output.Check(
            field?.Split('.') is not { } path || (path.Length <= MostFieldDepth && !path.Contains("")),
            "field",
            $"field must be up to {MostFieldDepth} names with dots between them, as in params.on."
        );

    private static void CheckBattery(Section outputs, PointOutput output)
    {
        var type = output.Setting.Point.Type;
        outputs.Check(
            output is not { Name: PlantOutputs.BatteryMode, Writes.Count: 0 },
            output.Name,
            "battery_mode could send nothing. Add hold to its modes, or add battery_kw for a mode that needs a power."
        );
        outputs.Check(
            output is not { Name: PlantOutputs.BatteryPower, Writes.Count: 0 },
            output.Name,
            "battery_mode has no mode that uses battery_kw. Add charge to its modes, or remove one of the two."
        );
        outputs.Check(
            type is not (PointType.U16 or PointType.U32)
                || output.Name != PlantOutputs.BatteryPower
                || !output.Writes!.Values.Any(formula => formula.StartsWith('-')),
            output.Name,
            $"{Spelling.Word(type)} cannot hold a negative power. Use a signed type, or sign: 0 with battery_mode."
        );
    }

    /// <summary>The schema learns of a key when it is asked for, so every output is asked for all of them.</summary>
    private static void AskForAll(Section output)
    {
        Array.ForEach(["entity", "body", "state", "state_field", "field", "release"], key => output.Text(key));
        Array.ForEach(["on_value", "off_value", "profile"], key => output.Text(key));
        Array.ForEach(["min", "max"], key => output.Number(key, -1e9, 1e9));
        Array.ForEach(["retain", "invert"], key => output.Flag(key));
        output.Number("step", 1e-6, 1e9);
        output.Whole("relay", 0, 255);
        output.Whole("sign", -1, 1);
        output.Word("method", "GET", "POST", "PUT");
        output.Word("sg_ready_version", "1.0", "1.1");
        output.Child("modes", PointOutputKeys.ModeWords);
    }

    private static bool IsRelay(Section output) =>
        ((string[])["gpio", "coil", "profile", "on_value"]).Any(output.Has)
        || EntityKinds.Of(output.Text("entity") ?? "") == EntityKind.Switch;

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
                            OutputKind.Power => signal.SafeKw ?? 0,
                            _ => null,
                        },
        };
    }

    private Dictionary<string, string> Taken()
    {
        var relays = live
            .Devices.Where(device => device.Remote is null)
            .SelectMany(device =>
                device.SgReady.Select(relay =>
                    (BusOutput.NameOf(device.Link, device.Unit ?? device.Profile.Unit, Table.Coil, relay), device.Name)
                )
            );
        var pins = live.Contacts.Where(contact => contact.OnGpio).Select(each => ($"GPIO {each.Address}", each.Name));
        var remoteRelays = live
            .Devices.Where(device => device.Remote is not null)
            .SelectMany(device =>
                device
                    .Profile.Settings.Where(setting => setting.IsRelay)
                    .Select(relay => (PointOutput.IdentityOf(device, relay.Among(device.SgReady).Point), device.Name))
            );
        return relays.Concat(remoteRelays).Concat(pins).DistinctBy(user => user.Item1).ToDictionary();
    }

    private SiteOutput Any(OutputSignal signal, Section output)
    {
        if (signal.SafeKw is not null && IsRelay(output))
        {
            signal = OutputSignals.AsPermit(signal);
        }

        if (PlantOutputs.Has(signal.Name) || OutputTargetKeys.AreUsedIn(output))
        {
            AskForAll(output);
            batterySign = signal.Name == PlantOutputs.BatteryPower ? output.Whole("sign", -1, 1) ?? 1 : batterySign;
            CheckOwnTopic(output.Text("mqtt") ?? "", output);
            return new PointOutputKeys(signal, output).Read(new OutputTargetKeys(live, devices));
        }

        var read = One(signal, output);
        HttpKeys.Read(output, devices.Folder);
        AskForAll(output);
        Refuse(output, "a relay, a register, or a topic without state", OfPoints);
        return read;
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
            $"{signal.Name} needs one of gpio, mqtt, and modbus with a coil or a holding register, as in gpio: 17. "
                + "Or give it an entity, or an address as http."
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
            Release =
                Payload(output, "release")
                ?? signal.Kind switch
                {
                    OutputKind.Switch => off,
                    OutputKind.Permit => on,
                    OutputKind.Power => (usual with { Scale = scale }).Payload(signal.SafeKw ?? 0),
                    _ => null,
                },
            Field = Payload(output, "field"),
            Scale = scale,

            // The embedded broker ends with the service, so what it retains is never stale.
            Retain = output.Flag("retain") ?? live.Mqtt.Host is null,
        };
    }

    private void CheckOwnTopic(string topic, Section output) =>
        output.Check(
            !topic.StartsWith($"hems/{site.Id}/", StringComparison.Ordinal),
            "mqtt",
            $"the topics under hems/{site.Id}/ are the service's own. Name the device's topic."
        );

    private void CheckTopic(MqttOutput read, Section output)
    {
        Refuse(output, "a topic", [.. OfRegisters, "invert"]);
        CheckOwnTopic(read.Topic, output);
        CheckField(output, read.Field);
        output.Check(
            read.Release != "original" && (read.Release is not null || read.Name == "split_room_c"),
            "mqtt",
            $"a topic cannot be read back, so {read.Name} needs a value that is safe without Hems. "
                + $"Add it, as in release: {(read.Name == "heating_flow_c" ? 35 : 22)}."
        );
    }
}
