using NodaTime;

namespace Hems.Forecast.Providers;

/// <summary>Day-ahead prices for Austria or Germany from aWATTar. They are hourly means. Fair use is 100 requests a day.</summary>
public sealed class Awattar(WebService service, bool isAustria)
    : MarketProvider(service, "awattar", Duration.FromMinutes(15), longestDays: 124)
{
    private protected override HttpRequestMessage Request(Interval period) =>
        Service.Get(
            isAustria ? "api.awattar.at" : "api.awattar.de",
            $"/v1/marketdata?start={period.Start.ToUnixTimeMilliseconds()}&end={period.End.ToUnixTimeMilliseconds()}"
        );
}
