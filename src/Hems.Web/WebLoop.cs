using System.Net;
using Hems.Configuration;
using Hems.Runtime.State;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.Hosting;

namespace Hems.Web;

/// <summary>Serves the routes. A port that is taken does not stop the heating.</summary>
internal sealed class WebLoop(WebSettings settings, Routes routes, Alarms alarms)
    : BackgroundService,
        IHttpApplication<HttpContext>
{
    private const string Part = "web";
    private const int MostConnections = 64;

    private static readonly TimeSpan BetweenAttempts = TimeSpan.FromSeconds(10);

    /// <summary>For a reply that is under way at a stop, such as that to the change which caused it.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    private readonly TaskCompletionSource<string?> firstAttempt = new(
        TaskCreationOptions.RunContinuationsAsynchronously
    );

    public Routes Routes => routes;

    /// <summary>Each flat with an account makes room for one more connection.</summary>
    public int Flats { get; init; }

    /// <summary>Why it could not listen at first, or null.</summary>
    public Task<string?> FirstTrouble => firstAttempt.Task;

    public HttpContext CreateContext(IFeatureCollection contextFeatures) => new DefaultHttpContext(contextFeatures);

    public void DisposeContext(HttpContext context, Exception? exception) { }

    public async Task ProcessRequestAsync(HttpContext context)
    {
        var headers = context.Response.Headers;

        // Home Assistant shows the page in a frame, under its own origin.
        var framers = routes.Gate.IsIngress(context) ? "self" : "none";
        headers.ContentSecurityPolicy =
            $"default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors '{framers}'";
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

            foreach (var more in reply.MoreHeaders)
            {
                headers[more.Name] = more.Value;
            }

            await context.Response.Body.WriteAsync(reply.Body, context.RequestAborted);
        }
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(
            ServeAsync(settings.Listen, isIngress: false, stoppingToken),
            settings.Ingress is { } ingress
                ? ServeAsync(ingress.Listen, isIngress: true, stoppingToken)
                : Task.CompletedTask
        );

    /// <summary>Kestrel's TLS takes its services from a host, which is never started.</summary>
    private static WebApplication TlsServices()
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore();
        return builder.Build();
    }

    private async Task ServeAsync(IPEndPoint address, bool isIngress, CancellationToken stopping)
    {
        await using var tls = isIngress || settings.Certificate is null ? null : TlsServices();
        void Report(string? trouble)
        {
            alarms.Set(AlarmKind.Network, isIngress ? "ingress" : Part, trouble);
            _ = !isIngress && firstAttempt.TrySetResult(trouble);
        }

        while (true)
        {
            using var server = Create(address, tls?.Services);
            try
            {
                await server.StartAsync(this, stopping);
                Report(null);
                await Task.Delay(Timeout.Infinite, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                using var grace = new CancellationTokenSource(Grace);
                await server.StopAsync(grace.Token);
            }
            catch (Exception error) when (error is IOException or System.Net.Sockets.SocketException)
            {
                Report($"cannot listen on {address} ({error.GetBaseException().Message}). Set another web.listen");
            }

            await Task.Delay(BetweenAttempts, stopping);
        }
    }

    private KestrelServer Create(IPEndPoint address, IServiceProvider? tls) =>
        BareServer.Create(
            address,
            mostConnections: MostConnections + Flats,
            listen =>
            {
                if (tls is not null)
                {
                    listen.KestrelServerOptions.ApplicationServices = tls;
                    listen.UseHttps(
                        new HttpsConnectionAdapterOptions
                        {
                            ServerCertificate = settings.Certificate,
                            ServerCertificateChain = settings.Chain,
                        }
                    );
                }
            },
            answersAtOnce: true
        );
}
