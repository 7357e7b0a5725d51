using Hems.Controller.Sites;

namespace Hems.Controller.Web;

/// <summary>A source that the page must name.</summary>
internal sealed record Credit(string Role, string Name, string Url, string? Licence)
{
    public static IEnumerable<Credit> Of(SiteFile file)
    {
        yield return new("weather", "Open-Meteo.com", "https://open-meteo.com/", "CC BY 4.0");
        if (file.Site.Tariff.NeedsSpotPrices)
        {
            yield return new(
                "prices",
                "Energy-Charts.info",
                "https://www.energy-charts.info/",
                "Bundesnetzagentur | SMARD.de, CC BY 4.0"
            );
        }
    }
}
