using Hems.Forecast.Files;
using Hems.Forecast.Files.Replies;
using Hems.Model;
using Hems.Model.Series;
using NodaTime;
using static System.FormattableString;

namespace Hems.Forecast.Providers;

/// <summary>Octopus Energy's half-hourly rates in Great Britain, all in. It allows 100 requests an hour.</summary>
/// <param name="region">The letter of the grid's region.</param>
/// <param name="exportProduct">Null asks for no export rate.</param>
internal sealed class OctopusAgile(WebService service, string region, string product, string? exportProduct)
    : IProvider<SpotPrices>,
        IArchive<SpotPrices>
{
    public const string Kind = "octopus-agile";
    public const string UsualProduct = "AGILE-24-10-01";
    public const string UsualExportProduct = "AGILE-OUTGOING-19-05-13";

    private const string Host = "api.octopus.energy";

    /// <summary>Enough for the longest period even at the default of 100 rates a page.</summary>
    private const int MostPages = 20;

    /// <summary>Four in the afternoon in Britain, by the market's clock.</summary>
    public static LocalTime Publication { get; } = new(17, 0);

    public string Name => Kind;

    public Duration Pace => Duration.FromMinutes(5);

    /// <summary>It fits on one page of 1500.</summary>
    public Duration Longest => Duration.FromDays(31);

    public Task<SpotPrices> FetchAsync(Instant now, CancellationToken cancellation) =>
        FetchAsync(Window.Around(now, daysAhead: 3), now, cancellation);

    public Task<SpotPrices> FetchAsync(Interval period, CancellationToken cancellation) =>
        FetchAsync(period, null, cancellation);

    private async Task<SpotPrices> FetchAsync(Interval period, Instant? now, CancellationToken cancellation) =>
        new(await RatesAsync(product, period, now, cancellation))
        {
            ExportPerMwh = exportProduct is null ? null : await RatesAsync(exportProduct, period, now, cancellation),
            IsAllIn = true,
            Currency = "GBP",
        };

    private async Task<TimeSeries> RatesAsync(
        string code,
        Interval period,
        Instant? now,
        CancellationToken cancellation
    )
    {
        var path = $"/v1/products/{code}/electricity-tariffs/E-1R-{code}-{region}/standard-unit-rates/";
        var query = Invariant(
            $"?period_from={period.Start:uuuu-MM-dd'T'HH:mm}Z&period_to={period.End:uuuu-MM-dd'T'HH:mm}Z&page_size=1500"
        );
        var slots = new List<PriceSlot>();
        for (var page = 0; page < MostPages; page++)
        {
            var (more, next) = await service.SendAsync(service.Get(Host, path + query), now, Page, cancellation);
            slots.AddRange(more);
            if (next is null)
            {
                return Series(code, slots, now);
            }

            // Only the query is taken from the link, so a reply cannot send Hems to another host.
            query = next.Query;
        }

        throw new ProviderException($"its rates fill over {MostPages} pages");
    }

    private static (List<PriceSlot> Slots, Uri? Next) Page(byte[] body) =>
        Reply.Parse(
            "",
            body,
            page =>
                (MarketReplies.OctopusSlots(page), page.Member("next") is { } next ? new Uri(next.GetString()!) : null)
        );

    private static TimeSeries Series(string code, List<PriceSlot> slots, Instant? now)
    {
        try
        {
            return slots.Count > 0
                ? DataFile.Prices(MarketReplies.Octopus("", slots), WebService.Options(now)).PerMwh
                : throw new ProviderException($"it has no rates of {code} for that time. Check the product's code");
        }
        catch (InputException error)
        {
            throw new ProviderException($"its reply is of no use: {error.Problem.Split(". ")[0]}", error);
        }
    }
}
