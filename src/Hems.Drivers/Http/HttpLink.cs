using System.Net;
using System.Net.Http.Headers;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using static System.FormattableString;

namespace Hems.Drivers.Http;

/// <summary>
/// One connection to a device's web server, which signs in as the server asks. It opens on demand, also after
/// <see cref="Dispose"/>.
/// </summary>
/// <param name="origin">Only its scheme, host and port count.</param>
internal sealed class HttpLink(Uri origin, HttpAccess access) : IDisposable
{
    public const int MostKilobytes = 256;

    private readonly string site = origin.GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped);
    private readonly Lock gate = new();
    private HttpClient? client;
    private volatile DigestChallenge? digest;
    private volatile bool sendsBasic = access.SendsBasicAtOnce;

    /// <param name="timeout">For all of it: connecting, signing in, and the reply to its last byte.</param>
    /// <returns>The body of the reply.</returns>
    /// <exception cref="DeviceException">There was no reply, or its status is not one of success.</exception>
    public async Task<string> SendAsync(
        HttpMethod method,
        string pathAndQuery,
        string? jsonBody,
        TimeSpan timeout,
        CancellationToken cancellation
    )
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(timeout);
        try
        {
            var address = new Uri($"{site}/{pathAndQuery.TrimStart('/')}");
            using var first = await ExchangeAsync(method, address, jsonBody, limit.Token);
            if (!TakeChallenge(first))
            {
                return await BodyAsync(first, limit.Token);
            }

            using var second = await ExchangeAsync(method, address, jsonBody, limit.Token);
            return await BodyAsync(second, limit.Token);
        }
        catch (Exception error) when (error is OperationCanceledException or ObjectDisposedException)
        {
            cancellation.ThrowIfCancellationRequested();
            throw new DeviceException(Invariant($"{site} does not answer within {timeout.TotalSeconds:0.###} s"));
        }
        catch (Exception error)
            when (error is HttpRequestException or SocketException or IOException or FormatException)
        {
            // A connection that is reset just as it opens comes as a bare SocketException.
            throw HttpFailure.OfError(site, error, access);
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            client?.Dispose();
            client = null;
        }
    }

    private async Task<HttpResponseMessage> ExchangeAsync(
        HttpMethod method,
        Uri address,
        string? jsonBody,
        CancellationToken cancellation
    )
    {
        using var request = new HttpRequestMessage(method, address);
        if (jsonBody is not null)
        {
            // Small devices take no chunks, and some take no charset after the type.
            request.Content = new ByteArrayContent(Encoding.UTF8.GetBytes(jsonBody));
            request.Content.Headers.ContentType = new MediaTypeHeaderValue("application/json");
        }

        if (access is { Token: { } token, TokenHeader: { } header })
        {
            request.Headers.TryAddWithoutValidation(header, token);
        }

        if (Authorization(method, address) is { } authorization)
        {
            request.Headers.TryAddWithoutValidation("Authorization", authorization);
        }

        return await Client().SendAsync(request, HttpCompletionOption.ResponseContentRead, cancellation);
    }

    private string? Authorization(HttpMethod method, Uri address) =>
        access switch
        {
            { Password: { } password } when digest is { } challenge => challenge.Answer(
                access.Username ?? "",
                password,
                method,
                address.PathAndQuery
            ),
            { Password: { } password } when sendsBasic =>
                $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($"{access.Username}:{password}"))}",
            { Token: { } token, TokenHeader: null } => $"Bearer {token}",
            _ => null,
        };

    /// <returns>Whether the reply asks for a sign-in that is worth another try.</returns>
    private bool TakeChallenge(HttpResponseMessage reply)
    {
        if (reply.StatusCode != HttpStatusCode.Unauthorized || access.Password is null)
        {
            return false;
        }

        var offers = reply.Headers.WwwAuthenticate.ToLookup(offer => offer.Scheme, StringComparer.OrdinalIgnoreCase);
        digest = offers["Digest"]
            .Select(offer => DigestChallenge.Parse(offer.Parameter ?? ""))
            .OfType<DigestChallenge>()
            .MaxBy(challenge => challenge.UsesSha256);
        if (digest is not null)
        {
            return true;
        }

        sendsBasic |= offers.Contains("Basic");
        return sendsBasic && reply.RequestMessage?.Headers.Authorization?.Scheme != "Basic";
    }

    private async Task<string> BodyAsync(HttpResponseMessage reply, CancellationToken cancellation)
    {
        if (!reply.IsSuccessStatusCode)
        {
            throw HttpFailure.OfStatus(site, (int)reply.StatusCode, access);
        }

        // JSON is UTF-8, whatever charset a device names.
        return Encoding.UTF8.GetString(await reply.Content.ReadAsByteArrayAsync(cancellation)).TrimStart('\uFEFF');
    }

    private HttpClient Client()
    {
        lock (gate)
        {
            return client ??= new HttpClient(Handler())
            {
                Timeout = Timeout.InfiniteTimeSpan,
                MaxResponseContentBufferSize = MostKilobytes * 1024,
            };
        }
    }

    private SocketsHttpHandler Handler()
    {
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseProxy = false,
            UseCookies = false,
            MaxConnectionsPerServer = 1,

            // An attempt to connect outlives its request, and would hold up the next ones without this limit.
            ConnectTimeout = TimeSpan.FromSeconds(10),
            MaxResponseDrainSize = 0,
            RequestHeaderEncodingSelector = (_, _) => Encoding.UTF8,
        };
        if (access.Fingerprint?.Replace(":", "", StringComparison.Ordinal) is { } expected)
        {
            handler.SslOptions.RemoteCertificateValidationCallback = (_, certificate, _, _) =>
                expected.Equals(
                    certificate?.GetCertHashString(HashAlgorithmName.SHA256),
                    StringComparison.OrdinalIgnoreCase
                );
        }

        return handler;
    }
}
