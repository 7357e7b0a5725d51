using System.IO.Ports;
using System.Text.Json;
using Hems.Drivers.Http;
using Hems.Drivers.Modbus;
using Hems.Files;
using Hems.Model;
using Hems.Model.Control;
using NodaTime;

namespace Hems.Drivers.Profiles;

/// <summary>Reads device profiles. The format is described in docs/profiles.md.</summary>
public static class ProfileFile
{
    public const string Extension = ".yaml";

    /// <summary>The canonical readings, a charger's, and the battery's and the inverter's rated power.</summary>
    private static readonly string[] ReadingKeys =
    [
        .. ReadingNames.Plain,
        .. ChargerProfiles.Readings,
        "max_kw",
        "inverter_kw",
    ];

    /// <summary>In the order of <see cref="Parity"/>.</summary>
    private static readonly string[] Parities = ["none", "odd", "even"];

    public static IReadOnlyList<string> BuiltInNames { get; } =
    [.. typeof(ProfileFile).Assembly.GetManifestResourceNames().Select(name => name[..^Extension.Length]).Order()];

    public static Profile BuiltIn(string name) => Read(name, BuiltInText(name));

    public static Profile Load(string path) => Read(Path.GetFileNameWithoutExtension(path), YamlText.Load(path));

    internal static YamlNode BuiltInText(string name)
    {
        using var reader = new StreamReader(typeof(ProfileFile).Assembly.GetManifestResourceStream(name + Extension)!);
        return YamlText.Parse(reader.ReadToEnd(), line => $"{name}{Extension}:{line}");
    }

    /// <param name="given">Values for its parameters, in place of its own.</param>
    internal static Profile Read(string name, YamlNode text, IReadOnlyDictionary<string, YamlNode>? given = null) =>
        Section.Read(ProfileParameters.Fill(text, given), "a profile", profile => Read(name, profile));

    private static Profile Read(string name, Section profile)
    {
        TimeSpan Seconds(string key, double least, double usual) =>
            TimeSpan.FromSeconds(profile.Number(key, least, 20) ?? usual);
        var bus = profile.Word("bus", "modbus", "gpio", "http", "mqtt", "home-assistant", "p1", "ocpp", "eebus");
        var transport = Enum.GetValues<Transport>()
            .Cast<Transport?>()
            .FirstOrDefault(each => Spelling.Word(each!.Value) == bus);
        var keys = new PointKeys(transport, [.. Names(profile, "readings"), .. Names(profile, "states")]);
        var readings = profile.Child("readings", section => Points(section, ReadingKeys, keys)) ?? [];
        var states = profile.Child("states", section => States(section, keys)) ?? [];
        var settings = profile.Child("settings", section => Settings(section, keys)) ?? [];
        var unused = Names(profile, "settings").Except(settings.Select(setting => setting.Name)).ToList();
        readings = readings.Concat(states).DistinctBy(reading => reading.Key).ToDictionary();
        profile.Has(ProfileParameters.Key);
        var read = new Profile(name, profile.Text("title") ?? name)
        {
            Setup = profile.Text("setup") ?? "",
            Abandoned = profile.Text("abandoned") ?? "",
            Unconfirmed = profile.Text("unconfirmed") ?? "",
            Stays = profile.Words<LastingState>("stays"),
            OnGpio = bus == "gpio",
            Transport = transport,
            Parity = (Parity)Array.IndexOf(Parities, profile.Word("parity", Parities) ?? Parities[0]),
            SignIn = profile.Child("sign_in", SignIn) ?? new(),
            Offline = profile.Child("offline", Offline) is { } gone ? (gone.Target, gone.Body!) : null,
            MaxAge = profile.Number("max_age_seconds", 1, 86_400) is { } age ? Duration.FromSeconds(age) : null,
            WritesTogether = profile.Flag("writes_together") ?? false,
            WritePause = Duration.FromSeconds(profile.Number("write_pause_seconds", 0, 10) ?? 0),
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
            Intents = profile.Child("intents", intents => Intents(intents, settings, unused, readings.Keys)) ?? [],
        };
        CheckCharger(read, profile);
        return read.WithCurrentsRoundedDown();
    }

    private static void CheckCharger(Profile read, Section profile)
    {
        var intents = read.Intents;
        profile.Check(
            !intents.Keys.Any(intent => intent.IsForCar()) || read.Current() is not null,
            "intents",
            "a charger needs car-charge, with value as the current of one setting. Add it."
        );
        profile.Check(
            intents.ContainsKey(Intent.CarOnePhase) == intents.ContainsKey(Intent.CarThreePhases),
            "intents",
            "car-one-phase and car-three-phases come together. Add the other one."
        );
        profile.Check(
            !read.PausesCar() || read.FallsBack() || read.Stays.Contains(LastingState.Car),
            "intents",
            "this charger's pause would outlast Hems. Add stays: [car], or car-failsafe, or expires_seconds to its current."
        );
        profile.Check(
            read.Transport != Transport.Ocpp || read.Current()?.Setting.Expires is not null,
            "bus",
            "a profile on ocpp needs car-charge with a current that expires. Use the built-in one."
        );
    }

    private static List<string> Names(Section profile, string key) => [.. profile.KeysOf(key)];

    private static HttpAccess SignIn(Section signIn) =>
        new()
        {
            Username = signIn.Name("username"),
            TokenHeader = signIn.Name("token_header"),
            SendsBasicAtOnce = signIn.Flag("basic_at_once") ?? false,
        };

    private static Request Offline(Section offline) =>
        new(
            RemoteKeys.Topic(offline, "topic") ?? offline.Missing("topic", "", "LWT"),
            offline.Text("payload") ?? offline.Missing("payload", "", "offline")
        );

    private static Dictionary<string, IReadOnlyList<Point>> Points(
        Section section,
        IEnumerable<string> names,
        PointKeys keys
    ) =>
        names
            .Where(section.Has)
            .Select(name => (name, Points: section.Children(name, keys.Reading).OfType<Point>().ToList()))
            .Where(reading => reading.Points.Count > 0)
            .ToDictionary(reading => reading.name, IReadOnlyList<Point> (reading) => reading.Points);

    private static Dictionary<string, IReadOnlyList<Point>> States(Section states, PointKeys keys)
    {
        var taken = states.Keys.FirstOrDefault(name =>
            ReadingKeys.Contains(name) || name is "value" or Setting.Original
        );
        states.Check(taken is null, taken ?? "", $"the name {taken} has a meaning of its own. Rename that state.");
        return Points(states, states.Keys, keys);
    }

    private static List<Setting> Settings(Section settings, PointKeys keys) =>
        [
            .. settings
                .Keys.Select(name => settings.Child(name, setting => SettingKeys.Read(name, setting, keys)!))
                .OfType<Setting>(),
        ];

    /// <param name="unused">The names of settings that a parameter has switched off.</param>
    private static Dictionary<Intent, IReadOnlyList<Assignment>> Intents(
        Section intents,
        List<Setting> settings,
        List<string> unused,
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
            unused.ForEach(name => writes.Has(name));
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
