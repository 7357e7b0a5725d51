using Hems.Forecast;
using Hems.Model.Buildings;

namespace Hems.Configuration;

/// <summary>What is likely to make a site's prices wrong.</summary>
internal static class PriceReview
{
    /// <summary>From this rate on, a cost that was copied from a file in euros does harm.</summary>
    private const double FarFromEuro = 4;

    public static IEnumerable<string> Warnings(SiteFile file)
    {
        var (site, money) = (file.Site, file.Site.Money);
        var providers = site.Tariff.NeedsSpotPrices ? file.Live.Prices : [];
        bool IsSizedForEuros(Zone zone) => zone.Comfort.ColdCost <= money.PerEur / FarFromEuro;
        if (!money.HasRate)
        {
            yield return $"Hems knows no rate for the currency {money.Code}, so it sizes its defaults for euros and converts no "
                + "prices. Add site.per_eur, or use a code such as SEK.";
        }

        if (money.PerEur >= FarFromEuro && site.Zones.FirstOrDefault(IsSizedForEuros) is { } zone)
        {
            yield return $"The cold_cost of {zone.Name} is {zone.Comfort.ColdCost} {money.Code}, where {money.PerEur} is usual, "
                + "so plans will let it get cold to save money. Was it meant in euros? Raise it, or remove it.";
        }

        if (site.Tariff.Import.LosesWindowsToAllIn && providers.Any(provider => provider.IsAllIn))
        {
            yield return PriceFileReview.IgnoredWindows;
        }

        if (
            money.IsConverted
            && site.Tariff.SpotPerEur is null
            && providers.Any(each => each is { Kind: "file" or "mqtt", Currency: null })
        )
        {
            yield return $"Prices from a file or topic count as {money.Code} unless they spell out another currency, also under the "
                + $"name price_eur_mwh. Give that provider currency: EUR or currency: {money.Code}.";
        }
    }
}
