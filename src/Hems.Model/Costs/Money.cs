namespace Hems.Model.Costs;

/// <summary>How people write the price of a kWh, such as 84 öre.</summary>
/// <param name="Factor">Turns a price in the currency into one in this unit.</param>
internal sealed record PriceUnit(string Name, double Factor, int Decimals);

/// <summary>A site's currency. Every default and limit of money is stated in euros, and scaled by it.</summary>
/// <param name="PerEur">How many of its units a euro buys.</param>
internal sealed record Money(string Code, double PerEur)
{
    /// <summary>From this many units to the euro, nobody counts parts of one.</summary>
    private const double WholeFromPerEur = 50;

    /// <summary>Rough rates of the mid 2020s. They size defaults, and stand in while no true rate is known.</summary>
    private static readonly Dictionary<string, (double PerEur, PriceUnit? Unit)> Known = new(
        StringComparer.OrdinalIgnoreCase
    )
    {
        ["EUR"] = (1, new("ct", 100, 1)),
        ["ALL"] = (98, null),
        ["AUD"] = (1.7, new("c", 100, 1)),
        ["BAM"] = (1.96, null),
        ["BGN"] = (1.96, null),
        ["BRL"] = (6.2, null),
        ["CAD"] = (1.6, new("¢", 100, 1)),
        ["CHF"] = (0.94, new("Rp.", 100, 1)),
        ["CNY"] = (8.1, null),
        ["CZK"] = (25, new("Kč", 1, 2)),
        ["DKK"] = (7.46, new("øre", 100, 0)),
        ["GBP"] = (0.85, new("p", 100, 1)),
        ["HUF"] = (400, new("Ft", 1, 0)),
        ["ILS"] = (3.9, null),
        ["INR"] = (98, null),
        ["ISK"] = (145, new("kr", 1, 1)),
        ["JPY"] = (170, new("¥", 1, 1)),
        ["KRW"] = (1600, new("₩", 1, 0)),
        ["MDL"] = (19.5, null),
        ["MKD"] = (61.5, null),
        ["MXN"] = (21, null),
        ["NOK"] = (11.7, new("øre", 100, 0)),
        ["NZD"] = (1.9, new("c", 100, 1)),
        ["PLN"] = (4.25, new("gr", 100, 0)),
        ["RON"] = (5, new("bani", 100, 0)),
        ["RSD"] = (117, null),
        ["SEK"] = (11, new("öre", 100, 0)),
        ["TRY"] = (48, null),
        ["UAH"] = (48, null),
        ["USD"] = (1.15, new("¢", 100, 1)),
        ["ZAR"] = (20, null),
    };

    public static Money Euro { get; } = new("EUR", 1);

    /// <summary>The site file gives the rate, so no other is fetched.</summary>
    public bool IsFixed { get; init; }

    /// <summary>Any other name is only a label, for a unit that is taken to be worth a euro.</summary>
    public bool HasRate => IsFixed || Known.ContainsKey(Code);

    /// <summary>Whether prices in euros are turned into it.</summary>
    public bool IsConverted => HasRate && !Is(Euro.Code);

    public PriceUnit PriceUnit => Known.GetValueOrDefault(Code).Unit ?? new(Code, 1, PerEur < WholeFromPerEur ? 2 : 1);

    /// <summary>For a sum, such as a day's bill.</summary>
    public int Decimals => PerEur < WholeFromPerEur ? 2 : 0;

    /// <summary>For a kWh's price in the currency itself.</summary>
    public int PriceDecimals => Decimals + 1;

    public string SumFormat => Decimals == 0 ? "0" : "0.00";

    public string PriceFormat => Decimals == 0 ? "0.0" : "0.000";

    public static double? RoughPerEur(string code) => Known.TryGetValue(code, out var known) ? known.PerEur : null;

    public static Money Of(string code, double? perEur = null) =>
        new(code, perEur ?? RoughPerEur(code) ?? 1) { IsFixed = perEur is not null };

    public bool Is(string code) => Code.Equals(code, StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether a rate is near enough to the rough one, even after years of inflation.</summary>
    public bool IsPlausible(double perEur) =>
        Is(Euro.Code) ? perEur == 1 : perEur / RoughPerEur(Code) is null or (> 0.2 and < 10);

    /// <summary>Rounded, so that a default reads as 0.22 and not as 0.22000000000000003.</summary>
    public double FromEuros(double euros) => Math.Round(euros * PerEur, 9);

    /// <summary>As in <c>12.30 EUR</c> or <c>4920 HUF</c>.</summary>
    public string Sum(double amount) => $"{amount.ToString(SumFormat, null)} {Code}";

    /// <summary>A price per kWh for a sentence, as in <c>12 ct</c>, <c>130 öre</c> or <c>2.50 Kč</c>.</summary>
    public string RoughPrice(double perKwh) =>
        $"{(perKwh * PriceUnit.Factor).ToString(PriceUnit.Decimals < 2 ? "0" : "0.00", null)} {PriceUnit.Name}";
}
