using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Hems.Drivers.Http;
using Hems.Testing.Peers;

namespace Hems.Drivers.Tests;

public sealed class HttpLinkTests
{
    private const string Secret = "sesäme:\"1\"";
    private const string Query = "/rpc/Switch.Set?id=0&on=true&note=a%20b,c";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);
    private static readonly HttpAccess Admin = new() { Username = "admin", Password = Secret };

    [Theory]
    [InlineData("basic")]
    [InlineData("MD5")]
    [InlineData("SHA-256")]
    public async Task It_signs_in_as_the_server_asks_and_is_asked_only_once(string kind)
    {
        var signIn = kind == "basic" ? HttpSignIn.Basic("admin", Secret) : HttpSignIn.Digest("admin", Secret, kind);
        using var server = Guarded(signIn);
        using var link = new HttpLink(server.Url, Admin);

        Assert.Equal($"POST {Query} 7 application/json {{\"a\":1}}", await Send(link, Query, """{"a":1}"""));
        Assert.StartsWith("GET /status ", await Send(link, "/status"), StringComparison.Ordinal);
        Assert.Equal(1, signIn.Refusals);
    }

    [TheoryWith(Needs.Curl)]
    [InlineData("MD5", Secret, 0)]
    [InlineData("SHA-256", Secret, 0)]
    [InlineData("SHA-256", "wrong", 22)]
    public void The_stand_in_agrees_with_curl_on_digests(string algorithm, string password, int exitCode)
    {
        using var server = Guarded(HttpSignIn.Digest("admin", Secret, algorithm));
        var address = new Uri(server.Url, Query).AbsoluteUri;

        using var curl = new ChildProcess("curl", "-sf", "--noproxy", "*", "--digest", $"-uadmin:{password}", address);

        Assert.Equal(exitCode, curl.Wait());
    }

    [Fact]
    public async Task It_goes_on_after_the_device_forgets_its_nonce_and_after_being_disposed()
    {
        var signIn = HttpSignIn.Digest("admin", Secret);
        using var server = Guarded(signIn);
        using var link = new HttpLink(server.Url, Admin);
        await Send(link, "/first");

        signIn.ForgetNonce();
        link.Dispose();

        Assert.StartsWith("GET /second ", await Send(link, "/second"), StringComparison.Ordinal);
        Assert.Equal(2, signIn.Refusals);
    }

    [Fact]
    public async Task A_device_without_a_challenge_gets_the_password_only_if_that_is_asked_for()
    {
        using var server = Guarded(HttpSignIn.Basic("admin", Secret, challenges: false));
        using var waits = new HttpLink(server.Url, Admin);
        using var sends = new HttpLink(server.Url, Admin with { SendsBasicAtOnce = true });

        await Assert.ThrowsAsync<DeviceException>(() => Send(waits, "/cm"));
        await Send(sends, "/cm");

        Assert.Equal(2, server.Requests.Count);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("Auth-Token")]
    public async Task A_token_goes_in_its_header(string? header)
    {
        using var server = Guarded(HttpSignIn.Token("t0ken", header));
        using var link = new HttpLink(server.Url, new HttpAccess { Token = "t0ken", TokenHeader = header });

        Assert.StartsWith("GET /api ", await Send(link, "/api"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_wrong_password_is_tried_once_and_shown_nowhere()
    {
        using var server = Guarded(HttpSignIn.Digest("admin", "another"));
        using var link = new HttpLink(server.Url, Admin);

        var error = await Assert.ThrowsAsync<DeviceException>(() => Send(link, Query));

        Assert.Equal(
            $"http://{server.Url.Authority} refused the sign-in (HTTP 401). Check username and password",
            error.Message
        );
        Assert.Equal((false, 2), (error.Refused, server.Requests.Count));
        Assert.Equal("sign-in by password and token", $"{Admin with { Token = "t0ken" }}");
    }

    [Theory]
    [InlineData(302, false, false)]
    [InlineData(400, true, false)]
    [InlineData(403, false, false)]
    [InlineData(404, true, false)]
    [InlineData(429, true, true)]
    [InlineData(503, true, true)]
    public async Task A_status_tells_whether_the_device_declined(int status, bool refused, bool mayPass)
    {
        using var server = new WebServer(
            (request, response) =>
            {
                response.RedirectLocation = "/elsewhere";
                return (status, request.RawUrl!);
            }
        );
        using var link = new HttpLink(server.Url, new HttpAccess());

        var error = await Assert.ThrowsAsync<DeviceException>(() => Send(link, "/cm?password=hidden"));

        Assert.Equal((refused, mayPass), (error.Refused, error.MayPass));
        Assert.Contains($"HTTP {status}", error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("hidden", error.ToString(), StringComparison.Ordinal);
        Assert.Single(server.Requests);
    }

    [Fact]
    public async Task A_reply_may_have_256_kB_and_no_more()
    {
        using var server = new WebServer(url => (200, new string('1', (256 * 1024) + url.Query.Length)));
        using var link = new HttpLink(server.Url, new HttpAccess());

        var error = await Assert.ThrowsAsync<DeviceException>(() => Send(link, "/?more"));

        Assert.Contains("the limit is 256 kB", error.Message, StringComparison.Ordinal);
        Assert.Equal(256 * 1024, (await Send(link, "/")).Length);
    }

    [Theory]
    [InlineData("HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\n{", false, "does not answer within 0.2 s")]
    [InlineData("HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\n{", true, "broken or cut short")]
    [InlineData("GET /cm?password=hidden\r\n\r\n", true, "broken or cut short")]
    public async Task A_reply_that_stalls_or_is_broken_is_no_refusal(string reply, bool hangsUp, string expected)
    {
        using var listener = Listen();
        using var link = new HttpLink(new Uri($"http://{listener.LocalEndpoint}"), new HttpAccess());
        var timeout = hangsUp ? Patience : TimeSpan.FromSeconds(0.2);

        var sending = link.SendAsync(HttpMethod.Get, "/cm?password=hidden", null, timeout, default);
        using var peer = await listener.AcceptSocketAsync();
        await peer.SendAsync(Encoding.ASCII.GetBytes(reply));
        if (hangsUp)
        {
            peer.Shutdown(SocketShutdown.Send);
        }

        var error = await Assert.ThrowsAsync<DeviceException>(() => sending);
        Assert.False(error.Refused);
        Assert.Contains(expected, error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("hidden", error.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Stopping_is_no_failure_of_the_device()
    {
        using var server = new WebServer(_ => (0, ""));
        using var link = new HttpLink(server.Url, new HttpAccess());
        using var stop = new CancellationTokenSource();

        var sending = link.SendAsync(HttpMethod.Get, "/", null, Patience, stop.Token);
        await stop.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => sending);
    }

    [Fact]
    public async Task A_devices_own_certificate_is_trusted_only_by_its_fingerprint()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var certificate = new CertificateRequest("CN=meter", key, HashAlgorithmName.SHA256).CreateSelfSigned(
            DateTimeOffset.UnixEpoch,
            DateTimeOffset.UnixEpoch.AddYears(100)
        );
        async Task<string> SendTrusting(string? fingerprint)
        {
            using var listener = Listen();
            using var link = new HttpLink(new($"https://{listener.LocalEndpoint}"), new() { Fingerprint = fingerprint });
            _ = AnswerByTlsAsync(listener, certificate);
            return await Send(link, "/");
        }

        var unknown = await Assert.ThrowsAsync<DeviceException>(() => SendTrusting(null));
        var other = await Assert.ThrowsAsync<DeviceException>(() => SendTrusting(new string('0', 64)));

        Assert.Equal("ok", await SendTrusting(Convert.ToHexStringLower(SHA256.HashData(certificate.RawData))));
        Assert.EndsWith("give that one's fingerprint", unknown.Message, StringComparison.Ordinal);
        Assert.EndsWith("Check fingerprint", other.Message, StringComparison.Ordinal);
    }

    private static Task<string> Send(HttpLink link, string path, string? body = null) =>
        link.SendAsync(body is null ? HttpMethod.Get : HttpMethod.Post, path, body, Patience, default);

    /// <summary>Tells whoever it admits what they sent.</summary>
    private static WebServer Guarded(HttpSignIn signIn) =>
        new(
            (request, response) =>
            {
                using var reader = new StreamReader(request.InputStream);
                var content = $"{request.Headers["Content-Length"]} {request.ContentType} {reader.ReadToEnd()}";
                return signIn.Admits(request, response)
                    ? (200, $"{request.HttpMethod} {request.RawUrl} {content}")
                    : (401, "");
            }
        );

    private static TcpListener Listen()
    {
        var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return listener;
    }

    private static async Task AnswerByTlsAsync(TcpListener listener, X509Certificate2 certificate)
    {
        using var peer = await listener.AcceptTcpClientAsync();
        await using var stream = new SslStream(peer.GetStream());
        await stream.AuthenticateAsServerAsync(certificate);
        await stream.ReadAtLeastAsync(new byte[4096], 1);
        await stream.WriteAsync("HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok"u8.ToArray());
    }
}
