using System.Net;
using System.Net.Sockets;
using Hems.Configuration;
using Hems.Drivers;
using Hems.Files;
using Hems.Runtime.State;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.WebSockets;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;

namespace Hems.Runtime.Ocpp;

/// <summary>
/// The OCPP 1.6J server that a site's chargers share. It listens from their first use, and ends with the first of them
/// that is closed.
/// </summary>
internal sealed class OcppServer : IHttpApplication<HttpContext>, IDisposable
{
    public const int MostConnections = 32;

    private const string Protocol = "ocpp1.6";

    private static readonly TimeSpan Ping = TimeSpan.FromSeconds(30);

    private readonly IPEndPoint listen;
    private readonly Admission admission;
    private readonly Dictionary<string, (Station Station, StationSetup Setup)> stations;
    private readonly WebSocketMiddleware webSockets;
    private readonly SemaphoreSlim starting = new(1);
    private KestrelServer? kestrel;

    public OcppServer(OcppSettings settings, IEnumerable<OcppConnector> connectors, OcppNotes notes, ServiceClock clock)
    {
        listen = settings.Listen;
        admission = new Admission(settings.Password, clock);
        Notes = notes;
        stations = connectors
            .GroupBy(connector => connector.Id, connector => connector.Number)
            .ToDictionary(each => each.Key, each => (new Station(each, notes, clock), new StationSetup(clock)));
        webSockets = new(AdmitAsync, Options.Create(new WebSocketOptions()), NullLoggerFactory.Instance);
    }

    public OcppNotes Notes { get; }

    /// <summary>The last charger that dialled with an id that the site file lacks, for messages.</summary>
    public string? Stranger { get; private set; }

    public Station StationOf(string id) => stations[id].Station;

    public StationSetup SetupOf(string id) => stations[id].Setup;

    public string AddressOf(string id) =>
        listen.Address.Equals(IPAddress.Any) || listen.Address.Equals(IPAddress.IPv6Any)
            ? $"ws://<this machine>:{listen.Port}/{id}"
            : $"ws://{listen}/{id}";

    /// <exception cref="DeviceException">The port is taken. The next call tries again.</exception>
    public async Task StartAsync(CancellationToken cancellation)
    {
        await starting.WaitAsync(cancellation);
        var fresh = kestrel is null ? BareServer.Create(listen, MostConnections) : null;
        try
        {
            await (fresh?.StartAsync(this, CancellationToken.None) ?? Task.CompletedTask);
            kestrel ??= fresh;
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            fresh!.Dispose();
            throw new DeviceException(
                $"cannot listen on {listen} ({error.GetBaseException().Message}). Stop what listens there, which "
                    + "may be the service, or set another ocpp.listen",
                error
            );
        }
        finally
        {
            starting.Release();
        }
    }

    public HttpContext CreateContext(IFeatureCollection contextFeatures) => new DefaultHttpContext(contextFeatures);

    public void DisposeContext(HttpContext context, Exception? exception) { }

    public Task ProcessRequestAsync(HttpContext context) => webSockets.Invoke(context);

    public void Dispose()
    {
        foreach (var (station, _) in stations.Values)
        {
            station.Close();
        }

        Interlocked.Exchange(ref kestrel, null)?.Dispose();
    }

    /// <summary>An unknown id gets the same answer as a wrong password.</summary>
    private async Task AdmitAsync(HttpContext context)
    {
        var address = context.Connection.RemoteIpAddress ?? IPAddress.None;
        var id = (context.Request.Path.Value ?? "").TrimEnd('/').Split('/')[^1];
        var (station, _) = stations.GetValueOrDefault(id);
        var response = context.Response;
        response.Headers.Connection = "close";
        if (admission.IsTooSoon(address))
        {
            response.StatusCode = StatusCodes.Status429TooManyRequests;
        }
        else if (!context.WebSockets.IsWebSocketRequest)
        {
            response.StatusCode = StatusCodes.Status426UpgradeRequired;
        }
        else if (station is null || !admission.Admits(id, $"{context.Request.Headers.Authorization}"))
        {
            admission.CountFailure(address);
            Stranger = station is null ? $"a charger dials with the id {Typed.Quote(id)}" : Stranger;
            station?.Trouble = "it dials without the password, with a wrong one, or not with its id as the user";
            response.StatusCode = StatusCodes.Status401Unauthorized;
            response.Headers.WWWAuthenticate = "Basic realm=\"OCPP\"";
        }
        else if (!context.WebSockets.WebSocketRequestedProtocols.Contains(Protocol))
        {
            station.Trouble = "it does not offer OCPP 1.6J";
            response.StatusCode = StatusCodes.Status400BadRequest;
        }
        else
        {
            using var socket = await context.WebSockets.AcceptWebSocketAsync(
                new WebSocketAcceptContext
                {
                    SubProtocol = Protocol,
                    KeepAliveInterval = Ping,
                    KeepAliveTimeout = 2 * Ping,
                }
            );
            await station.ServeAsync(socket, context.RequestAborted);
        }
    }
}
