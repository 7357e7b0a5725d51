using Hems.Model.Series;
using NodaTime;

namespace Hems.Forecast.Providers;

/// <summary>Day-ahead prices from Energy-Charts.</summary>
public sealed class EnergyCharts(WebService service, string biddingZone) : IProvider<SpotPrices>, IArchive<SpotPrices>
{
    public string Name => "energy-charts";

    /// <summary>It allows two requests a minute.</summary>
    public Duration Pace => Duration.FromSeconds(30);

    public Duration Longest => Duration.FromDays(370);

    public Task<SpotPrices> FetchAsync(Instant now, CancellationToken cancellation) =>
        service.PricesAsync(Request(Window.Around(now, daysAhead: 3)), now, cancellation);

    public Task<SpotPrices> FetchAsync(Interval period, CancellationToken cancellation) =>
        service.PricesAsync(Request(period), null, cancellation);

    private HttpRequestMessage Request(Interval period) =>
        service.Get(
            "api.energy-charts.info",
            $"/price?bzn={Uri.EscapeDataString(biddingZone)}&start={period.Start.ToUnixTimeSeconds()}&end={period.End.ToUnixTimeSeconds()}"
        );
}
