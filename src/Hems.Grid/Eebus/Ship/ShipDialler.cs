using System.Net.WebSockets;
using System.Security.Authentication;

namespace Hems.Grid.Eebus.Ship;

internal static class ShipDialler
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    /// <exception cref="PeerException">Nothing with that SKI answers there.</exception>
    public static async Task<WebSocket> DialAsync(this ShipTls tls, Uri address, string ski, CancellationToken stopping)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        limit.CancelAfter(Patience);
        using var invoker = new HttpMessageInvoker(
            new SocketsHttpHandler
            {
                SslOptions = tls.ForClientOf(ski),
                UseProxy = false,
                AllowAutoRedirect = false,
            }
        );
        var socket = new ClientWebSocket();
        socket.Options.AddSubProtocol(ShipTls.SubProtocol);
        socket.Options.KeepAliveInterval = ShipTls.Ping;
        socket.Options.KeepAliveTimeout = ShipTls.PongTime;
        try
        {
            await socket.ConnectAsync(address, invoker, limit.Token);
            return socket;
        }
        catch (Exception error) when (error is WebSocketException or OperationCanceledException)
        {
            socket.Dispose();
            throw new PeerException(
                error.InnerException?.InnerException is AuthenticationException
                    ? $"what answers at {address.Authority} has another SKI, or does not take SHIP's TLS"
                    : $"it does not answer at {address.Authority}"
            );
        }
    }
}
