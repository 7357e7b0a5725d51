using Hems.Model.Series;
using NodaTime;

namespace Hems.Forecast.Providers;

/// <summary>Day-ahead prices for Austria or Germany from aWATTar.</summary>
public sealed class Awattar(WebService service, bool isAustria) : IProvider<SpotPrices>, IArchive<SpotPrices>
{
    public string Name => "awattar";

    /// <summary>Fair use is 100 requests a day.</summary>
    public Duration Pace => Duration.FromMinutes(15);

    public Duration Longest => Duration.FromDays(124);

    public Task<SpotPrices> FetchAsync(Instant now, CancellationToken cancellation) =>
        service.PricesAsync(Request(Window.Around(now, daysAhead: 3)), now, cancellation);

    public Task<SpotPrices> FetchAsync(Interval period, CancellationToken cancellation) =>
        service.PricesAsync(Request(period), null, cancellation);

    private HttpRequestMessage Request(Interval period) =>
        service.Get(
            isAustria ? "api.awattar.at" : "api.awattar.de",
            $"/v1/marketdata?start={period.Start.ToUnixTimeMilliseconds()}&end={period.End.ToUnixTimeMilliseconds()}"
        );
}
