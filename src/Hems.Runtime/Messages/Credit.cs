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
        ["geosphere"] = new("weather", "GeoSphere Austria", "https://data.hub.geosphere.at/", "CC BY 4.0"),
        ["nord-pool"] = new("prices", "Nord Pool", "https://www.nordpoolgroup.com/", null),
        ["energi-data-service"] = new("prices", "Energinet", "https://www.energidataservice.dk/", null),
        ["octopus-agile"] = new("prices", "Octopus Energy", "https://octopus.energy/", null),
        ["forecast-solar"] = new("pv", "Forecast.Solar", "https://forecast.solar/", null),
        ["solcast"] = new("pv", "Solcast", "https://solcast.com/", null),
        ["energy-charts-co2"] = new("co2", "Energy-Charts.info", "https://www.energy-charts.info/", "CC BY 4.0"),
        ["neso"] = new("co2", "National Energy System Operator", "https://carbonintensity.org.uk/", "CC BY 4.0"),
    };

    public static IEnumerable<Credit> Of(SiteFile file) =>
        file
            .Live.Weather.Concat(file.Site.Tariff.NeedsSpotPrices ? file.Live.Prices : [])
            .Concat(file.Live.Pv)
            .Concat(file.Live.Co2)
            .Select(provider => Of(provider.Kind))
            .OfType<Credit>()
            .Distinct();

    public static Credit? Of(string provider) => ByProvider.GetValueOrDefault(provider);
}
