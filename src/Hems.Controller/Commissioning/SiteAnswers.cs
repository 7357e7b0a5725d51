using System.Text.Json;
using Hems.Files;
using Hems.Model;
using Hems.Model.Costs;
using Hems.Model.Loads;

namespace Hems.Controller.Commissioning;

/// <summary>
/// The answers that a site file stands for, also one that was written or changed by hand. What no key shows, such as
/// the building's age, is kept in comments at its end.
/// </summary>
internal sealed class SiteAnswers
{
    private const string Heading = "# What set-up was told, for its next visit:";
    private const string Prefix = "# answer ";

    /// <summary>The answers that are the value of one key.</summary>
    private static readonly (string Question, string Path)[] Keys =
    [
        ("id", "site id"),
        ("label", "site label"),
        ("room-label", "zones label"),
        ("latitude", "site latitude"),
        ("longitude", "site longitude"),
        ("time-zone", "site time_zone"),
        ("heat-pump-kw", "heat_pump max_heat_kw"),
        ("source", "heat_pump source"),
        ("cop", "heat_pump rated cop"),
        ("backup-heater-kw", "heat_pump backup_heater_kw"),
        ("buffer-l", "buffer volume_l"),
        ("household-kwh", "household annual_kwh"),
        ("battery-kwh", "battery capacity_kwh"),
        ("battery-charge-kw", "battery max_charge_kw"),
        ("battery-discharge-kw", "battery max_discharge_kw"),
        ("hybrid-inverter-kw", "battery hybrid_inverter_kw"),
        ("second-battery-kwh", "batteries capacity_kwh"),
        ("car-max-kw", "cars max_kw"),
        ("car-min-kw", "cars min_kw"),
        ("radiators-max-c", "zones radiators max_c"),
        ("price-per-kwh", "tariff import price_per_kwh"),
        ("energy-per-kwh", "tariff import price_per_kwh"),
        ("fee-per-kwh", "tariff import fees price_per_kwh"),
        ("tibber-token", "forecast prices token_file"),
        ("bidding-zone", "forecast prices zone"),
        ("octopus-region", "forecast prices region"),
        (EebusQuestions.ControlBox, "eebus control_box_ski"),
        ("mqtt-host", "mqtt host"),
        ("mqtt-port", "mqtt port"),
        ("mqtt-username", "mqtt username"),
        ("mqtt-password", "mqtt password_file"),
        ("home-assistant-url", "home_assistant url"),
        ("home-assistant-token", "home_assistant token_file"),
    ];

    /// <summary>The same, with what it means that the key is left out.</summary>
    private static readonly (string Question, string Path, string Absent)[] KeysWithDefaults =
    [
        ("mode", "control mode", "mpc"),
        ("control", "heat_pump control", "power"),
        ("tank-l", "hot_water volume_l", "0"),
        ("surcharge-per-kwh", "tariff import surcharge_per_kwh", "0"),
        ("levies-per-kwh", "tariff import surcharge_per_kwh", "0"),
        ("vat", "tariff import vat", "0"),
        ("feed-in-per-kwh", "tariff export price_per_kwh", "0"),
    ];

    /// <summary>While these are at their default, they go on following the other answers.</summary>
    private static readonly string[] Following = ["control", "household-kwh"];

    private readonly YamlNode root;
    private readonly Answers a;

    /// <summary>The questions that the keys have answered.</summary>
    private readonly HashSet<string> read = [];

    private SiteAnswers(YamlNode root, Answers answers)
    {
        this.root = root;
        a = answers;
        Array.ForEach(Keys, key => Set(key.Question, At(root, key.Path)));
        Array.ForEach(KeysWithDefaults, key => Set(key.Question, At(root, key.Path) ?? key.Absent));
        ReadZones();
        ReadEquipment();
        ReadTariff();
        ReadDevices();
        ReadSensors();
        ReadPage();
        ReadTargets();
        foreach (var name in Following.Where(name => a.Find(name) == a.UsualFor(name)))
        {
            a.Given.Remove(name);
        }
    }

    /// <param name="answers">Empty ones, which this fills.</param>
    public static Answers Read(string text, YamlNode root, Answers answers)
    {
        foreach (var line in text.Split('\n').Where(line => line.StartsWith(Prefix, StringComparison.Ordinal)))
        {
            if (
                line[Prefix.Length..].Split(": ", 2) is [var name, var value]
                && Questions.Find(name)?.TakeStored(Unquoted(value)) is { } answer
            )
            {
                answers.Given[name] = answer;
            }
        }

        return new SiteAnswers(root, answers).a;
    }

    public static string WithoutNotes(string text) =>
        string.Join(
                '\n',
                text.Split('\n').Where(line => line != Heading && !line.StartsWith(Prefix, StringComparison.Ordinal))
            )
            .TrimEnd('\n') + "\n";

    /// <summary>The comments that keep those of the answers which the file's keys do not give back.</summary>
    public static string Notes(YamlNode root, Answers answers)
    {
        var shown = new SiteAnswers(root, answers.Copy()).read;
        var lines = Questions
            .OnPage.Where(question => answers.Given.ContainsKey(question.Name) && !shown.Contains(question.Name))
            .Select(question => $"{Prefix}{question.Name}: {YamlSpan.Scalar(answers.Given[question.Name])}\n")
            .ToList();
        return lines is [] ? "" : $"{Heading}\n{string.Concat(lines)}";
    }

    private static string Unquoted(string text)
    {
        try
        {
            return text.StartsWith('"') ? $"{JsonElement.Parse(text)}" : text;
        }
        catch (JsonException)
        {
            return "";
        }
    }

    /// <summary>Of a list on the way, the first item counts.</summary>
    private static YamlNode? Node(YamlNode? from, string path) =>
        path.Split(' ')
            .Aggregate(
                from,
                (node, key) =>
                    Items(node).FirstOrDefault()?.Keys?.GetValueOrDefault(key) is { IsNull: false } child ? child : null
            );

    private static string? At(YamlNode? from, string path) => Node(from, path)?.Text;

    private static List<YamlNode> Items(YamlNode? node) =>
        node is null ? [] : [.. node.Items?.Where(item => !item.IsNull) ?? [node]];

    private static string YesOrNo(bool holds) => holds ? "yes" : "no";

    private static (string Key, string Text)? SourceOf(YamlNode? sensor) =>
        ((string[])["mqtt", "http", "one_wire", "entity"])
            .Where(key => At(sensor, key) is not null)
            .Select(key => ((string, string)?)(key, At(sensor, key)!))
            .FirstOrDefault();

    /// <summary>A number stands even outside the question's range, since the file may hold more than set-up asks for.</summary>
    private void Set(string name, string? text)
    {
        var question = Questions.Named(name);
        read.Add(name);
        a.Given.Remove(name);
        if (text is not null && (question.TakeStored(text) ?? Typed.Number(text)?.ToString(null, null)) is { } answer)
        {
            a.Given[name] = answer;
        }
    }

    /// <summary>A word that the question does not offer stands too, so that no default takes its place.</summary>
    private void Keep(string name, string? text)
    {
        Set(name, text);
        _ = text is not null && a.Given.TryAdd(name, text);
    }

    private void ReadZones()
    {
        var zones = Items(Node(root, "zones"));
        Set("heat-pump", zones is [] ? "no" : null);
        if (zones is [])
        {
            return;
        }

        double Sum(IEnumerable<YamlNode> some, string path) =>
            Math.Round(some.Sum(zone => Typed.Number(At(zone, path)) ?? 0), 2);
        double AreaOf(YamlNode zone) =>
            Typed.Number(At(zone, "slab_area_m2"))
            ?? Math.Max(10, Math.Round(Sum([zone], "room_capacity_kwh_k") / Envelope.RoomKwhPerM2K(a)));
        if (!a.Has("floor-area-m2"))
        {
            a.Given["floor-area-m2"] = $"{zones.Sum(AreaOf)}";
            a.Given["built"] = "loss";
            a.Given["loss-w-k"] = $"{Sum(zones, "loss_w_k")}";
        }

        if (Node(zones[0], "radiators") is not null)
        {
            a.Given["heating"] = "radiators";
        }
        else if (a.Is("heating", "radiators"))
        {
            a.Given.Remove("heating");
        }

        var names = zones.ConvertAll(zone => At(zone, "name") ?? "");
        if (zones is [var only])
        {
            a.Names["house"] = names[0];
            Set("flats", null);
            Set("radiators-kw", At(only, "radiators rated_kw"));
        }
        else if (!Flat.Of(a).Select(flat => flat.Name).SequenceEqual(names))
        {
            var flats = zones.Zip(
                names,
                (zone, name) =>
                    new Flat(
                        name,
                        AreaOf(zone),
                        Typed.Number(At(zone, "windows azimuth_deg")),
                        SourceOf(Node(root, $"sensors {name}.room_c"))?.Text,
                        At(root, $"outputs {name}.valve gpio") ?? At(root, $"outputs {name}.valve mqtt")
                    )
            );
            a.Given["flats"] = string.Join('\n', flats);
        }
    }

    private void ReadEquipment()
    {
        var arrays = Items(Node(root, "pv"));
        foreach (var (index, roof) in EquipmentQuestions.Roofs.Index())
        {
            var array = arrays.ElementAtOrDefault(index);
            Set($"{roof}-kw", At(array, "peak_kw"));
            Set($"{roof}-tilt-deg", At(array, "tilt_deg"));
            Set($"{roof}-azimuth-deg", At(array, "azimuth_deg"));
        }

        Set("grid-charging", YesOrNo(Typed.Flag(At(root, "battery grid_charging") ?? "") == true));
        a.Names["second"] = At(root, "batteries name") ?? "second";
        a.Names["car"] = At(root, "cars name") ?? "car";
        Set(
            "car-kwh",
            At(root, "cars capacity_kwh") ?? (Node(root, "cars") is null ? null : $"{new Car("").CapacityKwh}")
        );
    }

    private void ReadTariff()
    {
        var isSpot = Typed.Flag(At(root, "tariff import spot") ?? "") == true;
        var provider = At(root, "forecast prices provider");
        var isTibber = isSpot && provider == "tibber";
        Keep("currency", At(root, "site currency") ?? Money.Euro.Code);
        Keep("price-provider", provider == "tibber" ? null : provider);
        Set("energy", isTibber ? "tibber" : isSpot ? "spot" : "fixed");
        if (!TariffQuestions.IsModule3(a) || Node(root, "tariff import fees") is null)
        {
            Set("tariff", a.Find("energy"));
        }
    }

    private void ReadDevices()
    {
        var devices = Items(Node(root, "devices"));
        string NameOf(YamlNode device) => At(device, "name") ?? At(device, "profile") ?? "";
        var second = At(root, "batteries device");
        foreach (var role in DeviceQuestions.Roles)
        {
            var device = devices.Find(each =>
                DeviceQuestions.Named(At(each, "profile")) is { } profile
                && DeviceQuestions.Serves(profile, role)
                && (NameOf(each) == second) == (role == DeviceQuestions.SecondInverter)
            );
            Set(role, At(device, "profile"));
            Set(
                DeviceQuestions.AddressQuestion(a, role),
                device is null ? null : At(device, DeviceQuestions.AddressKey(DeviceQuestions.ProfileOf(a, role)!))
            );
            Set($"{role}-unit", At(device, "unit"));
            Set($"{role}-password", At(device, "password_file"));
            Set($"{role}-token", At(device, "token_file"));
            Set(
                $"{role}-may-stay",
                Items(Node(device, "may_stay"))
                    .Exists(state => state.Text == Spelling.Word(DeviceQuestions.LastingStateOf(role)))
                    ? "yes"
                    : null
            );
            if (device is not null)
            {
                a.Names[role] = NameOf(device);
            }
        }

        Set("eebus", YesOrNo(Node(root, "eebus") is not null));
        var isAnonymous = Typed.Flag(At(root, "ocpp anonymous") ?? "") == true;
        Set("ocpp-password", At(root, "ocpp password_file") ?? (isAnonymous ? Question.None : null));

        string? Relays(YamlNode? device) =>
            device is null ? null : string.Join(',', Items(Node(device, "sg_ready")).Select(each => each.Text));
        var pins = a.Has("relays") ? null : devices.Find(each => At(each, "profile") == "gpio-relays");
        Set("relay-numbers", a.Has("relays") ? Relays(devices.Find(each => NameOf(each) == a.NameOf("relays"))) : null);
        Set("relay-pins", Relays(pins));
        Set(
            "relays-close-at",
            pins is null ? null
                : Typed.Flag(At(pins, "active_low") ?? "") == true ? "low"
                : "high"
        );
        if (pins is not null)
        {
            a.Names["relays"] = NameOf(pins);
        }
    }

    private void ReadSensors()
    {
        if (Node(root, "sensors room_c") is not null)
        {
            a.Names["room"] = "room_c";
        }

        foreach (var (part, reading) in SensorQuestions.Sensors)
        {
            var zone = At(root, "zones name");
            var sensor =
                Node(root, $"sensors {reading}") ?? (part == "room" ? Node(root, $"sensors {zone}.{reading}") : null);
            var source = SourceOf(sensor);
            Set($"{part}-sensor", source?.Text ?? (part == "room" && zone is not null ? Question.None : null));
            Set($"{part}-field", source?.Key is "mqtt" or "http" ? At(sensor, "field") ?? Question.None : null);
            Set($"{part}-password", At(sensor, "password_file"));
        }

        Set("pump-power-unit", a.Has("pump-power-sensor") ? At(root, "sensors heat_pump_kw unit") ?? "kW" : null);
    }

    private void ReadTargets()
    {
        var notify = Node(root, "notify");
        var file = notify?.Keys is null ? null : At(notify, "ntfy_file");
        Keep("ntfy", file);
        Set("ntfy-language", file is null ? null : At(notify, "language"));
        if (notify is not null && file is null)
        {
            a.Names[ConnectionText.OwnTargets] = "";
        }
    }

    private void ReadPage()
    {
        var web = Node(root, "web");
        Set("web-listen", At(web, "listen") ?? "127.0.0.1");
        Set("tls", YesOrNo(At(web, "cert_file") is not null));
        if (web is null)
        {
            a.Given["web-listen"] = Questions.NoPage;
        }

        if ((At(web, "installer_token_file") ?? At(web, "installer_token")) is null)
        {
            a.Names[ConnectionText.WithoutInstaller] = "";
        }
    }
}
