using System.Net;
using System.Net.Http.Headers;
using System.Net.Sockets;
using Hems.Forecast.Files;
using Hems.Model;
using Hems.Model.Series;
using NodaTime;

namespace Hems.Forecast.Providers;

/// <summary>Asks one service within limits of time and size, and keeps to its caching headers.</summary>
/// <param name="origin">Replaces the service's scheme, host and port.</param>
/// <param name="secret">No message shows it, even if the service repeats it.</param>
public sealed class WebService(HttpClient client, Uri? origin = null, string? secret = null)
{
    private const int MostBytes = 4 * 1024 * 1024;

    private static readonly TimeSpan LongestCaching = TimeSpan.FromHours(6);
    private static readonly TimeSpan LongestRest = TimeSpan.FromDays(1);

    /// <summary>For status 429 without <c>Retry-After</c>. ENTSO-E bans for this long.</summary>
    private static readonly TimeSpan UsualRest = TimeSpan.FromMinutes(10);

    private Cached? cached;

    public static string Product { get; } = $"Hems/{typeof(WebService).Assembly.GetName().Version?.ToString(3)}";

    public string? Secret => secret;

    public static HttpClient CreateClient()
    {
        var handler = new SocketsHttpHandler
        {
            AutomaticDecompression = DecompressionMethods.All,
            PooledConnectionLifetime = TimeSpan.FromMinutes(5),
        };
        var client = new HttpClient(handler)
        {
            Timeout = TimeSpan.FromSeconds(30),
            MaxResponseContentBufferSize = MostBytes,
        };
        client.DefaultRequestHeaders.UserAgent.ParseAdd(Product);
        return client;
    }

    internal HttpRequestMessage Get(string host, string pathAndQuery) =>
        new(HttpMethod.Get, new Uri(origin ?? new Uri($"https://{host}"), pathAndQuery));

    /// <param name="now">Null for the past, which must have no long gap and is not cached.</param>
    internal Task<Weather> WeatherAsync(HttpRequestMessage request, Instant? now, CancellationToken cancellation) =>
        SendAsync(request, now, body => DataFile.Weather("", body, Options(now)).Content, cancellation);

    /// <inheritdoc cref="WeatherAsync"/>
    internal Task<SpotPrices> PricesAsync(HttpRequestMessage request, Instant? now, CancellationToken cancellation) =>
        SendAsync(request, now, body => PriceFeed.Parse("", body, Options(now)), cancellation);

    internal static ReadOptions Options(Instant? now) => new() { KeepsLastRun = now is not null };

    private static string? Header(HttpHeaders headers, string name) =>
        headers.NonValidated.TryGetValues(name, out var values) ? values.ToString() : null;

    /// <summary>Counted from the reply's own date, since our clock may differ from the service's.</summary>
    private static TimeSpan? Until(DateTimeOffset? time, HttpResponseMessage response, Instant? now) =>
        time - (response.Headers.Date ?? now?.ToDateTimeOffset());

    private static Duration AtMost(TimeSpan time, TimeSpan most) => Duration.FromTimeSpan(time < most ? time : most);

    private static ProviderException Failure(HttpResponseMessage response, byte[] body, Instant? now)
    {
        var (status, retry) = ((int)response.StatusCode, response.Headers.RetryAfter);
        var theirNow = response.Headers.Date is { } date ? Instant.FromDateTimeOffset(date) : now;
        var rest = retry?.Delta
            ?? Until(retry?.Date, response, now)
            ?? (status == 429 ? AskedRest.Of(response, body, theirNow) ?? UsualRest : null);
        return new(
            $"it answered with status {status}{(status is 401 or 403 ? ". Check its token or contact in the site file" : "")}"
        )
        {
            RetryAfter = rest is { } time ? AtMost(time, LongestRest) : null,
        };
    }

    /// <param name="read">What it refuses is a failure of the service.</param>
    internal async Task<T> SendAsync<T>(
        HttpRequestMessage request,
        Instant? now,
        Func<byte[], T> read,
        CancellationToken cancellation
    )
    {
        using var sent = request;
        var last = cached?.Url == request.RequestUri && request.Method == HttpMethod.Get ? cached : null;
        try
        {
            var reply =
                now >= last?.Fetched && now < last.Fetched + last.Lifetime
                    ? last
                    : await AskAsync(request, last, now, cancellation);
            var content = read(reply.Body);
            cached = reply.Lifetime > Duration.Zero || (reply.Modified ?? reply.Tag) is not null ? reply : null;
            return content;
        }
        catch (InputException error)
        {
            throw new ProviderException($"its reply is of no use: {WithoutSecret(error.Problem.Split(". ")[0])}");
        }
        catch (Exception error)
            when (error is HttpRequestException or SocketException or IOException or InvalidDataException)
        {
            throw new ProviderException(WithoutSecret(error.Message));
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new ProviderException("it did not answer in time");
        }
    }

    private async Task<Cached> AskAsync(
        HttpRequestMessage request,
        Cached? last,
        Instant? now,
        CancellationToken cancellation
    )
    {
        foreach (
            var (name, value) in new[] { ("If-Modified-Since", last?.Modified), ("If-None-Match", last?.Tag) }.Where(
                header => header.Item2 is not null
            )
        )
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        using var response = await client.SendAsync(request, cancellation);
        var body = await response.Content.ReadAsByteArrayAsync(cancellation);
        var reply =
            response.StatusCode == HttpStatusCode.NotModified && last is not null ? last
            : response.IsSuccessStatusCode
                ? new Cached(
                    request.RequestUri,
                    body,
                    Header(response.Content.Headers, "Last-Modified"),
                    Header(response.Headers, "ETag")
                )
            : throw Failure(response, body, now);
        var lifetime = response.Headers.CacheControl?.MaxAge
            ?? Until(response.Content.Headers.Expires, response, now)
            ?? TimeSpan.Zero;
        return reply with { Fetched = now, Lifetime = AtMost(lifetime, LongestCaching) };
    }

    /// <summary>A quotation may have cut the secret short, so its start is looked for.</summary>
    private string WithoutSecret(string message) =>
        secret is { Length: > 0 }
        && message.IndexOf(secret[..Math.Min(4, secret.Length)], StringComparison.Ordinal) is >= 0 and var at
            ? $"{message[..at]}…"
            : message;

    private sealed record Cached(Uri? Url, byte[] Body, string? Modified, string? Tag)
    {
        public Instant? Fetched { get; init; }

        public Duration Lifetime { get; init; }
    }
}
