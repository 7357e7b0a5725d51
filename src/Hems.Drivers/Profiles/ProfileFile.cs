using System.Globalization;
using System.Text.Json;
using Hems.Files;
using Hems.Model.Control;
using NodaTime;

namespace Hems.Drivers.Profiles;

/// <summary>Reads device profiles. The format is described in docs/devices.md.</summary>
public static class ProfileFile
{
    private const string Extension = ".yaml";
    private const double Any = 1e9;

    public static IReadOnlyList<string> BuiltInNames { get; } =
    [.. typeof(ProfileFile).Assembly.GetManifestResourceNames().Select(name => name[..^Extension.Length]).Order()];

    public static Profile BuiltIn(string name)
    {
        using var reader = new StreamReader(typeof(ProfileFile).Assembly.GetManifestResourceStream(name + Extension)!);
        return Read(name, YamlText.Parse(reader.ReadToEnd(), line => $"{name}{Extension}:{line}"));
    }

    public static Profile Load(string path) => Read(Path.GetFileNameWithoutExtension(path), YamlText.Load(path));

    private static Profile Read(string name, YamlNode node) => Section.Read(node, "a profile", profile =>
        {
            var settings = profile.Child("settings", all =>
                all.Keys.Select(key => all.Child(key, s => Setting(key, s))).OfType<Setting>().ToList()
            ) ?? [];
            return new Profile(name, profile.Text("title") ?? name)
            {
                OnGpio = profile.Word("bus", "modbus", "gpio") == "gpio",
                Port = profile.Whole("port", 1, 65535) ?? 502,
                Unit = profile.Whole("unit", 0, 255) ?? 1,
                LowWordFirst = profile.Word("word_order", "high-first", "low-first") == "low-first",
                WordOrderRegister = profile.Whole("word_order_register", 0, 65535),
                AlwaysWritesMultiple = profile.Word("write_function", "6", "16") == "16",
                Readings = profile.Child("readings", Readings) ?? [],
                Settings = settings,
                Intents = profile.Child("intents", intents => Intents(intents, settings)) ?? [],
            };
        });

    private static Dictionary<string, Point> Readings(Section readings) =>
        ReadingNames
            .Plain.Select(name =>
                (
                    name,
                    Point: readings.Child(name, reading =>
                        Point(reading, Enum.GetValues<Table>()) with
                        {
                            Mask = reading.Whole("mask", 1, 65535),
                            Missing =
                            [
                                .. reading
                                    .Texts("missing")
                                    .Select(text =>
                                        Bits(text) ?? throw reading.Wrong("missing", "patterns such as 0x7FFF")
                                    ),
                            ],
                        }
                    )
                )
            )
            .Where(reading => reading.Point is not null)
            .ToDictionary(reading => reading.name, reading => reading.Point!);

    private static uint? Bits(string text) =>
        text.StartsWith("0x", StringComparison.Ordinal)
        && uint.TryParse(text[2..], NumberStyles.HexNumber, null, out var bits)
            ? bits
            : null;

    private static Point Point(Section point, Table[] tables)
    {
        var keys = tables.Select(table => table.ToString().ToLowerInvariant()).ToList();
        var places = tables
            .Zip(keys, (table, key) => (Table: table, Address: point.Whole(key, 0, 65535)))
            .Where(p => p.Address is not null)
            .ToList();
        var scale = point.Number("scale", -Any, Any) ?? 1;
        point.Check(places.Count == 1, keys[0], $"a point needs exactly one address: {string.Join(" or ", keys)}.");
        point.Check(scale != 0, "scale", "scale is 0; expected the value of one raw step.");
        var place = places.FirstOrDefault();
        return new Point(place.Table, place.Address ?? 0, point.Word<PointType>("type") ?? PointType.U16, scale);
    }

    private static Setting Setting(string name, Section setting)
    {
        var contact = setting.Whole("contact", 1, 2);
        var point = contact is null
            ? Point(setting, [Table.Holding, Table.Coil])
            : new Point(Table.Coil, contact.Value - 1);
        var (least, most) = (setting.Number("min", -Any, Any) ?? -Any, setting.Number("max", -Any, Any) ?? Any);
        setting.Check(least <= most, "min", "min is above max. Swap them.");
        var restore = setting.Text("release") == "original";
        return new Setting(name, point, least, most)
        {
            IsRelay = contact is not null,
            Restore = restore,
            Release = restore ? null : setting.Number("release", -Any, Any),
            Repeat = setting.Number("repeat_seconds", 1, 3600) is { } seconds ? Duration.FromSeconds(seconds) : null,
        };
    }

    private static Dictionary<Intent, IReadOnlyList<Assignment>> Intents(Section intents, List<Setting> settings) =>
        Enum.GetValues<Intent>()
            .Select(intent =>
                (
                    intent,
                    Writes: intents.Child(JsonNamingPolicy.KebabCaseLower.ConvertName($"{intent}"), writes =>
                        Writes(writes, settings)
                    )
                )
            )
            .Where(entry => entry.Writes is not null)
            .ToDictionary(entry => entry.intent, entry => (IReadOnlyList<Assignment>)entry.Writes!);

    /// <summary>
    /// Each is a number, or <c>value</c> or <c>-value</c> with an optional <c>+ number</c> or <c>- number</c>.
    /// </summary>
    private static List<Assignment> Writes(Section writes, List<Setting> settings)
    {
        Assignment Parse(Setting setting)
        {
            var parts = writes.Text(setting.Name)!.Replace(" ", "", StringComparison.Ordinal).Split("value");
            return parts switch
            {
                [var number] when Typed.Number(number) is { } constant => new(setting, 0, constant),
                ["" or "-", var rest] when (rest == "" ? 0 : Typed.Number(rest)) is { } offset => new(
                    setting,
                    parts[0] == "-" ? -1 : 1,
                    offset
                ),
                _ => throw writes.Wrong(setting.Name, "a number, value, -value or value - 4"),
            };
        }

        var order = writes.Keys.ToList();
        return
        [
            .. settings
                .Where(setting => writes.Has(setting.Name))
                .OrderBy(setting => order.IndexOf(setting.Name))
                .Select(Parse),
        ];
    }
}
