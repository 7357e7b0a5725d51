using System.Globalization;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Hems.Testing.Peers;

namespace Hems.Controller.Tests.Contract.StandIns;

/// <summary>The web servers of Shelly, Tasmota, EMS-ESP, sonnen, HomeWizard, go-e and evcc.</summary>
internal sealed class HttpStandIn : StandIn
{
    private readonly WebServer server;
    private readonly HttpSignIn? signIn;

    public HttpStandIn(DeviceCase known)
        : base(known)
    {
        signIn = known.SignIn switch
        {
            null => null,
            "digest" => HttpSignIn.Digest("admin", Secret),
            "basic" => HttpSignIn.Basic("admin", Secret),
            "basic-unasked" => HttpSignIn.Basic("admin", Secret, challenges: false),
            "bearer" => HttpSignIn.Token(Secret),
            var header => HttpSignIn.Token(Secret, header),
        };
        server = new WebServer(Answer);
    }

    public bool AdmitsAnyone { get; set; }

    public override string Address =>
        Case.SignIn switch
        {
            null => $"http: \"{server.Url}\"",
            "digest" or "basic" or "basic-unasked" => $"http: \"{server.Url}\", password: {Secret}",
            _ => $"http: \"{server.Url}\", token: {Secret}",
        };

    public override Fault[] Faults => [Fault.Silent, Fault.Slow, Fault.Garbled, Fault.Oversized, Fault.SignedOut];

    public override void Dispose() => server.Dispose();

    private static string Json(bool on) => on ? "true" : "false";

    private static async Task AnswerLateAsync(HttpListenerResponse response, (int Status, string Body) reply)
    {
        await Task.Delay(SlowBy);
        response.StatusCode = reply.Status;
        response.Close(Encoding.UTF8.GetBytes(reply.Body), willBlock: false);
    }

    /// <summary>A failing device repeats the secret, as some error pages do.</summary>
    private (int, string) Answer(HttpListenerRequest request, HttpListenerResponse response)
    {
        if (!AdmitsAnyone && signIn?.Admits(request, response) == false)
        {
            return (401, "");
        }

        switch (Fault)
        {
            case Fault.Silent:
                return (0, "");
            case Fault.Slow:
                _ = AnswerLateAsync(response, Serve(request));
                return (0, "");
            case Fault.Garbled:
                return (200, $"<html>{Secret}");
            case Fault.Oversized:
                return (200, $"{{\"{Secret}\": \"{new string('x', 300_000)}\"}}");
            case Fault.SignedOut:
                signIn?.ForgetNonce();
                return (signIn is null ? 403 : 401, Secret);
            default:
                return Serve(request);
        }
    }

    private (int, string) Serve(HttpListenerRequest request)
    {
        using var reader = new StreamReader(request.InputStream);
        return Obey($"{request.HttpMethod} {request.RawUrl}", reader.ReadToEnd()) switch
        {
            true => (200, "{}"),
            false => (500, ""),
            null when request.HttpMethod == "GET" && Document(request.RawUrl!) is { } json => (200, json),
            null => (404, ""),
        };
    }

    /// <returns>Null if the request is no command, and otherwise whether it was taken.</returns>
    private bool? Obey(string request, string body)
    {
        string[]? Parts(string pattern) =>
            Regex.Match(request, $"^{pattern}$") is { Success: true } match
                ? [.. match.Groups.Values.Skip(1).Select(group => group.Value)]
                : null;

        if (Parts(@"GET /relay/(\d)\?turn=(on|off)(?:&timer=(\d+))?") is { } gen1)
        {
            return Switch($"/relay/{gen1[0]}#ison", gen1[1] == "on", gen1[2]);
        }

        if (Parts(@"GET /rpc/Switch\.Set\?id=(\d)&on=(true|false)(?:&toggle_after=(\d+))?") is { } gen2)
        {
            return Switch($"/rpc/Switch.GetStatus?id={gen2[0]}#output", gen2[1] == "true", gen2[2]);
        }

        if (Parts(@"GET /cm\?cmnd=TimedPower(\d)%20(\d+)") is [var timed, var milliseconds])
        {
            var length = TimeSpan.FromMilliseconds(RawPoints.Whole(milliseconds));
            return Take(new() { [$"/cm?cmnd=Power{timed}#POWER{timed}"] = "\"ON\"" }, (length, "\"OFF\""));
        }

        if (Parts(@"GET /cm\?cmnd=Power(\d)%20(On|Off)") is [var relay, var state])
        {
            return Take(new() { [$"/cm?cmnd=Power{relay}#POWER{relay}"] = $"\"{state.ToUpperInvariant()}\"" });
        }

        if (Parts(@"POST (/api/(?:boiler|thermostat))/(.+)") is [var device, var entity])
        {
            var point = $"{device}#{entity}";
            return Take(new() { [point] = EmsEsp.After(ValueOf(point), $"{JsonNode.Parse(body)!["value"]}") });
        }

        if (Parts(@"GET /api/set\?(amp|frc|psm)=(\d+)") is [var key, var number])
        {
            return Take(new() { [$"/api/status?filter=car,nrg,amp,frc,psm#{key}"] = number });
        }

        if (Parts(@"POST /api/loadpoints/(\d)/(mode|maxcurrent|phases)/(\w+)") is [var loadpoint, var what, var value])
        {
            var (field, json) = what switch
            {
                "mode" => (what, $"\"{value}\""),
                "phases" => ("phasesConfigured", value),
                _ => ("maxCurrent", value),
            };
            return Take(new() { [$"/api/state#loadpoints.{RawPoints.Whole(loadpoint) - 1}.{field}"] = json });
        }

        if (Parts(@"PUT (/api/v2/configurations)") is [var path])
        {
            var fields = JsonNode.Parse(body)!.AsObject();
            return Take(fields.ToDictionary(field => $"{path}#{field.Key}", field => field.Value!.ToJsonString()));
        }

        return Parts(@"POST (/api/v2/setpoint/\w+)/(\d+)") is [var setpoint, var watts]
            ? Take(new() { [setpoint] = watts })
            : null;
    }

    /// <summary>A Shelly's timer flips the relay, whichever way it was switched.</summary>
    private bool Switch(string point, bool on, string seconds) =>
        Take(
            new() { [point] = Json(on) },
            seconds == "" ? null : (TimeSpan.FromSeconds(double.Parse(seconds, CultureInfo.InvariantCulture)), Json(!on))
        );
}
