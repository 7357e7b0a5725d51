using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Hems.Model.Series;
using NodaTime;

namespace Hems.Forecast.Providers;

/// <summary>A Tibber customer's all-in prices for today and tomorrow.</summary>
/// <param name="homeId">Null takes the account's first home with a contract.</param>
public sealed class Tibber(WebService service, string? homeId) : IProvider<SpotPrices>
{
    private const string Prices =
        "currentSubscription { priceInfo(resolution: QUARTER_HOURLY) { today { startsAt total } tomorrow { startsAt total } } }";

    public string Name => "tibber";

    public Duration Pace => Duration.FromMinutes(1);

    public Task<SpotPrices> FetchAsync(Instant now, CancellationToken cancellation)
    {
        var home = homeId is null ? "homes" : $"home(id: \"{JsonEncodedText.Encode(homeId)}\")";
        var request = service.Get("api.tibber.com", "/v1-beta/gql");
        request.Method = HttpMethod.Post;
        request.Headers.Authorization = new AuthenticationHeaderValue("Bearer", service.Secret);
        request.Content = new StringContent(
            new JsonObject { ["query"] = $"{{ viewer {{ {home} {{ {Prices} }} }} }}" }.ToJsonString(),
            Encoding.UTF8,
            "application/json"
        );
        return service.PricesAsync(request, now, cancellation);
    }
}
