using System.Text.Json.Nodes;
using Hems.Configuration;
using Hems.Drivers.HomeAssistant;
using Hems.Forecast.Files;
using Hems.Forecast.Files.Replies;
using Hems.Forecast.Providers;
using Hems.Model.Series;
using NodaTime;

namespace Hems.Runtime.HomeAssistant;

/// <summary>All-in prices from Home Assistant's Tibber integration, which has them in no attribute.</summary>
internal sealed class TibberAction(HomeAssistantLink link, ProviderSettings settings) : IProvider<SpotPrices>
{
    private static readonly ReadOptions PerKwh = new()
    {
        Units = new Dictionary<string, string> { [Quantity.Price.Name] = "EUR/kWh" },
    };

    public string Name => ProviderSettings.TibberAction;

    public Duration Pace => Duration.FromMinutes(1);

    public bool IsLocal => true;

    public Task<SpotPrices> FetchAsync(Instant now, CancellationToken cancellation) =>
        EntityPrices.AsProviderAsync(async () =>
        {
            var day = Duration.FromDays(1);
            var command = new JsonObject
            {
                ["type"] = "call_service",
                ["domain"] = "tibber",
                ["service"] = "get_prices",
                ["service_data"] = new JsonObject { ["start"] = $"{now - day}", ["end"] = $"{now + (2 * day)}" },
                ["return_response"] = true,
            };
            var homes = (await link.AskAsync(command, cancellation)).Member("response")?.Member("prices")
                ?? throw new ProviderException("its answer has no prices");
            var table = new PriceAttributes(Name, homes, PerKwh).Read(settings.Attributes);
            return DataFile.Prices(table, PerKwh) with { IsAllIn = true };
        });
}
