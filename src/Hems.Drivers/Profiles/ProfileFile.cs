using System.Text.Json;
using Hems.Drivers.Modbus;
using Hems.Files;
using Hems.Model.Control;

namespace Hems.Drivers.Profiles;

/// <summary>Reads device profiles. The format is described in docs/profiles.md.</summary>
public static class ProfileFile
{
    public const string Extension = ".yaml";

    /// <summary>The canonical readings, and the battery's and the inverter's rated power for formulas.</summary>
    private static readonly string[] ReadingKeys = [.. ReadingNames.Plain, "max_kw", "inverter_kw"];

    public static IReadOnlyList<string> BuiltInNames { get; } =
    [.. typeof(ProfileFile).Assembly.GetManifestResourceNames().Select(name => name[..^Extension.Length]).Order()];

    public static Profile BuiltIn(string name)
    {
        using var reader = new StreamReader(typeof(ProfileFile).Assembly.GetManifestResourceStream(name + Extension)!);
        var node = YamlText.Parse(reader.ReadToEnd(), line => $"{name}{Extension}:{line}");
        return Section.Read(node, "a profile", profile => Read(name, profile));
    }

    public static Profile Load(string path) =>
        Section.Read(YamlText.Load(path), "a profile", profile =>
            Read(Path.GetFileNameWithoutExtension(path), profile)
        );

    private static Profile Read(string name, Section profile)
    {
        TimeSpan Seconds(string key, double least, double usual) =>
            TimeSpan.FromSeconds(profile.Number(key, least, 20) ?? usual);
        var readings = profile.Child("readings", Readings) ?? [];
        var settings = profile.Child("settings", Settings) ?? [];
        return new Profile(name, profile.Text("title") ?? name)
        {
            Setup = profile.Text("setup") ?? "",
            Abandoned = profile.Text("abandoned") ?? "",
            OnGpio = profile.Word("bus", "modbus", "gpio") == "gpio",
            Port = profile.Whole("port", 1, 65535) ?? 502,
            Baud = profile.Whole("baud", 300, 921_600) ?? 9600,
            Unit = profile.Whole("unit", 0, 255) ?? 1,
            Pacing = new Pacing(
                Seconds("timeout_seconds", 0.1, 3),
                Seconds("pause_seconds", 0, 0),
                Seconds("settle_seconds", 0, 0)
            ),
            LowWordFirst = profile.Word("word_order", "high-first", "low-first") == "low-first",
            WordOrderRegister = profile.Whole("word_order_register", 0, 65535),
            AlwaysWritesMultiple = profile.Word("write_function", "6", "16") == "16",
            Readings = readings,
            Settings = settings,
            Intents = profile.Child("intents", intents => Intents(intents, settings, readings.Keys)) ?? [],
        };
    }

    private static Dictionary<string, IReadOnlyList<Point>> Readings(Section readings) =>
        ReadingKeys.Where(readings.Has).ToDictionary(name => name, name => readings.Children(name, PointKeys.Reading));

    private static List<Setting> Settings(Section settings) =>
        [
            .. settings
                .Keys.Select(name => settings.Child(name, setting => PointKeys.Setting(name, setting)))
                .OfType<Setting>(),
        ];

    private static Dictionary<Intent, IReadOnlyList<Assignment>> Intents(
        Section intents,
        List<Setting> settings,
        IReadOnlyCollection<string> readings
    )
    {
        static string Key(Intent intent) => JsonNamingPolicy.KebabCaseLower.ConvertName($"{intent}");
        IReadOnlyList<Assignment> Writes(Section writes)
        {
            Assignment Parse(Setting setting) =>
                new(
                    setting,
                    Formula.Parse(writes.Text(setting.Name)!, readings)
                        ?? throw writes.Wrong(setting.Name, "a sum of numbers, readings and value")
                );
            var order = writes.Keys.ToList();
            return
            [
                .. settings
                    .Where(setting => writes.Has(setting.Name))
                    .OrderBy(setting => order.IndexOf(setting.Name))
                    .Select(Parse),
            ];
        }

        return Enum.GetValues<Intent>()
            .Where(intent => intents.Has(Key(intent)))
            .ToDictionary(intent => intent, intent => intents.Child(Key(intent), Writes)!);
    }
}
