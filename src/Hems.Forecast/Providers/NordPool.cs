using Hems.Forecast.Files;
using Hems.Model.Series;
using NodaTime;
using static System.FormattableString;

namespace Hems.Forecast.Providers;

/// <summary>Day-ahead prices from Nord Pool's data portal, which gives one day a request.</summary>
/// <param name="currency">The prices come in it if Nord Pool offers it, and otherwise in euros.</param>
internal sealed class NordPool(WebService service, string area, string currency) : IProvider<SpotPrices>
{
    /// <summary>The estimates start from this many. They are asked for once.</summary>
    private const int PastDays = 7;

    private static readonly string[] Currencies = ["DKK", "NOK", "PLN", "RON", "SEK"];

    private bool hasPast;

    /// <summary>By the names that the other providers have for them too.</summary>
    public static IReadOnlyDictionary<string, string> Areas { get; } =
        "AT BE DK1 DK2 EE FI FR GER LT LV NL NO1 NO2 NO3 NO4 NO5 PL SE1 SE2 SE3 SE4"
            .Split(' ')
            .Select(name => (name, name))
            .Append(("DE-LU", "GER"))
            .ToDictionary(StringComparer.OrdinalIgnoreCase);

    public string Name => "nord-pool";

    public Duration Pace => Duration.FromMinutes(1);

    public async Task<SpotPrices> FetchAsync(Instant now, CancellationToken cancellation)
    {
        var today = now.InZone(PriceFeed.Market).Date;
        var prices =
            await DayAsync(today, now, cancellation) ?? throw new ProviderException("it has no prices for today");
        async Task<bool> AddAsync(int days)
        {
            try
            {
                var other = await DayAsync(today.PlusDays(days), now, cancellation);
                prices = prices with { PerMwh = prices.PerMwh.Over(other?.PerMwh) };
                return other is not null;
            }
            catch (ProviderException error) when (error.RetryAfter is null)
            {
                // Today's prices are of use without any other day's.
                return false;
            }
        }

        await AddAsync(1);
        var back = hasPast ? PastDays : 0;
        hasPast = true;
        while (back < PastDays && await AddAsync(-back - 1))
        {
            back++;
        }

        return prices;
    }

    /// <returns>Null for a day that is not yet published.</returns>
    private Task<SpotPrices?> DayAsync(LocalDate day, Instant now, CancellationToken cancellation)
    {
        var request = service.Get(
            "dataportal-api.nordpoolgroup.com",
            Invariant($"/api/DayAheadPrices?market=DayAhead&date={day:uuuu-MM-dd}&deliveryArea={area}")
                + $"&currency={Array.Find(Currencies, each => each.Equals(currency, StringComparison.OrdinalIgnoreCase)) ?? "EUR"}"
        );
        var options = WebService.Options(now) with
        {
            Columns = new Dictionary<string, string> { [Quantity.Price.Name] = area },
        };
        return service.SendAsync(
            request,
            now,
            body => body is [] ? null : PriceFeed.Parse("", body, options),
            cancellation
        );
    }
}
