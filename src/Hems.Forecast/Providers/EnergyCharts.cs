using NodaTime;

namespace Hems.Forecast.Providers;

/// <summary>Day-ahead prices from Energy-Charts. It allows two requests a minute.</summary>
public sealed class EnergyCharts(WebService service, string biddingZone)
    : MarketProvider(service, "energy-charts", Duration.FromSeconds(30), longestDays: 370)
{
    private protected override HttpRequestMessage Request(Interval period) =>
        Service.Get(
            "api.energy-charts.info",
            $"/price?bzn={Uri.EscapeDataString(biddingZone)}&start={period.Start.ToUnixTimeSeconds()}&end={period.End.ToUnixTimeSeconds()}"
        );
}
