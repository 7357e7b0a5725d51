using Hems.Forecast.Files;
using Hems.Forecast.Files.Replies;
using Hems.Model.Costs;
using Hems.Model.Series;
using Hems.Model.Sites;

namespace Hems.Forecast;

/// <summary>Says what becomes of a price file at a site, where that is not plain.</summary>
internal static class PriceFileReview
{
    public const string IgnoredWindows =
        "An all-in price overrides the windows of tariff.import. If it lacks those of a fee, give that fee "
        + "in_all_in_price: flat or none; if it holds them, in_all_in_price: all.";

    public static IEnumerable<string> Warnings(DataFile<SpotPrices>? file, Site site)
    {
        if (file is null || !site.Tariff.NeedsSpotPrices)
        {
            yield break;
        }

        var (path, prices, money) = (file.Coverage.Path, file.Content, site.Money);
        var expected = site.Tariff.SpotPerEur is null || prices.IsAllIn ? money : Money.Euro;
        if (prices.NeedsRate(site))
        {
            yield return $"{path}: its prices are in euros, and were converted at a rough {money.PerEur} {money.Code}. Set "
                + $"site.per_eur for another rate. If they are in {money.Code}, add --unit {Quantity.Price.Name}={money.Code}/MWh.";
        }
        else if (prices.Currency is { } theirs && !PriceCurrency.IsOf(expected, theirs) && !prices.IsToConvert(site))
        {
            yield return $"{path}: its prices are in {theirs}, where the tariff expects {expected.Code}, and are used as they stand. "
                + "Check site.currency and spot_factor.";
        }
        else if (prices is { Currency: null, IsAllIn: false } && expected.IsConverted)
        {
            yield return $"{path}: it names no currency, so its prices count as {money.Code}. For euros, name the column "
                + $"{Quantity.Price.Name}.";
        }

        if (prices.IsAllIn && site.Tariff.Import.LosesWindowsToAllIn)
        {
            yield return IgnoredWindows;
        }
    }
}
