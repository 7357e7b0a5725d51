using System.Net.Http.Headers;
using Hems.Forecast.Files.Replies;
using Hems.Model.Series;
using NodaTime;

namespace Hems.Forecast.Providers;

/// <summary>PV from Solcast, for the rooftop sites of an account, with one request for each.</summary>
/// <param name="requestsPerDay">What the account allows.</param>
internal sealed class Solcast(WebService service, IReadOnlyList<string> sites, int requestsPerDay)
    : IProvider<TimeSeries>
{
    public const int UsualRequestsPerDay = 10;

    public string Name => "solcast";

    /// <summary>It leaves one round a day for a plan or a check by hand.</summary>
    public Duration Pace => Duration.FromDays(1) / Math.Max(1, (requestsPerDay / sites.Count) - 1);

    public async Task<TimeSeries> FetchAsync(Instant now, CancellationToken cancellation)
    {
        var parts = new List<TimeSeries>();
        foreach (var site in sites)
        {
            var request = service.Get(
                "api.solcast.com.au",
                $"/rooftop_sites/{Uri.EscapeDataString(site)}/forecasts?format=json&period=PT30M&hours=48"
            );
            request.Headers.Authorization = new AuthenticationHeaderValue("Bearer", service.Secret);
            parts.Add(await service.SendAsync(request, now, PvReplies.Series, cancellation));
        }

        return PvFeed.Sum(parts);
    }
}
