using Hems.Configuration;
using Hems.Runtime.State;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;

namespace Hems.Web;

/// <summary>Kestrel alone, without the memory that a whole web host takes. A port that is taken does not stop the heating.</summary>
internal sealed class WebLoop(WebSettings settings, Routes routes, Alarms alarms)
    : BackgroundService,
        IHttpApplication<HttpContext>
{
    private const string Part = "web";

    private static readonly TimeSpan BetweenAttempts = TimeSpan.FromSeconds(10);

    public HttpContext CreateContext(IFeatureCollection contextFeatures) => new DefaultHttpContext(contextFeatures);

    public void DisposeContext(HttpContext context, Exception? exception) { }

    public async Task ProcessRequestAsync(HttpContext context)
    {
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy =
            "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
        headers.XContentTypeOptions = "nosniff";
        headers["Referrer-Policy"] = "same-origin";
        if (await routes.AnswerAsync(context) is { } reply)
        {
            (context.Response.StatusCode, headers.ContentType, headers.ContentLength) = (
                reply.Status,
                reply.ContentType,
                reply.Body.Length
            );
            headers.CacheControl = "no-store";
            if (reply.Header is var (name, value))
            {
                headers[name] = value;
            }

            await context.Response.Body.WriteAsync(reply.Body, context.RequestAborted);
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            using var server = Create();
            try
            {
                await server.StartAsync(this, stoppingToken);
                alarms.Set(AlarmKind.Network, Part, null);
                await Task.Delay(Timeout.Infinite, stoppingToken);
            }
            catch (Exception error) when (error is IOException or System.Net.Sockets.SocketException)
            {
                alarms.Set(
                    AlarmKind.Network,
                    Part,
                    $"cannot listen on {settings.Listen} ({error.GetBaseException().Message}). Set another web.listen"
                );
            }

            await Task.Delay(BetweenAttempts, stoppingToken);
        }
    }

    private KestrelServer Create()
    {
        var options = new KestrelServerOptions { AddServerHeader = false };
        options.Limits.MaxConcurrentConnections = 64;
        options.Limits.MaxRequestBodySize = RateLimit.MostBytes;
        options.Limits.MaxRequestBufferSize = 64 * 1024;
        options.Limits.KeepAliveTimeout = options.Limits.RequestHeadersTimeout = TimeSpan.FromSeconds(15);
        options.Listen(settings.Listen, listen => listen.Protocols = HttpProtocols.Http1);
        var transport = new SocketTransportFactory(
            Options.Create(new SocketTransportOptions()),
            NullLoggerFactory.Instance
        );
        return new KestrelServer(Options.Create(options), transport, NullLoggerFactory.Instance);
    }
}
