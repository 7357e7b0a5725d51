using Hems.Files;
using Hems.Forecast.Providers;
using Hems.Model.Sites;

namespace Hems.Configuration;

/// <summary>The keys that say which prices, PV or emissions a service is to give.</summary>
internal static class ServiceKeys
{
    private const int MostSolcastSites = 5;

    /// <summary>The regions of Great Britain's distribution grid.</summary>
    private const string Regions = "ABCDEFGHJKLMNP";

    public static ProviderSettings Read(Section provider, ProviderSettings settings, Site site) =>
        settings.Kind switch
        {
            "energy-charts" => settings with { Zone = Zone(provider, "DE-LU") },
            "awattar" => settings with
            {
                Zone =
                    provider.Word("zone", "AT", "DE-LU", "DE")
                    ?? (site.Location.TimeZone.Id == "Europe/Vienna" ? "AT" : "DE"),
            },
            "entsoe" => settings with { Zone = EntsoeArea(provider) },
            "tibber" => TibberHome(provider, settings),
            "nord-pool" => settings with
            {
                Zone =
                    NordPool.Areas.GetValueOrDefault(Zone(provider, "SE3"))
                    ?? throw provider.Wrong("zone", $"one of {string.Join(", ", NordPool.Areas.Keys)}"),
            },
            "energi-data-service" => settings with
            {
                Zone = provider.Word("zone", "DK1", "DK2") ?? provider.Missing("zone", "", "DK1"),
            },
            OctopusAgile.Kind => Octopus(provider, settings, site),
            "forecast-solar" => ForecastSolarArrays(provider, settings, site),
            "solcast" => SolcastSites(provider, settings),
            "energy-charts-co2" => settings with { Zone = Country(provider) },
            "neso" => settings with { Zone = NesoRegion(provider) },
            _ => settings,
        };

    private static string Zone(Section provider, string example) =>
        provider.Name("zone") ?? provider.Missing("zone", example, example);

    private static string EntsoeArea(Section provider) =>
        Zone(provider, "DE-LU") switch
        {
            { Length: 16 } code => code,
            var name => Entsoe.Areas.GetValueOrDefault(name)
                ?? throw provider.Wrong("zone", $"a zone's EIC code, or one of {string.Join(", ", Entsoe.Areas.Keys)}"),
        };

    private static ProviderSettings TibberHome(Section provider, ProviderSettings settings)
    {
        // The home settles the zone, so one that is given is of no matter.
        _ = provider.Name("zone");
        return settings with { HomeId = provider.Name("home_id"), IsAllIn = true };
    }

    private static ProviderSettings Octopus(Section provider, ProviderSettings settings, Site site)
    {
        provider.Check(site.Money.Is("GBP"), "provider", "Octopus's prices are in pounds. Add currency: GBP to site.");
        var region = (provider.Name("region") ?? provider.Missing("region", "C", "C")).ToUpperInvariant();
        var (product, export) = (provider.Name("product"), provider.Name("export_product"));
        provider.Check(
            export is null || site.Tariff.Export.Spot,
            "export_product",
            "export_product is for a spot rate for export. Set tariff.export.spot: true, or remove it."
        );
        return settings with
        {
            Zone =
                region is [var letter] && Regions.Contains(letter, StringComparison.Ordinal)
                    ? region
                    : throw provider.Wrong("region", $"one letter of {Regions}, the last of the tariff's code"),
            Product = product?.ToUpperInvariant() ?? OctopusAgile.UsualProduct,
            ExportProduct = site.Tariff.Export.Spot
                ? export?.ToUpperInvariant() ?? OctopusAgile.UsualExportProduct
                : null,
            IsAllIn = true,
        };
    }

    private static ProviderSettings ForecastSolarArrays(Section provider, ProviderSettings settings, Site site)
    {
        provider.Check(
            site.Pv.Count <= ForecastSolar.MostArrays,
            "provider",
            $"Forecast.Solar answers for {ForecastSolar.MostArrays} arrays an hour at most. Join arrays that face one way."
        );
        return settings;
    }

    private static ProviderSettings SolcastSites(Section provider, ProviderSettings settings)
    {
        List<string> sites = [.. provider.Texts("sites").Select(site => site.Trim()).Distinct()];
        var requests = provider.Whole("requests_per_day", 1, 1000) ?? Solcast.UsualRequestsPerDay;
        provider.Check(
            sites.Count > 0,
            "sites",
            "solcast has no sites. Add their ids, as in sites: [ab12-cd34-ef56-7890]"
        );
        provider.Check(
            sites.TrueForAll(site =>
                site.Length is > 0 and <= 64 && site.All(c => char.IsAsciiLetterOrDigit(c) || c == '-')
            ),
            "sites",
            "sites must list ids such as ab12-cd34-ef56-7890. Copy each site's resource id from Solcast."
        );
        provider.Check(
            sites.Count <= Math.Min(MostSolcastSites, requests),
            "sites",
            $"there are over {Math.Min(MostSolcastSites, requests)} sites, and each takes a request. List fewer."
        );
        return settings with { Sites = sites, RequestsPerDay = requests };
    }

    private static string Country(Section provider) =>
        (provider.Name("country") ?? provider.Missing("country", "de", "de")) is { Length: 2 } code
        && code.All(char.IsAsciiLetter)
            ? code.ToLowerInvariant()
            : throw provider.Wrong("country", "two letters, such as de");

    private static string? NesoRegion(Section provider)
    {
        var (number, postcode) = (provider.Whole("region", 1, 17), provider.Text("postcode"));
        provider.Check(number is null || postcode is null, "postcode", "region and postcode are both set. Keep one.");

        // Only the outward part is sent. The inward part always has three characters.
        var letters = postcode?.Replace(" ", "", StringComparison.Ordinal).ToUpperInvariant();
        return (letters is { Length: > 4 } ? letters[..^3] : letters) switch
        {
            null => number is null ? null : $"{number}",
            { Length: >= 2 and <= 4 } outward
                when char.IsAsciiLetter(outward[0]) && outward.All(char.IsAsciiLetterOrDigit) => outward,
            _ => throw provider.Wrong("postcode", "a postcode's first part, such as RG10"),
        };
    }
}
