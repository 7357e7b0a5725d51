using System.Net;
using System.Net.WebSockets;
using Hems.Runtime.State;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.AspNetCore.WebSockets;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;

namespace Hems.Grid.Eebus.Ship;

/// <summary>A peer that has dialled, and has proven that it holds the key of this SKI.</summary>
internal sealed record ShipCall(string Ski, IPAddress From, WebSocket Socket);

/// <summary>Takes peers' WebSockets over TLS, on any path.</summary>
internal sealed class ShipServer : IHttpApplication<HttpContext>, IAsyncDisposable
{
    private const int MostConnections = 32;

    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private readonly Func<ShipCall, Task> answer;
    private readonly WebSocketMiddleware webSockets;
    private readonly WebApplication services;
    private readonly KestrelServer kestrel;

    private ShipServer(IPEndPoint address, ShipTls tls, Func<ShipCall, Task> answer, ServiceClock clock)
    {
        this.answer = answer;
        webSockets = new(AcceptAsync, Options.Create(new WebSocketOptions()), NullLoggerFactory.Instance);

        // Kestrel's TLS needs the services of a host. That is never started.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore();
        services = builder.Build();
        var calls = new RateLimit(clock);
        kestrel = BareServer.Create(
            address,
            MostConnections,
            listen =>
            {
                listen.KestrelServerOptions.ApplicationServices = services.Services;
                listen.Use(next => connection => calls.Excess() == 0 ? next(connection) : Task.CompletedTask);
                listen.UseHttps(new TlsHandshakeCallbackOptions { OnConnection = _ => new(tls.ForServer()) });
            }
        );
    }

    /// <exception cref="IOException">The port is taken.</exception>
    public static async Task<ShipServer> StartAsync(
        IPEndPoint address,
        ShipTls tls,
        Func<ShipCall, Task> answer,
        ServiceClock clock
    )
    {
        var server = new ShipServer(address, tls, answer, clock);
        try
        {
            await server.kestrel.StartAsync(server, CancellationToken.None);
            return server;
        }
        catch
        {
            await server.DisposeAsync();
            throw;
        }
    }

    public HttpContext CreateContext(IFeatureCollection contextFeatures) => new DefaultHttpContext(contextFeatures);

    public void DisposeContext(HttpContext context, Exception? exception) { }

    public Task ProcessRequestAsync(HttpContext context) => webSockets.Invoke(context);

    public async ValueTask DisposeAsync()
    {
        using var grace = new CancellationTokenSource(Grace);
        await kestrel.StopAsync(grace.Token);
        kestrel.Dispose();
        await services.DisposeAsync();
    }

    private async Task AcceptAsync(HttpContext context)
    {
        var isShip = context.WebSockets.WebSocketRequestedProtocols.Contains(ShipTls.SubProtocol);
        if (!context.WebSockets.IsWebSocketRequest || !isShip || context.Connection.ClientCertificate is not { } shown)
        {
            context.Response.StatusCode = StatusCodes.Status400BadRequest;
            context.Response.Headers.Connection = "close";
            return;
        }

        using var socket = await context.WebSockets.AcceptWebSocketAsync(
            new WebSocketAcceptContext
            {
                SubProtocol = ShipTls.SubProtocol,
                KeepAliveInterval = ShipTls.Ping,
                KeepAliveTimeout = ShipTls.PongTime,
            }
        );
        await answer(new(Identity.SkiOf(shown), context.Connection.RemoteIpAddress ?? IPAddress.None, socket));
    }
}
