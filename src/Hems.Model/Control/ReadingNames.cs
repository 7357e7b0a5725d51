using Hems.Model.Assets;
using Hems.Model.Electricity;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Model.Control;

/// <summary>Readings by the names that site files, device profiles and co-simulation use.</summary>
public static class ReadingNames
{
    private static readonly Dictionary<string, (double Least, double Most)> Plausible = new Dictionary<
        string,
        (double, double)
    >
    {
        ["outdoor_c"] = (-60, 60),
        ["wind_m_s"] = (0, 80),
        ["room_c"] = (-20, 50),
        ["slab_c"] = (-20, 70),
        ["tank_c"] = (0, 100),
        ["buffer_c"] = (0, 100),
        ["cold_store_c"] = (-10, 50),
        ["dew_point_c"] = (-40, 40),
        ["humidity_pct"] = (1, 100),
        ["flow_c"] = (-20, 100),
        ["return_c"] = (-20, 100),
        ["heat_kw"] = (-500, 500),
        ["hot_water_kw"] = (-500, 500),
        ["thermal_kw"] = (-500, 500),

        // A meter at rest may show a few watts below zero. HeishaMon sends -200 W for no value.
        ["heat_pump_kw"] = (-0.1, 500),
        ["cooler_kw"] = (-1, 500),
        ["collector_kw"] = (-50, 500),
        ["compressor_running"] = (0, 1),
        ["household_kw"] = (-500, 500),
        ["pv_kw"] = (-1, 1000),
        ["battery_kw"] = (-500, 500),
        ["soc"] = (0, 1),
        ["grid_kw"] = (-1000, 1000),
    }
        .Concat(
            SourceKinds.All.Select(kind => KeyValuePair.Create(kind.PowerName, (-1.0, Math.Max(500, kind.LargestKw))))
        )
        .ToDictionary();

    /// <summary>What each zone can have, under its name and a dot.</summary>
    public static IReadOnlyList<string> OfZone { get; } = ["room_c", "slab_c", "humidity_pct", "heat_kw"];

    /// <summary>Without a zone in front, <c>heat_kw</c> is the heat pump's and the others are the first zone's.</summary>
    public static IReadOnlyCollection<string> Plain => Plausible.Keys;

    public static IReadOnlyList<string> Of(Site site) =>
        [
            .. site.Zones.SelectMany(zone => OfZone.Select(name => $"{zone.Name}.{name}")),
            .. Plain,
            .. OfBatteries(site),
            .. site
                .Loads.SelectMany(load => new[] { load.PowerName, load.SocName, load.ConnectedName })
                .OfType<string>(),
        ];

    public static bool IsPlausible(string name, double value) =>
        name.EndsWith(".load_kw", StringComparison.Ordinal) || name.EndsWith(".power_kw", StringComparison.Ordinal)
            ? value is > -500 and < 500
            : !Plausible.TryGetValue(name[(name.LastIndexOf('.') + 1)..], out var range)
                || (value >= range.Least && value <= range.Most);

    /// <summary>The powers of shared equipment grow with the site. A zone's do not.</summary>
    /// <param name="sizeFactor">From <see cref="SiteSize"/>.</param>
    internal static bool IsPlausible(string name, double value, int sizeFactor) =>
        IsPlausible(name, sizeFactor > 1 && IsSharedPower(name) ? value / sizeFactor : value);

    /// <summary>Values that no home can have count as missing.</summary>
    public static Readings Assemble(Site site, Instant time, Func<string, double?> find)
    {
        double? Value(string name, string? zone = null) =>
            (zone is null ? find(name) : find($"{zone}.{name}") ?? (zone == site.Zones[0].Name ? find(name) : null))
                is { } value
            && IsPlausible(name, value, site.SizeFactor())
                ? value
                : null;

        var (powersKw, socs, batteryKw) = ReadBatteries(site, name => Value(name));
        foreach (var kind in SourceKinds.All)
        {
            powersKw = powersKw.With(kind.Key, Value(kind.PowerName));
        }

        var connected = default(AssetValues<bool>);
        foreach (var load in site.Loads)
        {
            // A load never feeds in, and none takes twice its rated power. Such a reading is in another unit.
            var kw = Value(load.PowerName);
            powersKw = powersKw.With(load.Key, kw > -0.1 && kw < (2 * load.MaxKw) + 3 ? Math.Max(0, kw.Value) : null);
            socs = socs.With(load.Key, load.SocName is { } soc ? Value(soc) : null);
            connected = connected.With(
                load.Key,
                load.ConnectedName is { } name && Value(name) is { } on ? on > 0 : null
            );
        }

        return new Readings(time)
        {
            OutdoorC = Value("outdoor_c"),
            WindMS = Value("wind_m_s"),
            Zones =
            [
                .. site.Zones.Select(zone =>
                    KeyValuePair.Create(
                        zone.Name,
                        new ZoneReadings(Value("room_c", zone.Name), Value("slab_c", zone.Name))
                        {
                            HumidityPct = Value("humidity_pct", zone.Name),
                            HeatKw = Value($"{zone.Name}.heat_kw"),
                        }
                    )
                ),
            ],
            TankC = Value("tank_c"),
            BufferC = Value("buffer_c"),
            ColdStoreC = Value("cold_store_c"),
            DewPointC = Value("dew_point_c"),
            FlowC = Value("flow_c"),
            ReturnC = Value("return_c"),
            HeatKw = Value("heat_kw"),
            HotWaterKw = Value("hot_water_kw"),
            ThermalKw = Value("thermal_kw"),
            HeatPumpKw = site.HasHeating ? Value("heat_pump_kw") : 0,
            AssetsKw = powersKw,
            CoolerKw = Value("cooler_kw"),
            CollectorKw = Value("collector_kw"),
            CompressorRunning = Value("compressor_running") is { } flag ? flag > 0 : null,
            HouseholdKw = Value("household_kw"),
            PvKw = Value("pv_kw"),
            BatteryKw = batteryKw,
            Socs = socs,
            Connected = connected,
            GridKw = Value("grid_kw"),
            OtherLoadsKw =
            [
                .. site
                    .OtherLoads.Where(load => Value(load.Reading) is not null)
                    .Select(load => KeyValuePair.Create(load.Name, Value(load.Reading) ?? 0)),
            ],
        };
    }

    private static bool IsSharedPower(string name) =>
        name.EndsWith("_kw", StringComparison.Ordinal) && !name.EndsWith(".heat_kw", StringComparison.Ordinal);

    private static IEnumerable<string> OfBatteries(Site site) =>
        site
            .NamedAssets.Where(asset => asset is Battery)
            .SelectMany(asset => new[] { asset.PowerName, asset.SocName! });

    /// <summary>
    /// <c>soc</c> is the first battery's, and <c>battery_kw</c> the sum, from which one unknown part follows.
    /// </summary>
    private static (AssetValues<double> PowersKw, AssetValues<double> Socs, double? SumKw) ReadBatteries(
        Site site,
        Func<string, double?> value
    )
    {
        var (powersKw, sumKw) = (default(AssetValues<double>), value("battery_kw"));
        var socs = default(AssetValues<double>).With(Battery.FirstKey, value("soc"));
        foreach (IAsset battery in site.Batteries)
        {
            powersKw = powersKw.With(battery.Key, value(battery.PowerName));
            socs = socs.With(battery.Key, value(battery.SocName!) ?? socs[battery.Key]);
        }

        var knownKw = powersKw.Entries.Sum(entry => entry.Value);
        return site.Batteries.Where(battery => powersKw[battery.Key] is null).ToList() switch
        {
            [] when site.Batteries.Count > 0 => (powersKw, socs, knownKw),
            [{ Place: not BatteryPlace.Only } unknown] => (powersKw.With(unknown.Key, sumKw - knownKw), socs, sumKw),
            _ => (powersKw, socs, sumKw),
        };
    }
}
