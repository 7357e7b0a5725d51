using System.Collections.Concurrent;
using System.Net;
using Hems.Testing.Peers;

namespace Hems.Controller.Tests.Setup;

/// <summary>
/// Shelly relays with a password on a heat pump's SG Ready contacts, a Shelly grid meter, and sensors. The pump draws
/// 2 kW unless it is blocked.
/// </summary>
internal sealed class RetrofitDevices : IDisposable
{
    public const string Password = "relay-password-0123";

    private readonly HttpSignIn signIn = HttpSignIn.Digest("admin", Password);
    private readonly ConcurrentDictionary<string, bool> closed = [];

    public RetrofitDevices()
    {
        Relays = new((request, response) => signIn.Admits(request, response) ? Switch(request) : (401, ""));
        Meters = new(url =>
            url.AbsolutePath switch
            {
                "/rpc/EM.GetStatus" => (
                    200,
                    $$"""{"total_act_power": {{(MeterIsReversed ? -1 : 1) * (PumpW + 400)}}}"""
                ),
                "/pump" => (200, $$"""{"power": {{PumpW}}}"""),
                "/room" => (200, """{"temperature": 21.4}"""),
                "/tank" or "/buffer" => (200, """{"temperature": 46}"""),
                _ => (404, ""),
            }
        );
    }

    public WebServer Relays { get; }

    public WebServer Meters { get; }

    public bool MeterIsReversed { get; set; }

    /// <summary>The one that is wired to SG 1.</summary>
    public string BlockingRelay { get; set; } = "0";

    /// <summary>Each relay that was opened, in order.</summary>
    public ConcurrentQueue<string> Openings { get; } = [];

    public bool AnyIsClosed => closed.Values.Contains(true);

    /// <summary>For a house with radiators, on these devices.</summary>
    public Dictionary<string, string> Answers =>
        new()
        {
            ["latitude"] = "51.3",
            ["longitude"] = "6.8",
            ["floor-area-m2"] = "160",
            ["built"] = "1985",
            ["heating"] = "radiators",
            ["tariff"] = "spot",
            ["relays"] = "shelly-relay",
            ["relays-address"] = $"{Relays.Url}",
            ["relays-password"] = Password,
            ["room-sensor"] = $"{Meters.Url}room",
            ["tank-sensor"] = $"{Meters.Url}tank",
            ["pump-power-sensor"] = $"{Meters.Url}pump",
        };

    private int PumpW =>
        closed.Where(relay => relay.Value).Select(relay => relay.Key).ToList() is [var only] && only == BlockingRelay
            ? 20
            : 2000;

    public void Dispose()
    {
        Relays.Dispose();
        Meters.Dispose();
    }

    private (int, string) Switch(HttpListenerRequest request)
    {
        var id = request.QueryString["id"]!;
        var was = closed.GetValueOrDefault(id) ? "true" : "false";
        if (request.Url!.AbsolutePath == "/rpc/Switch.GetStatus")
        {
            return (200, $$"""{"id": {{id}}, "output": {{was}}}""");
        }

        closed[id] = request.QueryString["on"] == "true";
        if (was == "true" && !closed[id])
        {
            Openings.Enqueue(id);
        }

        return (200, $$"""{"was_on": {{was}}}""");
    }
}
