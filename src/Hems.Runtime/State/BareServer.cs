using System.Net;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;

namespace Hems.Runtime.State;

/// <summary>Kestrel alone, without the memory that a whole web host takes.</summary>
internal static class BareServer
{
    /// <param name="mostConnections">Of plain HTTP, and as many again of WebSockets.</param>
    /// <param name="answersAtOnce">
    /// On the pool's thread that has read the request, which saves waking three more. That connection is not read
    /// meanwhile, so this suits only a server that never speaks unasked.
    /// </param>
    public static KestrelServer Create(
        IPEndPoint address,
        int mostConnections,
        Action<ListenOptions>? secure = null,
        bool answersAtOnce = false
    )
    {
        var options = new KestrelServerOptions { AddServerHeader = false };
        options.Limits.MaxConcurrentConnections = options.Limits.MaxConcurrentUpgradedConnections = mostConnections;
        options.Limits.MaxRequestBodySize = RateLimit.MostBytes;
        options.Limits.MaxRequestBufferSize = 64 * 1024;
        options.Limits.KeepAliveTimeout = options.Limits.RequestHeadersTimeout = TimeSpan.FromSeconds(15);
        options.Listen(
            address,
            listen =>
            {
                listen.Protocols = HttpProtocols.Http1;
                secure?.Invoke(listen);
            }
        );
        var sockets = new SocketTransportOptions
        {
            UnsafePreferInlineScheduling = answersAtOnce,
            WaitForDataBeforeAllocatingBuffer = false,
        };
        var transport = new SocketTransportFactory(Options.Create(sockets), NullLoggerFactory.Instance);
        return new KestrelServer(Options.Create(options), transport, NullLoggerFactory.Instance);
    }
}
