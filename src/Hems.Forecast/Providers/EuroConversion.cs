using Hems.Model.Series;
using Hems.Model.Sites;
using NodaTime;
using static System.FormattableString;

namespace Hems.Forecast.Providers;

/// <summary>Turns providers' prices in euros into the site's currency, at the ECB's last rate.</summary>
internal sealed class EuroConversion(Site site, Ecb ecb)
{
    private static readonly Duration Refresh = Duration.FromHours(6);
    private static readonly Duration Retry = Duration.FromMinutes(10);

    /// <summary>Longer than any run of holidays.</summary>
    private static readonly Duration Old = Duration.FromDays(7);

    private Interval? resting;
    private string? failure;

    /// <summary>After each reply, with the trouble that its prices have. Those that need no rate have none.</summary>
    public event Action<string?>? Replied;

    /// <summary>The last rate that was fetched, on its day.</summary>
    public TimeSeries? Rate { get; set; }

    /// <summary>Says which rate stands in, and why. Null while a recent one is used.</summary>
    public string? Trouble { get; private set; }

    /// <summary>The same provider, with its prices converted.</summary>
    public IProvider<SpotPrices> Around(IProvider<SpotPrices> provider) => new Converting(provider, this);

    /// <summary>Converts each day at its own rate.</summary>
    /// <exception cref="ProviderException">The rates could not be fetched.</exception>
    public async Task<SpotPrices> OfThePastAsync(SpotPrices prices, CancellationToken cancellation)
    {
        var rates = await ecb.HistoryAsync(cancellation);
        return rates.Start <= prices.PerMwh.Start && rates.End + Old >= prices.PerMwh.End
            ? prices.Times(time => rates.Mean(time, prices.PerMwh.Step), site.Currency)
            : throw new ProviderException($"it has no rates of {site.Currency} for that time");
    }

    private async Task<SpotPrices> ConvertAsync(SpotPrices prices, Instant now, CancellationToken cancellation)
    {
        if (!prices.NeedsRate(site))
        {
            Replied?.Invoke(null);
            return prices;
        }

        if (resting?.Contains(now) != true)
        {
            try
            {
                (Rate, failure) = (await ecb.LatestAsync(now, cancellation), null);
            }
            catch (ProviderException error)
            {
                failure = error.Message.TrimEnd('.');
            }

            resting = new Interval(now, now + (failure is null ? Refresh : Retry));
        }

        var perEur = Rate?.Values[^1] ?? site.Money.PerEur;
        var standIn = Rate is null ? "a rough" : Invariant($"the rate of {Rate.End - Rate.Step:uuuu-MM-dd},");
        Trouble =
            now < Rate?.End + Old
                ? null
                : Invariant(
                    $"the ECB gives no exchange rate ({failure ?? "its last one is old"}), so euros are converted at "
                ) + Invariant($"{standIn} {perEur} {site.Currency}. To fix the rate, set site.per_eur");
        Replied?.Invoke(Trouble);
        return prices.Times(_ => perEur, site.Currency);
    }

    private sealed class Converting(IProvider<SpotPrices> inner, EuroConversion conversion) : IProvider<SpotPrices>
    {
        public string Name => inner.Name;

        public Duration Pace => inner.Pace;

        public bool IsLocal => inner.IsLocal;

        public async Task<SpotPrices> FetchAsync(Instant now, CancellationToken cancellation) =>
            await conversion.ConvertAsync(await inner.FetchAsync(now, cancellation), now, cancellation);
    }
}
