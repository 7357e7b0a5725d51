using System.Globalization;
using System.Text.Json;
using Hems.Forecast.Files.Replies;
using Hems.Model.Series;
using NodaTime;

namespace Hems.Forecast.Providers;

/// <summary>How long a service wants to be left alone, where it says so in its own way and not by <c>Retry-After</c>.</summary>
internal static class AskedRest
{
    /// <param name="response">One with status 429.</param>
    /// <param name="now">By the service's clock.</param>
    public static TimeSpan? Of(HttpResponseMessage response, byte[] body, Instant? now)
    {
        // GeoSphere Austria.
        if (
            response.Headers.TryGetValues("ratelimit-reset", out var values)
            && int.TryParse(values.First(), NumberStyles.None, null, out var seconds)
        )
        {
            return TimeSpan.FromSeconds(seconds);
        }

        try
        {
            var root = JsonElement.Parse(body);

            // Solcast's quota starts anew at midnight UTC.
            if ($"{root.Member("response_status")?.Member("error_code")}" == "TooManyRequests")
            {
                return (now?.Floor(Duration.FromDays(1)) + Duration.FromDays(1) - now)?.ToTimeSpan();
            }

            // Forecast.Solar.
            var retryAt = root.Member("message")?.Member("ratelimit")?.Member("retry-at");
            return retryAt?.GetDateTimeOffset() - now?.ToDateTimeOffset();
        }
        catch (Exception error) when (error is JsonException or FormatException or InvalidOperationException)
        {
            return null;
        }
    }
}
