using Hems.Drivers.Sensors;
using Hems.Files;
using Hems.Model.Assets;
using Hems.Model.Costs;
using Hems.Model.Electricity;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Model.Tariffs;
using NodaTime;

namespace Hems.Configuration;

/// <summary>A site file: the home itself, and how the service reaches its devices and providers.</summary>
internal sealed record SiteFile(string Path, Site Site, LiveSettings Live)
{
    private const int Version = 1;

    public static SiteFile Load(string path, IEnumerable<string>? assignments = null) =>
        Read(path, YamlText.Load(path), assignments ?? []);

    /// <param name="varied">Assignments of --vary, which follow those of --set.</param>
    /// <param name="amend">A last change, after all assignments.</param>
    public static SiteFile Read(
        string path,
        YamlNode root,
        IEnumerable<string> assignments,
        IEnumerable<string>? varied = null,
        Action<YamlNode>? amend = null
    )
    {
        (string Text, string Option)[] changes =
        [
            .. assignments.Select(text => (text, "--set")),
            .. (varied ?? []).Select(text => (text, "--vary")),
        ];
        foreach (var (text, option) in changes)
        {
            root.Set(text, option);
        }

        var hybridKw = ZeroSizes.Remove(root, [.. changes.Select(change => change.Text)]);
        amend?.Invoke(root);
        var read = Section.Read(root, "the site file", file => Read(path, file));
        return hybridKw is > 0 and var kw ? read with { Site = ZeroSizes.WithInverter(read.Site, kw) } : read;
    }

    /// <summary>Every key that a site file can have.</summary>
    public static KeyShape Shape() => new KeyShape(KeyKind.Section).Survey(file => Read("", file));

    private static SiteFile Read(string path, Section file)
    {
        var version = file.Whole("version", 1, int.MaxValue) ?? file.Missing("version", Version, "1");
        if (version != Version)
        {
            throw file.Wrong("version", $"{Version}. A later version needs a later release of Hems");
        }

        var site = LoadKeys.AddTo(PlantRoomKeys.AddTo(ReadSite(file), file), file);
        var folder = System.IO.Path.GetDirectoryName(path) ?? "";
        var live = LiveKeys.Read(file, site, folder);
        site = ChargerKeys.WithChargers(site, live);
        var loads = file.Children("other_loads", load => OtherLoad(load, new SensorKeys(live, folder)));
        file.Check(
            loads.DistinctBy(each => each.Load.Name).Count() == loads.Count,
            "other_loads",
            "two loads have the same name. Rename one."
        );
        var steered = loads.FirstOrDefault(each => site.Loads.Any(load => load.Name == each.Load.Name)).Load?.Name;
        file.Check(
            steered is null,
            "other_loads",
            $"{steered} is steered by Hems, and would count twice. Take it out of other_loads."
        );
        return new SiteFile(
            path,
            site with
            {
                OtherLoads = [.. loads.Select(each => each.Load)],
            },
            live with
            {
                Sensors = [.. live.Sensors, .. loads.SelectMany(each => SensorKeys.WithParts(each.Sensor))],
            }
        );
    }

    private static Site ReadSite(Section file)
    {
        var place =
            file.Child("site", Place)
            ?? file.Missing(
                "site",
                new Identity("", new Location(0, 0, DateTimeZone.Utc), Money.Euro),
                "{id: home, latitude: 51.3, longitude: 6.8, time_zone: Europe/Berlin}"
            );
        var money = place.Money;
        var (zones, walls) = ZoneKeys.Read(file, money);
        var pump = file.Child("heat_pump", keys => HeatPumpKeys.Read(keys, money));
        file.Check(
            zones.Count > 0 || pump is null,
            "zones",
            "the site file has a heat_pump and no zones. Add one, as in config/family-house.yaml, or remove heat_pump."
        );
        pump ??=
            zones.Count == 0
                ? HeatPump.None
                : file.Missing("heat_pump", new HeatPump { MaxHeatKw = 1 }, "{max_heat_kw: 9}, or remove zones");
        var pv = file.Children("pv", PvKeys.Read);
        return new Site
        {
            Id = place.Id,
            GivenLabel = place.Label,
            Location = place.Location,
            Money = money,
            Control = file.Child("control", Control) ?? new(),
            Zones = zones,
            Walls = walls,
            HeatPump = pump,
            HotWater = file.Child("hot_water", TankKeys.Read),
            HouseholdAnnualKwh = file.Child("household", ReadHousehold)?.AnnualKwh ?? 0,
            Pv = pv,
            Batteries = BatteryKeys.Read(file, money),
            Tariff = file.Child("tariff", keys => TariffKeys.Tariff(keys, money)) ?? Tariff.Usual(money),
            Grid = file.Child("grid", grid => TariffKeys.Grid(grid, pv.Sum(array => array.PeakKw))) ?? new(),
            Wind = file.Child("wind", keys => TariffKeys.Wind(keys, money)),
            Economics = file.Child("economics", keys => EconomicsKeys.Read(keys, money)) ?? Economics.Usual(money),
            Indicators = file.Child("indicators", IndicatorKeys.Read) ?? new(),
        };
    }

    private static Identity Place(Section site)
    {
        var id = site.Name("id") ?? site.Missing("id", "", "home");
        var (latitude, longitude) = (
            site.Required("latitude", -90, 90, 51.3),
            site.Required("longitude", -180, 180, 6.8)
        );
        var name = site.Text("time_zone")?.Trim() ?? site.Missing("time_zone", "UTC", "Europe/Berlin");
        var zone =
            DateTimeZoneProviders.Tzdb.GetZoneOrNull(name)
            ?? throw site.Wrong(
                "time_zone",
                $"a name of the tz database, such as {Typed.Nearest(name, DateTimeZoneProviders.Tzdb.Ids)}"
            );
        return new Identity(id, new Location(latitude, longitude, zone), MoneyKeys.Read(site), site.Label());
    }

    private static ControlSettings Control(Section control)
    {
        var usual = new ControlSettings();
        var minutes = control.Whole("step_minutes", 5, 60) ?? usual.StepMinutes;
        control.Check(
            60 % minutes == 0,
            "step_minutes",
            $"step_minutes is {minutes}; expected a divisor of 60, such as 15."
        );
        return new ControlSettings
        {
            Objective = control.Word<Objective>("objective") ?? usual.Objective,
            Season = control.Word<Season>("season") ?? usual.Season,
            StepMinutes = minutes,
            HorizonHours = control.Whole("horizon_hours", 2, 480) ?? usual.HorizonHours,
            FineHours = control.Whole("fine_hours", 1, 480) ?? usual.FineHours,
            SolveLimitSeconds = control.Number("solve_limit_seconds", 0, 300) ?? usual.SolveLimitSeconds,
            ObserveOnly = control.Word("mode", "mpc", "observe") == "observe",
            Learning = control.Flag("learning") ?? usual.Learning,
            ProtectC = control.Number("protect_c", 5, 22),
        };
    }

    private static (OtherLoad Load, Sensor Sensor) OtherLoad(Section load, SensorKeys sensors)
    {
        var read = new OtherLoad(
            load.Name("name") ?? load.Missing("name", "", "car"),
            load.Flag("controllable") ?? true,
            load.Flag("holds_battery") ?? false
        );
        return (read, sensors.One(read.Reading, load));
    }

    private static Household ReadHousehold(Section use) => new(use.RequiredSize("annual_kwh", 0, 1e6, 3500));

    private sealed record Household(double AnnualKwh);

    private sealed record Identity(string Id, Location Location, Money Money, string? Label = null);
}
