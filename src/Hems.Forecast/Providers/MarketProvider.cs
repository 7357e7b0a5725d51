using Hems.Model.Series;
using NodaTime;

namespace Hems.Forecast.Providers;

/// <summary>A service that gives day-ahead prices for any period, past or present.</summary>
/// <param name="longestDays">The most that one request may ask for.</param>
public abstract class MarketProvider(WebService service, string name, Duration pace, int longestDays)
    : IProvider<SpotPrices>,
        IArchive<SpotPrices>
{
    public string Name => name;

    public Duration Pace => pace;

    public Duration Longest => Duration.FromDays(longestDays);

    private protected WebService Service => service;

    public Task<SpotPrices> FetchAsync(Instant now, CancellationToken cancellation) =>
        service.SendAsync(Request(Window.Around(now, daysAhead: 3)), now, body => Latest(body, now), cancellation);

    public Task<SpotPrices> FetchAsync(Interval period, CancellationToken cancellation) =>
        service.PricesAsync(Request(period), null, cancellation);

    private protected abstract HttpRequestMessage Request(Interval period);

    private protected virtual SpotPrices Latest(byte[] body, Instant now) =>
        PriceFeed.Parse("", body, WebService.Options(now));
}
