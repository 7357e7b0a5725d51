using System.Globalization;
using System.Net;
using Hems.Model.Control;
using Hems.Testing.Peers;
using NodaTime;

namespace Hems.Controller.Tests.StandIns;

internal enum ShellyTimer
{
    Restarts,

    /// <summary>A command to a closed relay leaves its timer running.</summary>
    RunsOn,

    NeverEnds,
}

/// <summary>A Shelly of Gen2 with Digest sign-in. Its timer flips a relay, whichever way that was set.</summary>
internal sealed class TimedShelly : IDisposable
{
    private readonly HttpSignIn signIn = HttpSignIn.Digest("admin", Recipe.Secret);
    private readonly (bool IsOn, Instant? FlipsAt)[] relays = new (bool, Instant?)[3];
    private readonly Func<Instant> now;
    private readonly WebServer server;

    public TimedShelly(Func<Instant> now)
    {
        this.now = now;
        server = new WebServer((request, response) => signIn.Admits(request, response) ? Answer(request) : (401, ""));
    }

    public Uri Url => server.Url;

    public ShellyTimer Timer { get; set; }

    /// <summary>No request has any effect, as if Hems had lost its power.</summary>
    public bool IsCutOff { get; set; }

    /// <summary>What its meter reads.</summary>
    public double Watts { get; set; }

    public int Writes { get; private set; }

    public SgReady State => StateOf(IsOn(0), IsOn(1));

    public static SgReady StateOf(bool first, bool second) =>
        (first, second) switch
        {
            (true, false) => SgReady.Blocked,
            (false, true) => SgReady.Raised,
            (true, true) => SgReady.Forced,
            _ => SgReady.Normal,
        };

    public bool IsOn(int relay)
    {
        lock (relays)
        {
            return relays[relay].IsOn != (relays[relay].FlipsAt <= now());
        }
    }

    public void Dispose() => server.Dispose();

    private (int, string) Answer(HttpListenerRequest request)
    {
        var id = int.Parse(request.QueryString["id"]!, CultureInfo.InvariantCulture);
        return request.Url!.AbsolutePath switch
        {
            _ when IsCutOff => (503, ""),
            "/rpc/EM.GetStatus" => (200, $$"""{"id": 0, "total_act_power": {{Watts:0.0}}}"""),
            "/rpc/Switch.GetStatus" => (200, $$"""{"id": {{id}}, "output": {{(IsOn(id) ? "true" : "false")}}}"""),
            "/rpc/Switch.Set" => Set(id, request.QueryString["on"] == "true", request.QueryString["toggle_after"]),
            _ => (404, ""),
        };
    }

    private (int, string) Set(int id, bool isOn, string? seconds)
    {
        lock (relays)
        {
            Writes++;
            var wasOn = IsOn(id);
            var flipsAt = Timer switch
            {
                _ when seconds is null => null,
                ShellyTimer.NeverEnds => null,
                ShellyTimer.RunsOn when wasOn && isOn => relays[id].FlipsAt,
                _ => now() + Duration.FromSeconds(double.Parse(seconds, CultureInfo.InvariantCulture)),
            };
            relays[id] = (isOn, flipsAt);
            return (200, $$"""{"was_on": {{(wasOn ? "true" : "false")}}}""");
        }
    }
}
