using Hems.Configuration;

namespace Hems.Runtime.Messages;

/// <summary>A source that the page must name.</summary>
internal sealed record Credit(string Role, string Name, string Url, string? Licence)
{
    private static readonly Dictionary<string, Credit> ByProvider = new()
    {
        ["open-meteo"] = new("weather", "Open-Meteo.com", "https://open-meteo.com/", "CC BY 4.0"),
        ["bright-sky"] = new("weather", "Bright Sky", "https://brightsky.dev/", "Deutscher Wetterdienst"),
        ["met-norway"] = new("weather", "MET Norway", "https://api.met.no/", "CC BY 4.0"),
        ["energy-charts"] = new(
            "prices",
            "Energy-Charts.info",
            "https://www.energy-charts.info/",
            "Bundesnetzagentur | SMARD.de, CC BY 4.0"
        ),
        ["awattar"] = new("prices", "aWATTar", "https://www.awattar.at/", null),
        ["entsoe"] = new("prices", "ENTSO-E", "https://transparency.entsoe.eu/", null),
        ["tibber"] = new("prices", "Tibber", "https://tibber.com/", null),
    };

    public static IEnumerable<Credit> Of(SiteFile file) =>
        file
            .Live.Weather.Concat(file.Site.Tariff.NeedsSpotPrices ? file.Live.Prices : [])
            .Select(provider => Of(provider.Kind))
            .OfType<Credit>()
            .Distinct();

    public static Credit? Of(string provider) => ByProvider.GetValueOrDefault(provider);
}
