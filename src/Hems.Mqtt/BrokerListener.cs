using System.Net;
using System.Net.Sockets;
using System.Security.Authentication;
using Hems.Configuration;
using MQTTnet.Adapter;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using MQTTnet.Server;

namespace Hems.Mqtt;

/// <summary>
/// Accepts the embedded broker's clients. MQTTnet's own listener limits neither their number nor their packets.
/// </summary>
/// <param name="refused">Takes a client's address, and why it is turned away.</param>
/// <param name="zones">Each beyond the first makes room for more clients.</param>
internal sealed class BrokerListener(MqttSettings settings, Action<EndPoint, string> refused, int zones)
    : IMqttServerAdapter
{
    /// <summary>For a CONNECT: the id, the account and the last will.</summary>
    public const int MostBytesToSignIn = 16 << 10;

    public const int MostSigningIn = 64;
    public const int MostSignedIn = 256;

    /// <summary>A sensor, a valve and the residents' own. After a power cut they all sign in at once.</summary>
    private const int ClientsPerZone = 3;

    /// <summary>MQTT's own keep-alive is optional, and a client that has vanished must not hold its place.</summary>
    private const int ProbeAfterSeconds = 120;

    private static readonly TimeSpan TimeToSignIn = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan AfterFailedAccept = TimeSpan.FromMilliseconds(100);

    private readonly int mostSigningIn = MostSigningIn + (ClientsPerZone * Math.Max(0, zones - 1));
    private readonly int mostSignedIn = MostSignedIn + (ClientsPerZone * Math.Max(0, zones - 1));
    private readonly Lock gate = new();

    /// <summary>The oldest first.</summary>
    private readonly List<BrokerConnection> signingIn = [];
    private readonly List<BrokerConnection> signedIn = [];
    private TcpListener? listener;
    private Task accepting = Task.CompletedTask;
    private volatile bool isStopped;

    public Func<IMqttChannelAdapter, Task>? ClientHandler { get; set; }

    public Task StartAsync(MqttServerOptions options, IMqttNetLogger logger)
    {
        listener = new TcpListener(settings.Listen, settings.Port);
        if (settings.Listen.Equals(IPAddress.IPv6Any))
        {
            listener.Server.DualMode = true;
        }

        listener.Start();
        accepting = Task.Run(() => AcceptAsync(listener, options, logger));
        return Task.CompletedTask;
    }

    public async Task StopAsync()
    {
        Dispose();
        await accepting;
        lock (gate)
        {
            signingIn.ForEach(connection => connection.Close());
            signedIn.ForEach(connection => connection.Close());
        }
    }

    /// <summary>Lets a client stay whose account is known, and send longer packets.</summary>
    /// <param name="isOwn">The service itself always has room.</param>
    /// <returns>False if there is no room for it.</returns>
    public bool SignIn(EndPoint client, int mostBytes, bool isOwn)
    {
        lock (gate)
        {
            if (signingIn.Find(each => ReferenceEquals(each.RemoteEndPoint, client)) is not { } connection)
            {
                return false;
            }

            if (signedIn.Count >= mostSignedIn && !isOwn)
            {
                refused(client, $"{mostSignedIn} clients are connected already. For more, use an outside broker");
                return false;
            }

            signingIn.Remove(connection);
            signedIn.Add(connection);
            connection.MostBytes = mostBytes;
            return true;
        }
    }

    public void Dispose()
    {
        isStopped = true;
        listener?.Dispose();
    }

    private static bool IsLostConnection(Exception error) =>
        error
            is IOException
                or SocketException
                or AuthenticationException
                or InvalidOperationException
                or MqttCommunicationException;

    private async Task AcceptAsync(TcpListener from, MqttServerOptions options, IMqttNetLogger logger)
    {
        while (!isStopped)
        {
            try
            {
                _ = ServeAsync(Admit(await from.AcceptSocketAsync()), options, logger);
            }
            catch (Exception error) when (IsLostConnection(error))
            {
                await Task.Delay(isStopped ? TimeSpan.Zero : AfterFailedAccept);
            }
        }
    }

    /// <summary>The one that has waited longest makes room, so that idle connections keep nobody out.</summary>
    private BrokerConnection Admit(Socket socket)
    {
        socket.NoDelay = true;
        socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, ProbeAfterSeconds);
        var client = socket.RemoteEndPoint!;
        var connection = new BrokerConnection(socket, why => refused(client, why)) { MostBytes = MostBytesToSignIn };
        lock (gate)
        {
            signingIn.Add(connection);
            if (signingIn.Count > mostSigningIn)
            {
                DropUnlessSignedIn(signingIn[0], $"over {mostSigningIn} clients are waiting to sign in");
            }
        }

        return connection;
    }

    private async Task ServeAsync(BrokerConnection connection, MqttServerOptions options, IMqttNetLogger logger)
    {
        var writer = new MqttBufferWriter(options.WriterBufferSize, options.WriterBufferSizeMax);
        using var adapter = new MqttChannelAdapter(connection, new MqttPacketFormatterAdapter(writer), logger);
        using var deadline = new Timer(
            _ => DropUnlessSignedIn(connection, $"it did not sign in within {TimeToSignIn.TotalSeconds} s"),
            null,
            TimeToSignIn,
            Timeout.InfiniteTimeSpan
        );
        try
        {
            // The next client is accepted while this one's handshake is worked out.
            await Task.Yield();
            if (settings.Tls)
            {
                await connection.SecureAsync(settings.Certificate!);
            }

            await (ClientHandler?.Invoke(adapter) ?? Task.CompletedTask);
        }
        catch (Exception error) when (IsLostConnection(error))
        {
            // The client has gone, or does not speak TLS.
        }
        finally
        {
            Forget(connection);
        }
    }

    /// <summary>
    /// Apart from its caller, since the packaged build never left a lock that was taken in an async method's finally.
    /// </summary>
    private void Forget(BrokerConnection connection)
    {
        lock (gate)
        {
            signingIn.Remove(connection);
            signedIn.Remove(connection);
        }
    }

    private void DropUnlessSignedIn(BrokerConnection connection, string why)
    {
        lock (gate)
        {
            if (signingIn.Remove(connection))
            {
                refused(connection.RemoteEndPoint, why);
                connection.Close();
            }
        }
    }
}
