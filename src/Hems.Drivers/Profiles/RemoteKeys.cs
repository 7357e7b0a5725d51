using Hems.Drivers.HomeAssistant;
using Hems.Files;

namespace Hems.Drivers.Profiles;

/// <summary>Reads the place of a point that is not on Modbus.</summary>
internal static class RemoteKeys
{
    public const int LongestText = 512;

    private const int MostWords = 64;

    public static RemotePoint Reading(Section point, Transport transport)
    {
        var read = Place(point, transport);
        point.Check(read.Source is not null, "", $"a point needs {SourceKey(transport)}. Add it.");
        return WithTemperature(read, transport, "current_temperature");
    }

    public static RemotePoint Setting(Section setting, Transport transport)
    {
        if (transport == Transport.HomeAssistant)
        {
            var entity = Place(setting, transport);
            setting.Check(
                EntityKinds.Of(entity.Source ?? "") is not null,
                "entity",
                $"a setting needs {EntityKinds.Settable}."
            );
            return WithTemperature(entity, transport, "temperature");
        }

        var read = Place(setting, transport);
        var target = Target(setting, "write", transport) ?? setting.Missing("write", "", "\"/set?to={value}\"");
        var method = transport == Transport.Http ? setting.Word("method", "GET", "POST", "PUT") : null;
        var body = Text(setting, "body") ?? (transport == Transport.Mqtt ? RemotePoint.Value : null);
        setting.Check(transport != Transport.P1, "write", "a P1 port takes no writes. Remove the settings.");
        return read with
        {
            Write = new Request(target, body, method),
            WriteOff = Target(setting, "write_off", transport) is { } off ? new Request(off, body, method) : null,
        };
    }

    public static string? Topic(Section section, string key) =>
        Text(section, key) is not { } topic || (topic.Length > 0 && !topic.AsSpan().ContainsAny('+', '#'))
            ? section.Text(key)
            : throw section.Wrong(key, "one topic, without + or #");

    public static string? Entity(Section section, string key) =>
        section.Text(key) is not { } id || HomeAssistantLink.IsEntityId(id)
            ? section.Text(key)
            : throw section.Wrong(key, "an entity's id, such as switch.sg_ready_1");

    public static string? Field(Section section, string key) =>
        section.Text(key) is not { } path || FieldPath.IsValid(path)
            ? section.Text(key)
            : throw section.Wrong(key, "a path such as ENERGY.Power.1");

    /// <summary>The message leaves the text out, since it may hold a password.</summary>
    public static string? Text(Section section, string key)
    {
        var text = section.Text(key);
        section.Check(
            text is null || (text.Length <= LongestText && !text.Any(char.IsControl)),
            key,
            $"{key} must be one line of up to {LongestText} characters."
        );
        return text;
    }

    /// <summary>It can never lead to another server.</summary>
    public static string? Path(Section section, string key)
    {
        var path = Text(section, key);
        section.Check(
            path is null or "/" or ['/', not ('/' or '\\'), ..],
            key,
            $"{key} must be a path on the device, which starts with one /."
        );
        return path;
    }

    /// <summary>A thermostat's state is its mode, which only a point with words can mean.</summary>
    private static RemotePoint WithTemperature(RemotePoint point, Transport transport, string attribute) =>
        transport == Transport.HomeAssistant && point.Words is null && EntityKinds.HasTemperature(point.Source ?? "")
            ? point with
            {
                Field = point.Field ?? attribute,
            }
            : point;

    private static string SourceKey(Transport transport) => transport == Transport.HomeAssistant ? "entity" : "read";

    private static string? Target(Section section, string key, Transport transport) =>
        transport == Transport.Http ? Path(section, key) : Topic(section, key);

    private static RemotePoint Place(Section point, Transport transport)
    {
        var place = transport switch
        {
            Transport.HomeAssistant => new RemotePoint(Entity(point, "entity"), Text(point, "attribute"))
            {
                OurUnit = point.Word("in", "°C", "K", "kW", "share", "%", "m/s"),
            },
            Transport.P1 => new RemotePoint(Text(point, "read")),
            _ => new RemotePoint(Target(point, "read", transport), Field(point, "field"))
            {
                OtherField = Field(point, "or_field"),
            },
        };
        return place with
        {
            Ask =
                transport == Transport.Mqtt && Topic(point, "ask") is { } ask
                    ? new Request(ask, Text(point, "ask_body") ?? "")
                    : null,
            Words = point.Child("words", Words),
            FirstCharacter = point.Flag("first_character") ?? false,
        };
    }

    private static string?[] Words(Section words)
    {
        var byNumber = Enumerable.Range(0, MostWords).Select(number => Text(words, $"{number}")).ToList();
        return [.. byNumber.Take(byNumber.FindLastIndex(word => word is not null) + 1)];
    }
}
