namespace Hems.Controller.Commissioning;

/// <summary>What is usual for a tariff in one country. Where it has several bidding zones, this is the capital's.</summary>
/// <param name="Vat">On a household's electricity.</param>
internal sealed record Market(string Currency, double Vat, string Provider, string Zone)
{
    public const string EnergyCharts = "energy-charts";
    public const string NordPool = "nord-pool";
    public const string EnergiDataService = "energi-data-service";
    public const string OctopusAgile = "octopus-agile";

    private static readonly Market Germany = new("EUR", 0.19, EnergyCharts, "DE-LU");

    private static readonly Dictionary<string, Market> ByTimeZone = new()
    {
        ["Europe/Amsterdam"] = new("EUR", 0.21, EnergyCharts, "NL"),
        ["Europe/Budapest"] = new("HUF", 0.27, EnergyCharts, "HU"),
        ["Europe/Copenhagen"] = new("DKK", 0.25, EnergiDataService, "DK2"),
        ["Europe/Helsinki"] = new("EUR", 0.255, NordPool, "FI"),
        ["Europe/London"] = new("GBP", 0.05, OctopusAgile, "DE-LU"),
        ["Europe/Oslo"] = new("NOK", 0.25, NordPool, "NO1"),
        ["Europe/Prague"] = new("CZK", 0.21, EnergyCharts, "CZ"),
        ["Europe/Riga"] = new("EUR", 0.21, NordPool, "LV"),
        ["Europe/Stockholm"] = new("SEK", 0.25, NordPool, "SE3"),
        ["Europe/Tallinn"] = new("EUR", 0.24, NordPool, "EE"),
        ["Europe/Vienna"] = new("EUR", 0.2, EnergyCharts, "AT"),
        ["Europe/Vilnius"] = new("EUR", 0.21, NordPool, "LT"),
        ["Europe/Warsaw"] = new("PLN", 0.23, NordPool, "PL"),
        ["Europe/Zurich"] = new("CHF", 0.081, EnergyCharts, "CH"),
    };

    /// <summary>A script that gives <c>hems init</c> no currency counts on Germany's defaults, wherever the home is.</summary>
    public static Market Of(Answers a) =>
        a.IsOnPage || a.Given.ContainsKey("currency")
            ? ByTimeZone.GetValueOrDefault(a.Find("time-zone") ?? "", Germany)
            : Germany;
}
