namespace Hems.Forecast.Files;

/// <summary>Turns a value into the canonical unit of its quantity.</summary>
/// <param name="Spellings">A pattern for the unit in lower case, without spaces, slashes and degree signs.</param>
internal sealed record Unit(string Name, string Spellings, double Scale = 1, double Offset = 0)
{
    public static Unit[] Temperatures { get; } =
    [
        new("C", "(deg|grad|degrees?)?c(elsius)?"),
        new("K", "k(elvin)?", 1, -273.15),
        new("F", "(deg|grad|degrees?)?f(ahrenheit)?", 5.0 / 9, -160.0 / 9),
        new("0.1C", "0[.,]1(deg|grad|degrees?)?c(elsius)?", 0.1),
    ];

    public static Unit[] Irradiances { get; } =
    [
        new("W/m2", "wm2"),
        new("kW/m2", "kwm2", 1000),
        new("Wh/m2", "whm2") { IsSum = true },
        new("kWh/m2", "kwhm2", 1000) { IsSum = true },
        new("J/cm2", "jcm2", 10_000.0 / 3600) { IsSum = true },
    ];

    public static Unit[] Speeds { get; } =
    [
        new("m/s", "ms"),
        new("km/h", "kmh|kph", 1 / 3.6),
        new("mph", "mph", 0.44704),
        new("kn", "kn|kts?|knots?", 1852.0 / 3600),
        new("0.1m/s", "0[.,]1ms", 0.1),
    ];

    public static Unit[] Shares { get; } =
    [
        new("%", "%|pct|percent|prozent"),
        new("eighths", "eighths|achtel|o[ck]tas?", 12.5),
        new("tenths", "tenths|zehntel", 10),
    ];

    public static Unit[] Humidities { get; } =
    [new("%", "(%|pct|percent|prozent)(rh|rf)?"), new("fraction", "fraction", 100)];

    public static Unit[] Emissions { get; } =
    [
        new("g/kWh", $"g{Gas}(per)?kwh"),
        new("kg/kWh", $"kg{Gas}(per)?kwh|t{Gas}(per)?mwh", 1000),
        new("kg/MWh", $"kg{Gas}(per)?mwh"),
    ];

    public static Unit[] Prices { get; } =
    [
        new("EUR/MWh", $"({Currency})(per)?mwh"),
        new("ct/kWh", "(ct|c|cents?|p|pence|rp|öre|øre|snt|gr)(per)?kwh", 10),
        new("EUR/kWh", $"({Currency})(per)?kwh", 1000),
    ];

    public static Unit[] Powers { get; } =
    [
        new("kW", "kw|kwhh|kilowatts?"),
        new("W", "w|watts?", 0.001),
        new("kWh", "kwh") { IsSum = true },
        new("Wh", "wh", 0.001) { IsSum = true },
        new("W/MWh", "wmwh", 0.001) { IsPerYearlyMwh = true },
        new("MWh", "mwh", 1000) { IsSum = true },
    ];

    public static Unit Kwh => Powers[2];

    public static Unit[] Flows { get; } =
    [new("l/min", "lmin"), new("l/h", "lh", 1.0 / 60), new("m3/h", "m3h", 1000.0 / 60)];

    /// <summary>An energy over the row's step, where the quantity is a power.</summary>
    public bool IsSum { get; init; }

    /// <summary>A standard profile, for a use of 1000 kWh a year.</summary>
    public bool IsPerYearlyMwh { get; init; }

    private static string Gas => "(co[2₂](e|eq|äq)?)?";

    private static string Currency => @"eur|euro|€|£|\$|gbp|usd|chf|dkk|nok|sek|pln|czk|huf|ron|bgn|kr|ft|zł|kč";

    public static Unit? Find(IEnumerable<Unit> units, string text)
    {
        var plain = string.Concat(text.Take(40).Where(c => !" _-/°º^".Contains(c)))
            .Replace('²', '2')
            .Replace('³', '3')
            .ToLowerInvariant();
        return plain.Length == 0 ? null : units.FirstOrDefault(unit => Patterns.Spell(unit.Spellings, plain));
    }

    public double Convert(double value, double stepHours) => (value * Scale / (IsSum ? stepHours : 1)) + Offset;
}
