using Hems.Forecast.Providers;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Runtime.State;
using Hems.Storage;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Hems.Runtime;

/// <summary>Makes a loop for each kind of forecast that the site uses, and gives each what the last run has stored.</summary>
internal sealed class ForecastLoops(Sources sources, Store store, SiteState shared, ServiceClock clock, ILogger log)
{
    private const string Export = "export-prices";
    private const string Pv = "pv-forecast";
    private const string Co2 = "co2-forecast";

    /// <summary>Gets the signal of each loop.</summary>
    public required List<WakeSignal> Fetchers { get; init; }

    public IEnumerable<IHostedService> For(Site site)
    {
        yield return Loop(
            sources.WeatherFeed,
            sources.Weather,
            () => shared.Weather,
            value => store.Keep(shared.Weather = value)
        );
        if (site.Tariff.NeedsSpotPrices && sources.Prices.Count > 0)
        {
            RecallExport();
            FollowRate($"rate-{site.Currency.ToUpperInvariant()}");
            yield return Loop(sources.PriceFeed, sources.Prices, () => shared.Prices, KeepPrices);
        }

        if (sources.Pv.Count > 0)
        {
            shared.PvKw = store.Series(Pv);
            var loop = Loop(
                sources.PvFeed,
                sources.Pv,
                () => shared.PvKw,
                value => store.KeepSeries(Pv, shared.PvKw = value),
                new(store.Rest, store.KeepRest)
            );
            loop.Aside = (ForecastAlarms.NoPv, () => !(shared.PvKw?.End > clock.Now));
            yield return loop;
        }

        if (sources.Co2.Count > 0)
        {
            shared.Co2GPerKwh = store.Series(Co2);
            var loop = Loop(
                sources.Co2Feed,
                sources.Co2,
                () => shared.Co2GPerKwh,
                value => store.KeepSeries(Co2, shared.Co2GPerKwh = value)
            );
            loop.Aside = (ForecastAlarms.NoCo2, () => !(shared.Co2GPerKwh?.End > clock.Now));
            yield return loop;
        }
    }

    private void RecallExport()
    {
        if (
            sources.HasExportPrices
            && shared.Prices is { } prices
            && store.Series(Export) is { } export
            && export.End > prices.PerMwh.Start
        )
        {
            shared.Prices = prices with { ExportPerMwh = export };
        }
    }

    private void KeepPrices(SpotPrices prices)
    {
        store.Keep(shared.Prices = prices);
        if (prices.ExportPerMwh is { } export)
        {
            store.KeepSeries(Export, export);
        }
    }

    private void FollowRate(string name)
    {
        if (sources.Conversion is not { } conversion)
        {
            return;
        }

        var kept = conversion.Rate = store.Series(name);
        conversion.Replied += trouble =>
        {
            shared.Alarms.Set(AlarmKind.Network, "exchange rate", trouble, ForecastAlarms.NoRate);
            if (conversion.Rate is { } rate && rate.End != kept?.End)
            {
                store.KeepSeries(name, kept = rate);
            }
        };
    }

    private FetchLoop<T> Loop<T>(
        Feed<T> feed,
        IReadOnlyList<IProvider<T>> providers,
        Func<T?> held,
        Action<T> keep,
        RestNotes? notes = null
    )
        where T : class
    {
        var chain = new ProviderChain<T>(feed, providers, () => clock.Steady, new Random(clock.Seed)) { Notes = notes };
        var loop = new FetchLoop<T>(chain, shared, clock, log)
        {
            Held = held,
            Keep = keep,
            RenewalsCanWait = feed is not Feed<SpotPrices>,
        };
        Fetchers.Add(loop.Early);
        sources.MessageCame += topic =>
        {
            if (providers.Any(provider => provider.Name == topic && chain.WouldAsk(provider)))
            {
                loop.Early.Wake();
            }
        };
        return loop;
    }
}
