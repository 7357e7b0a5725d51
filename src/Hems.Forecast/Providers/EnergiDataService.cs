using Hems.Model.Series;
using NodaTime;
using static System.FormattableString;

namespace Hems.Forecast.Providers;

/// <summary>Day-ahead prices from Energinet's Energi Data Service.</summary>
/// <param name="currency">The prices come in kroner for DKK, and otherwise in euros.</param>
internal sealed class EnergiDataService(WebService service, string area, string currency)
    : IProvider<SpotPrices>,
        IArchive<SpotPrices>
{
    /// <summary>Earlier prices are hourly, and in a data set of their own.</summary>
    private static readonly Instant QuarterHoursFrom = Instant.FromUtc(2025, 9, 30, 22, 0);

    public string Name => "energi-data-service";

    public Duration Pace => Duration.FromMinutes(1);

    public Duration Longest => Duration.FromDays(62);

    public Task<SpotPrices> FetchAsync(Instant now, CancellationToken cancellation) =>
        FetchAsync(Window.Around(now, daysAhead: 3), now, cancellation);

    public Task<SpotPrices> FetchAsync(Interval period, CancellationToken cancellation) =>
        FetchAsync(period, null, cancellation);

    private async Task<SpotPrices> FetchAsync(Interval period, Instant? now, CancellationToken cancellation)
    {
        var older = period.Start < QuarterHoursFrom ? await AskAsync("Elspotprices", period, now, cancellation) : null;
        if (period.End <= QuarterHoursFrom)
        {
            return older!;
        }

        var newer = await AskAsync("DayAheadPrices", period, now, cancellation);
        return newer with { PerMwh = newer.PerMwh.Over(older?.PerMwh) };
    }

    /// <summary>Its start and end are Danish times, so whole days are asked for. The limit is above their rows.</summary>
    private Task<SpotPrices> AskAsync(string dataSet, Interval period, Instant? now, CancellationToken cancellation)
    {
        var (first, last) = (period.Start.InZone(PriceFeed.Market).Date, period.End.InZone(PriceFeed.Market).Date);
        var request = service.Get(
            "api.energidataservice.dk",
            Invariant($"/dataset/{dataSet}?start={first:uuuu-MM-dd}&end={last.PlusDays(1):uuuu-MM-dd}&limit=10000")
                + $"&filter={Uri.EscapeDataString($$"""{"PriceArea":["{{area}}"]}""")}"
        );
        var options = WebService.Options(now) with { Currency = currency.ToUpperInvariant() };
        return service.SendAsync(request, now, body => PriceFeed.Parse("", body, options), cancellation);
    }
}
