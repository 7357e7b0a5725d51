using System.Text.Json.Nodes;
using Hems.Drivers;
using Hems.Drivers.HomeAssistant;
using Hems.Drivers.Modbus;
using Hems.Drivers.Outputs;
using Hems.Drivers.Profiles;
using Hems.Drivers.Remote;
using Hems.Files;

namespace Hems.Configuration;

/// <summary>Reads where an output goes, as a device and a point in it.</summary>
internal sealed class OutputTargetKeys(LiveSettings live, DeviceKeys devices)
{
    private static readonly string[] OfRegisters = ["holding", "type", "word_order"];
    private static readonly string[] OfModbus = ["modbus", "unit", "coil", "write_function", .. OfRegisters];
    private static readonly string[] OfText = ["field", "body", "state", "state_field"];
    private static readonly string[] OfHttp = ["method", "profile", "relay"];

    private static readonly Profile Plain = new("outputs", "Outputs") { Pacing = new Pacing(TimeSpan.FromSeconds(3)) };

    /// <summary>Whether it goes to an entity or an address, or to a topic that needs more than a bare message.</summary>
    public static bool AreUsedIn(Section output) => ((string[])["entity", "http", "state", "body"]).Any(output.Has);

    /// <param name="unit">Ours, for an entity that tells its own. Null for on and off, or a word.</param>
    /// <returns>With the setting of a relay's profile, if the output names one.</returns>
    public (DeviceSettings Place, Point Point, Setting? Relay) Read(string name, Section output, string? unit)
    {
        var http = HttpKeys.Read(output, devices.Folder);
        var (entity, topic) = (RemoteKeys.Entity(output, "entity"), SensorKeys.Topic(output));
        var scale = output.Number("scale", 1e-6, 1e6);
        var (place, point) = Wired(output, scale ?? 1);
        output.Check(
            new object?[] { point, entity, topic, http }.Count(target => target is not null) == 1,
            "gpio",
            $"{name} needs one of entity, http, mqtt, gpio, and modbus with a coil or a holding register."
        );
        if (entity is not null)
        {
            OutputKeys.Refuse(output, "an entity", [.. OfModbus, .. OfText, .. OfHttp, "retain"]);
            return Entity(output, entity, unit, scale);
        }

        if (http is var (address, access))
        {
            OutputKeys.Refuse(output, "an address", [.. OfModbus, "retain"]);
            var web = Remote(Transport.Http, address.GetLeftPart(UriPartial.Authority)) with { Access = access };
            return output.Has("profile") ? Relay(name, output, web) : (web, Web(output, address, scale), null);
        }

        if (topic is not null)
        {
            OutputKeys.Refuse(output, "a topic", [.. OfModbus, .. OfHttp]);
            return (Remote(Transport.Mqtt, ""), Topic(output, topic, scale), null);
        }

        OutputKeys.Refuse(output, "a relay or register", [.. OfText, .. OfHttp, "retain"]);
        return (place, point ?? new Point(Table.Holding, 0), null);
    }

    private static DeviceSettings Remote(Transport transport, string place) =>
        new("", Plain with { Transport = transport }) { Remote = new RemoteAddress(transport, place) };

    private static Point AsPoint(RemotePoint remote, double? scale) =>
        new(Table.Holding, 0, PointType.F32, scale ?? 1) { Remote = remote };

    /// <summary>The body as it is given, or the value in a JSON object under <c>field</c>.</summary>
    private static string? Body(Section output)
    {
        var (body, field) = (RemoteKeys.Text(output, "body"), RemoteKeys.Text(output, "field"));
        output.Check(body is null || field is null, "body", "body and field are both set. Keep one.");
        OutputKeys.CheckField(output, field);
        return body
            ?? field
                ?.Split('.')
                .Reverse()
                .Aggregate(RemotePoint.Value, (inner, key) => $"{{{JsonValue.Create(key).ToJsonString()}:{inner}}}");
    }

    private static string? StateField(Section output)
    {
        output.Check(
            output.Has("state") || !output.Has("state_field"),
            "state_field",
            "state_field says where the value is in the state. Add state, or remove it."
        );
        return RemoteKeys.Field(output, "state_field") ?? (output.Has("state") ? output.Text("field") : null);
    }

    private static Point Web(Section output, Uri address, double? scale)
    {
        OutputKeys.Refuse(output, "an address without a profile", "relay");
        var target = address.PathAndQuery.Replace("%7Bvalue%7D", RemotePoint.Value, StringComparison.Ordinal);
        var body = Body(output);
        output.Check(
            $"{target}{body}".Contains(RemotePoint.Value, StringComparison.Ordinal),
            "http",
            "the request has no place for the value. Put {value} into the address or the body, or add field."
        );
        var remote = new RemotePoint(RemoteKeys.Path(output, "state"), StateField(output))
        {
            Write = new Request(target, body, output.Word("method", "GET", "POST", "PUT")),
        };
        return AsPoint(remote, scale);
    }

    private static Point Topic(Section output, string topic, double? scale)
    {
        var remote = new RemotePoint(RemoteKeys.Topic(output, "state"), StateField(output))
        {
            Write = new Request(topic, Body(output) ?? RemotePoint.Value),
            Retain = output.Flag("retain") ?? false,
        };
        output.Check(
            remote.Write.Body!.Contains(RemotePoint.Value, StringComparison.Ordinal),
            "body",
            "body has no place for the value. Put {value} into it."
        );
        output.Check(
            remote.Source != topic,
            "state",
            "state is the topic that Hems writes, which tells nothing of the device. Name the one on which it reports."
        );
        return AsPoint(remote, scale);
    }

    private (DeviceSettings, Point, Setting?) Entity(Section output, string entity, string? unit, double? scale)
    {
        var kind = EntityKinds.Of(entity) ?? throw output.Wrong("entity", EntityKinds.Settable);
        output.Check(live.HomeAssistant is not null, "entity", DeviceKeys.NoHomeAssistant);
        output.Check(
            unit is null || kind is EntityKind.Number || (unit != "kW" && EntityKinds.HasTemperature(entity)),
            "entity",
            $"{entity} cannot carry a value in {unit}. Name a number entity{(unit == "kW" ? "" : " or a thermostat")}."
        );
        var hasTemperature = unit is not null && EntityKinds.HasTemperature(entity);
        var remote = new RemotePoint(entity, hasTemperature ? "temperature" : null)
        {
            OurUnit = scale is null || hasTemperature ? unit : null,
        };
        return (Remote(Transport.HomeAssistant, ""), AsPoint(remote, scale), null);
    }

    /// <summary>The profile brings the requests, the sign-in and the timer.</summary>
    private (DeviceSettings, Point, Setting?) Relay(string name, Section output, DeviceSettings web)
    {
        OutputKeys.Refuse(
            output,
            "a relay's profile",
            [.. OfText, "method", "on_value", "off_value", "release", "repeat_seconds"]
        );
        var profile = devices.Profiles.Read(devices.Profiles.NameIn(output)!, output, battery: null);
        var index = name == PlantOutputs.FirstContact ? 0 : 1;
        var contact = profile.Settings.FirstOrDefault(setting => setting.IsRelay && setting.Point.Address == index);
        if (contact is null || profile.Transport != Transport.Http)
        {
            throw output.Wrong("profile", "that of relays on HTTP, such as shelly-relay");
        }

        var relay = output.Whole("relay", 0, 255) ?? output.Missing("relay", 0, "0");
        var setting = contact.Among([relay, relay]) with { Name = name, IsContact = PlantOutputs.IsContact(name) };
        var place = web with
        {
            Profile = web.Profile with { Pacing = profile.Pacing },
            Access = DeviceKeys.AccessFor(profile, web.Access),
        };
        return (place, setting.Point, setting);
    }

    private (DeviceSettings Place, Point? Point) Wired(Section output, double scale)
    {
        var (pin, link) = (output.Whole("gpio", 0, DeviceKeys.HighestPin), devices.LinkOf(output, 502, 9600));
        var (coil, holding) = (output.Whole("coil", 0, 65535), output.Whole("holding", 0, 65535));
        var type = output.Word<PointType>("type");
        var profile = Plain with
        {
            OnGpio = pin is not null,
            LowWordFirst = output.Word("word_order", "high-first", "low-first") == "low-first",
            AlwaysWritesMultiple = output.Word("write_function", "6", "16") == "16",
        };
        var place = new DeviceSettings("", profile)
        {
            Link = link,
            Unit = output.Whole("unit", 0, 255) ?? 1,
            ActiveLow = output.Flag("active_low") ?? false,
        };
        OutputKeys.Refuse(output, "anything but gpio", pin is null ? ["active_low"] : []);
        OutputKeys.Refuse(output, "a relay", (pin ?? coil) is null ? [] : OfRegisters);
        OutputKeys.Refuse(output, "a pin", pin is null ? [] : OfModbus);
        var point = (pin ?? coil, holding) switch
        {
            _ when pin is null && link is null => null,
            ({ } relay, _) => new Point(Table.Coil, relay),
            (_, { } register) => new Point(Table.Holding, register, type ?? PointType.S16, scale),
            _ => null,
        };
        return (place, point);
    }
}
