using Hems.Configuration;
using Hems.Controller.Prompts;
using Hems.Forecast.Providers;
using Hems.Runtime;
using Hems.Runtime.State;

namespace Hems.Controller.Commands;

/// <summary>What <c>hems check</c> says of a site's money and its providers.</summary>
internal static class ProviderCheck
{
    /// <summary>The lines of the summary.</summary>
    public static IEnumerable<string> Describe(SiteFile file)
    {
        var (money, tariff, live) = (file.Site.Money, file.Site.Tariff, file.Live);
        if (money.IsConverted)
        {
            var spot =
                !tariff.NeedsSpotPrices ? ""
                : tariff.SpotPerEur is not null ? "; spot_factor converts spot prices from euros"
                : $"; spot prices in euros are converted at {(money.IsFixed ? "that rate" : "the ECB's rate")}";
            yield return $"  Currency   {money.Code}, with defaults for {money.PerEur} to the euro{spot}";
        }

        (string Heading, IReadOnlyList<ProviderSettings> Providers)[] lists =
        [
            ("Prices", tariff.NeedsSpotPrices ? live.Prices : []),
            ("PV from", live.Pv),
            ("CO2 from", live.Co2),
        ];
        foreach (var (heading, providers) in lists.Where(list => list.Providers.Count > 0))
        {
            yield return $"  {heading,-10} {string.Join(", then ", providers.Select(Describe))}";
        }
    }

    /// <summary>Asks each provider once.</summary>
    /// <returns>Whether each of them has data for now.</returns>
    public static async Task<bool> RunAsync(SiteFile file, Terminal terminal, CancellationToken cancellation)
    {
        using var http = WebService.CreateClient();
        var (sources, now, sound) = (new Sources(file, http), ServiceClock.Real.Now, true);
        async Task AskAsync<T>(string what, Feed<T> feed, IReadOnlyList<IProvider<T>> providers)
            where T : class
        {
            foreach (var provider in providers.Where(provider => !sources.Topics.Contains(provider.Name)))
            {
                var chain = new ProviderChain<T>(feed, [provider], () => default, new Random(0));
                var data = (await chain.FetchAsync(now, null, cancellation)).Data;
                terminal.Out.WriteLine($"{what} from {provider.Name}");
                terminal.Out.WriteLine(
                    data is null
                        ? $"  failed: {chain.Troubles.Single().Trouble!.TrimEnd('.')}."
                        : $"  {"known until",-20}{feed.Span(data).End}"
                );
                sound &= data is not null;
            }
        }

        await AskAsync("weather", sources.WeatherFeed, sources.Weather);
        await AskAsync("prices", sources.PriceFeed, file.Site.Tariff.NeedsSpotPrices ? sources.Prices : []);
        await AskAsync("PV", sources.PvFeed, sources.Pv);
        await AskAsync("CO2", sources.Co2Feed, sources.Co2);
        if (sources.Conversion is { } conversion && (conversion.Trouble is not null || conversion.Rate is not null))
        {
            terminal.Out.WriteLine("exchange rate from the ECB");
            terminal.Out.WriteLine(
                conversion.Trouble is { } trouble
                    ? $"  failed: {trouble}."
                    : $"  {"one euro",-20}{conversion.Rate!.Values[^1]} {file.Site.Currency}"
            );
            sound &= conversion.Trouble is null;
        }

        return sound;
    }

    private static string Describe(ProviderSettings provider) =>
        provider switch
        {
            { Kind: "awattar" } => "awattar, which has hourly prices only",
            { ExportProduct: not null } => $"{provider.Kind} {provider.Zone}, all in and with its export rate",
            { IsAllIn: true } => $"{provider.Kind}, all in",
            _ => $"{provider.Kind} {provider.Zone}".Trim(),
        };
}
