using Hems.Forecast.Files.Tables;

namespace Hems.Forecast.Files;

/// <summary>A column of the canonical CSV, with the values that are plausible for it.</summary>
/// <param name="Units">The first is the canonical one.</param>
/// <param name="Aliases">A pattern for the other names of the column, as <see cref="Heading.Key"/> has them.</param>
internal sealed record Quantity(string Name, double Least, double Most, Unit[] Units, string Aliases)
{
    private const string Outdoor = "(outdoor|outside|ambient|air|außen|aussen|luft)_?(temp|temperature|temperatur)?";

    public static Quantity Temperature { get; } =
        new("temp_c", -70, 60, Unit.Temperatures, $"temp|temperatur|temperature(_2m)?|t2m|{Outdoor}");

    public static Quantity Ghi { get; } =
        new(
            "ghi_w_m2",
            -50,
            1600,
            Unit.Irradiances,
            "ghi|globalstrahlung|(global_|solar_|shortwave_)(irradiance|radiation)|irradiance"
        );

    public static Quantity Dhi { get; } =
        Ghi with
        {
            Name = "dhi_w_m2",
            Aliases = "dhi|diffusstrahlung|diffuse_(irradiance|radiation)",
        };

    public static Quantity Wind { get; } =
        new("wind_m_s", 0, 75, Unit.Speeds, "wind|wind_?speed(_10m)?|windgeschwindigkeit");

    public static Quantity Cloud { get; } =
        new("cloud_pct", 0, 100, Unit.Shares, "clouds?|cloud_?cover|bewölkung|bedeckung(sgrad)?");

    public static Quantity DewPoint { get; } =
        new("dew_point_c", -80, 40, Unit.Temperatures, "(dew_?point|taupunkt)(_?temp(eratur|erature)?|_2m)?|d2m")
        {
            IsExtra = true,
        };

    /// <summary>Sensors read a little over 100 % in fog.</summary>
    public static Quantity Humidity { get; } =
        new(
            "humidity_pct",
            0,
            105,
            Unit.Humidities,
            "(rel_|relative_?|outdoor_)?(humidity(_2m)?|(luft)?feuchte|luftfeuchtigkeit)|rh"
        )
        {
            IsExtra = true,
        };

    public static Quantity Co2 { get; } =
        new(
            "co2_g_kwh",
            0,
            2000,
            Unit.Emissions,
            "co2(e|eq)?(_intensity|_factor|_faktor)?|carbon_intensity.*|emission_factor|emissionsfaktor"
        );

    public static Quantity Price { get; } =
        new(
            "price_eur_mwh",
            -10_000,
            100_000,
            Unit.Prices,
            "(spot_?|market_?)?price|(strom|börsen)?preis|spot|day_ahead.*"
        );

    public static Quantity Load { get; } =
        new("load_kw", 0, 300, Unit.Powers, "load|last|power|leistung|consumption|verbrauch|household|haushalt|lp_.*")
        {
            Flows = [Flow.Use, Flow.Import],
        };

    /// <summary>A column of the grid's power is negative while the home exports.</summary>
    public static Quantity Import { get; } =
        new("import_kw", -300, 300, Unit.Powers, "import|grid(_power)?") { Flows = [Flow.Import, Flow.Use] };

    /// <summary>Some files give it a minus sign.</summary>
    public static Quantity Export { get; } =
        new("export_kw", -300, 300, Unit.Powers, "export") { Flows = [Flow.Export, Flow.Production] };

    /// <summary>An inverter takes a little at night.</summary>
    public static Quantity Pv { get; } = new("pv_kw", -1, 300, Unit.Powers, "pv") { Flows = [Flow.Pv, Flow.Production] };

    public static Quantity HotWater { get; } = new("hot_water_kw", 0, 500, Unit.Powers, "hot_water|warmwasser|dhw");

    public static Quantity[] OfWeather { get; } = [Temperature, Ghi, Dhi, Wind, Cloud, DewPoint, Humidity];

    public static Quantity[] OfCo2 { get; } = [Co2];

    public static Quantity[] OfPrices { get; } = [Price];

    public static Quantity[] OfHousehold { get; } = [Load, HotWater];

    public static Quantity[] OfMeter { get; } =
    [
        Import,
        Export,
        Pv,
        new("heat_pump_kw", 0, 300, Unit.Powers, "heat_?pump|w(ä|ae)rmepumpe|warmtepomp"),
        // Makers differ in the sign, so a battery's column has no other names.
        new("battery_kw", -300, 300, Unit.Powers, "battery_kw"),
        new("loads_kw", 0, 300, Unit.Powers, "car|wallbox"),
    ];

    public static Quantity[] OfExport { get; } = [Export];

    public static Quantity[] OfPv { get; } = [Pv];

    public static Quantity[] OfLog { get; } =
    [
        new("room_c", -20, 50, Unit.Temperatures, "(room|indoor|inside|raum|innen)_?(temp|temperature|temperatur)?|ti"),
        Temperature with
        {
            Name = "outdoor_c",
            Aliases = $"{Outdoor}|ta",
        },
        new("heat_kw", -1000, 1000, Unit.Powers, "heat|heating(_power)?|heizleistung|ph"),
        Ghi,
        new("slab_c", -20, 70, Unit.Temperatures, "(slab|floor|estrich)_?(temp|temperature|temperatur)?"),
        new("heat_pump_kw", 0, 300, Unit.Powers, "heat_pump"),
        new("hot_water_kw", 0, 500, Unit.Powers, "hot_water"),
        new("flow_c", 0, 95, Unit.Temperatures, "flow_temp(erature)?|vorlauf(temperatur)?"),
        new("return_c", 0, 95, Unit.Temperatures, "return(_temp(erature)?)?|rücklauf(temperatur)?"),
        new("flow_l_min", 0, 1000, Unit.Flows, "flow_rate|volumenstrom"),
        new("solar_gain_kw", 0, 1000, Unit.Powers, "solar_gain"),
    ];

    public static Quantity[] All { get; } = [.. OfWeather, .. OfPrices, .. OfHousehold, .. OfLog, .. OfCo2, .. OfMeter];

    /// <summary>The registers of a meter that it can be, the best first. Empty for what no such meter has.</summary>
    public Flow[] Flows { get; init; } = [];

    /// <summary>Few sites need it, so no file is refused for it unless the user has named its column or unit.</summary>
    public bool IsExtra { get; init; }

    public bool IsDispensable(ReadOptions options) =>
        IsExtra && !options.Columns.ContainsKey(Name) && !options.Units.ContainsKey(Name);

    public bool Allows(double value) => value >= Least && value <= Most;

    /// <summary>The end of a message about a unit.</summary>
    public string HowToStateUnit(string? likely = null) =>
        $"Give the unit, as in --unit {Name}={likely ?? Units[1].Name}; it can be {string.Join(", ", Units.Select(unit => unit.Name))}.";
}
