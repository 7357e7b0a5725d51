using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Net.WebSockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json.Nodes;
using Hems.Testing.Peers;

namespace Hems.Controller.Tests.Eebus;

/// <summary>
/// A stand-in's transport: SHIP over TLS 1.2 with the one cipher suite that it requires, and SPINE's headers.
/// </summary>
[SuppressMessage("Security", "CA5359", Justification = "It notes the key that it is shown, and tests compare that.")]
[SuppressMessage("Security", "CA5398", Justification = "SHIP's oldest peers have nothing newer.")]
internal abstract class ShipPeer : IDisposable
{
    private const string Handshake = "messageProtocolHandshake";

    private readonly X509Certificate2 certificate;
    private readonly ConcurrentDictionary<int, TaskCompletionSource<JsonNode>> open = [];
    private readonly SemaphoreSlim sending = new(1);
    private WebSocket? socket;
    private int counter;

    /// <param name="claims">The SKI in its certificate, if that is not its own.</param>
    protected ShipPeer(string? claims = null)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var point = key.ExportParameters(includePrivateParameters: false).Q;
        Ski = Convert.ToHexStringLower(
            CryptographicOperations.HashData(HashAlgorithmName.SHA1, [4, .. point.X!, .. point.Y!])
        );
        var request = new CertificateRequest("CN=Peer", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(claims ?? Ski, critical: false));
        certificate = request.CreateSelfSigned(DateTimeOffset.UnixEpoch, DateTimeOffset.UnixEpoch.AddYears(1));
    }

    public string Ski { get; }

    /// <summary>What the other side's certificate claims.</summary>
    public string? ShownSki { get; private set; }

    /// <summary>Ends when the connection does.</summary>
    public Task Listening { get; private set; } = Task.CompletedTask;

    public ConcurrentQueue<JsonNode> Notices { get; } = [];

    private static CipherSuitesPolicy? Suites =>
        OperatingSystem.IsLinux() ? new([TlsCipherSuite.TLS_ECDHE_ECDSA_WITH_AES_128_CBC_SHA256]) : null;

    /// <returns>The phase of the other side's hello.</returns>
    public async Task<string> DialAsync(int port)
    {
        using var invoker = new HttpMessageInvoker(
            new SocketsHttpHandler
            {
                UseProxy = false,
                SslOptions = new()
                {
                    ClientCertificateContext = SslStreamCertificateContext.Create(certificate, null, offline: true),
                    RemoteCertificateValidationCallback = Note,
                    EnabledSslProtocols = SslProtocols.Tls12,
                    CipherSuitesPolicy = Suites,
                },
            }
        );
        var client = new ClientWebSocket();
        client.Options.AddSubProtocol("ship");
        await client.ConnectAsync(new Uri($"wss://127.0.0.1:{port}/ship/"), invoker, default);
        return await GreetAsync(client, isClient: true);
    }

    /// <returns>False if the caller has hung up on seeing our key.</returns>
    public async Task<bool> AcceptAsync(TcpListener listener)
    {
        var tls = new SslStream(new NetworkStream(await listener.AcceptSocketAsync(), ownsSocket: true));
        try
        {
            await tls.AuthenticateAsServerAsync(
                new SslServerAuthenticationOptions
                {
                    ServerCertificate = certificate,
                    ClientCertificateRequired = true,
                    RemoteCertificateValidationCallback = Note,
                    EnabledSslProtocols = SslProtocols.Tls12,
                    CipherSuitesPolicy = Suites,
                }
            );
            return await WebSocketUpgrade.AcceptAsync(tls, "/ship/", "ship") is { } accepted
                && await GreetAsync(accepted, isClient: false) == "ready";
        }
        catch (Exception error) when (error is IOException or AuthenticationException)
        {
            await tls.DisposeAsync();
            return false;
        }
    }

    public static TcpListener Listen()
    {
        var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return listener;
    }

    /// <summary>What cannot be sent any more is dropped.</summary>
    public async Task SendAsync(byte[] frame)
    {
        await sending.WaitAsync();
        await socket!
            .SendAsync(new ArraySegment<byte>(frame), WebSocketMessageType.Binary, endOfMessage: true, default)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        sending.Release();
    }

    public Task TellAsync(int from, int to, string classifier, string command, int? answers = null) =>
        SendAsync(
            ShipJson.Data(ShipJson.Datagram(from, to, classifier, command, Interlocked.Increment(ref counter), answers))
        );

    /// <returns>The answer's command.</returns>
    public async Task<JsonNode> AskAsync(int from, int to, string classifier, string command)
    {
        var number = Interlocked.Increment(ref counter);
        var answer = open[number] = new(TaskCreationOptions.RunContinuationsAsynchronously);
        await SendAsync(ShipJson.Data(ShipJson.Datagram(from, to, classifier, command, number)));
        return await answer.Task.WaitAsync(TimeSpan.FromSeconds(60));
    }

    public async Task<JsonNode> ReadAsync(int to, string function) =>
        (await AskAsync(0, to, "read", $"{{'{function}': {{}}}}"))[function]!;

    /// <summary>
    /// The number of the other side's server of a type. Whatever was sent before has been handled by then.
    /// </summary>
    public async Task<int> ServerAsync(string type) =>
        (int)
            (await ReadAsync(0, "nodeManagementDetailedDiscoveryData"))["featureInformation"]!
                .AsArray()
                .Select(each => each!["description"]!)
                .Single(each => $"{each["featureType"]} {each["role"]}" == $"{type} server")["featureAddress"]![
                "feature"
            ]!;

    public async Task DropAsync()
    {
        socket?.Abort();
        await Listening;
    }

    public void Dispose()
    {
        socket?.Dispose();
        certificate.Dispose();
    }

    protected static string Feature(int number, string type, string functions = "") =>
        $"{{'description': {{'featureAddress': {{'entity': [1], 'feature': {number}}}, 'featureType': '{type}', "
        + $"'role': 'server'{(functions == "" ? "" : $", 'supportedFunction': [{functions}]")}}}}}";

    protected static string UseCase(string actor, string name) =>
        $"{{'address': {{'entity': [1]}}, 'actor': '{actor}', 'useCaseSupport': [{{'useCaseName': '{name}'}}]}}";

    /// <summary>Subscriptions and bindings end with their connection.</summary>
    protected abstract void Forget();

    /// <returns>The content of a function that is read.</returns>
    public abstract string Read(string function);

    /// <returns>The error number for a call or a write.</returns>
    protected abstract int Take(JsonObject command);

    private bool Note(object sender, X509Certificate? shown, X509Chain? chain, SslPolicyErrors errors)
    {
        var claim = ((X509Certificate2)shown!).Extensions.OfType<X509SubjectKeyIdentifierExtension>().Single();
        ShownSki = claim.SubjectKeyIdentifier!.ToLowerInvariant();
        return true;
    }

    private static async Task<byte[]?> ReceiveAsync(WebSocket from)
    {
        var buffer = new byte[65_536];
        try
        {
            for (var length = 0; ;)
            {
                var part = await from.ReceiveAsync(buffer.AsMemory(length), default);
                length += part.Count;
                if (part.EndOfMessage)
                {
                    return part.MessageType == WebSocketMessageType.Binary && buffer[0] != 3 ? buffer[..length] : null;
                }
            }
        }
        catch (Exception error)
            when (error is WebSocketException or OperationCanceledException or ObjectDisposedException)
        {
            return null;
        }
    }

    private async Task<JsonNode> ExpectAsync(string name) =>
        ShipJson.ToPlain(JsonNode.Parse((await ReceiveAsync(socket!)).AsSpan(1))![name])!;

    private async Task<string> GreetAsync(WebSocket opened, bool isClient)
    {
        static byte[] Version(string type) =>
            ShipJson.Control(
                Handshake,
                $"{{'handshakeType': '{type}', 'version': {{'major': 1, 'minor': 0}}, 'formats': {{'format': ['JSON-UTF8']}}}}"
            );
        socket = opened;
        Forget();
        await SendAsync([0, 0]);
        Assert.Equal([0, 0], await ReceiveAsync(opened));
        await SendAsync(ShipJson.Control("connectionHello", "{'phase': 'ready', 'waiting': 60000}"));
        var phase = $"{(await ExpectAsync("connectionHello"))["phase"]}";

        // Whatever it is told, it goes on as if it were paired.
        await (isClient ? SendAsync(Version("announceMax")) : Task.CompletedTask);
        await SendAsync(Version("select"));
        await SendAsync(ShipJson.Control("connectionPinState", "{'pinState': 'none'}"));
        await SendAsync(ShipJson.Control("accessMethodsRequest", "{}"));
        await SendAsync(ShipJson.Control("accessMethods", "{'id': 'Peer'}"));
        if (phase == "ready")
        {
            foreach (var type in isClient ? ["select"] : (string[])["announceMax", "select"])
            {
                Assert.Equal(type, $"{(await ExpectAsync(Handshake))["handshakeType"]}");
            }

            Assert.Equal("none", $"{(await ExpectAsync("connectionPinState"))["pinState"]}");
            await ExpectAsync("accessMethodsRequest");
            Assert.StartsWith("Hems-", $"{(await ExpectAsync("accessMethods"))["id"]}", StringComparison.Ordinal);
        }

        Listening = Task.Run(() => ListenAsync(opened, isPaired: phase == "ready"));
        return phase;
    }

    private async Task ListenAsync(WebSocket from, bool isPaired)
    {
        while (await ReceiveAsync(from) is { } frame)
        {
            Assert.True(isPaired, "A peer that is not paired has been answered.");
            var datagram = ShipJson.ToPlain(JsonNode.Parse(frame.AsSpan(1))!["data"]![1]!["payload"]!["datagram"])!;
            var (header, command) = (datagram["header"]!, datagram["payload"]!["cmd"]![0]!.AsObject());
            var (source, target) = (
                (int)header["addressSource"]!["feature"]!,
                (int)header["addressDestination"]!["feature"]!
            );
            var (number, function) = ((int)header["msgCounter"]!, command.Last().Key);
            switch ($"{header["cmdClassifier"]}")
            {
                case "read":
                    await TellAsync(target, source, "reply", $"{{'{function}': {Read(function)}}}", number);
                    break;
                case "call" or "write":
                    await TellAsync(
                        target,
                        source,
                        "result",
                        $"{{'resultData': {{'errorNumber': {Take(command)}}}}}",
                        number
                    );
                    break;
                case "notify":
                    Notices.Enqueue(command);
                    break;
                default:
                    open.GetValueOrDefault((int)header["msgCounterReference"]!)?.SetResult(command);
                    break;
            }
        }
    }
}
