using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Xml;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using NodaTime;

namespace Hems.Controller.Tests.Rig;

/// <summary>
/// An OpenADR server (VTN) of version 3.0 or 3.1, with the specification's tokens, pages, targets and errors.
/// </summary>
internal sealed class OperatorServer : IAsyncDisposable
{
    public const string Secret = "s3cret & more";

    private readonly WebApplication app;
    private readonly bool is31;

    public OperatorServer(string version)
    {
        is31 = version == "3.1";
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        app = builder.Build();
        app.Run(async context =>
        {
            (context.Response.StatusCode, var body) = await AnswerAsync(context.Request);
            await context.Response.WriteAsync(body);
        });
    }

    public string Url => $"{app.Urls.First()}/vtn";

    public IReadOnlyList<string> Events { get; set; } = [];

    public ConcurrentQueue<JsonElement> Reports { get; } = [];

    /// <summary>Changing it revokes the one that is out.</summary>
    public string Token { get; set; } = "first";

    public bool IsDown { get; set; }

    /// <summary>The targets of the client's ven object, and of its one resource.</summary>
    public (string[] Ven, string[] Resource) Granted { get; set; } = ([], []);

    /// <summary>It keeps the grants to itself, and sends their events unasked, as openleadr-rs does.</summary>
    public bool IsLenient { get; set; }

    /// <summary>Tokens come only from <c>/oauth</c>, which the server does not name.</summary>
    public bool HasOutsideProvider { get; set; }

    public bool RefusesReports { get; set; }

    /// <summary>For <c>active=true</c>.</summary>
    public Func<Instant> Now { get; set; } = () => FaultRig.Start;

    /// <summary>How many events the last list of them has sent.</summary>
    public int Sent { get; private set; }

    public Task StartAsync() => app.StartAsync();

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private static (int, string) Problem(int status) => (status, $$"""{"title": "refused", "status": {{status}}}""");

    /// <summary>
    /// In 3.1, an event with targets needs one that is both asked for and granted, and shows only those. A request
    /// with targets gets no event without any.
    /// </summary>
    private IEnumerable<string> Visible(IQueryCollection query)
    {
        if (!is31)
        {
            return Events;
        }

        var granted = Granted.Ven.Union(Granted.Resource);
        var asked = query["targets"].OfType<string>().ToList();
        var allowed = IsLenient && asked.Count == 0 ? granted : granted.Intersect(asked);
        return Events.Select(Shown).OfType<string>();

        string? Shown(string text)
        {
            var json = JsonNode.Parse(text)!;
            var own = json["targets"]?.AsArray().Select(target => (string)target!).ToList() ?? [];
            var matching = own.Intersect(allowed).ToList();
            json["targets"] = new JsonArray([.. matching.Select(target => (JsonNode)target)]);
            var matches = own.Count == 0 ? asked.Count == 0 : matching.Count > 0;
            return matches && !(query["active"] == "true" && HasTranspired(json)) ? json.ToJsonString() : null;
        }
    }

    private bool HasTranspired(JsonNode json)
    {
        var (start, each) = ((string?)json["intervalPeriod"]?["start"], (string?)json["intervalPeriod"]?["duration"]);
        if (json["intervals"] is not JsonArray intervals || start is null || each is null)
        {
            return false;
        }

        var length = json["duration"] is { } total
            ? XmlConvert.ToTimeSpan((string)total!)
            : XmlConvert.ToTimeSpan(each) * intervals.Count;
        return Now().ToDateTimeUtc() - XmlConvert.ToDateTime(start, XmlDateTimeSerializationMode.Utc) >= length;
    }

    private async Task<(int, string)> AnswerAsync(HttpRequest request)
    {
        switch (request.Method, request.Path.Value, is31)
        {
            case var _ when IsDown:
                return Problem(503);
            case (_, "/vtn/auth/server" or "/vtn/auth/token", _) when HasOutsideProvider:
                return Problem(404);
            case ("GET", "/vtn/auth/server", true):
                return (200, $$"""{"tokenURL": "{{app.Urls.First()}}/oauth"}""");
            case ("POST", "/oauth", _) or ("POST", "/vtn/auth/token", false):
                var form = await request.ReadFormAsync();
                return
                    form["grant_type"] == "client_credentials"
                    && form["client_id"] == "ven"
                    && form["client_secret"] == Secret
                    ? (200, $$"""{"access_token": "{{Token}}", "token_type": "Bearer", "expires_in": 3600}""")
                    : (400, """{"error": "invalid_client"}""");
            case var _ when request.Headers.Authorization != $"Bearer {Token}":
                return Problem(401);
            case ("GET", "/vtn/events", _):
                int Number(string name) => int.TryParse(request.Query[name], out var value) ? value : 0;
                var page = Visible(request.Query).Skip(Number("skip")).Take(Number("limit")).ToList();
                Sent = Number("skip") + page.Count;
                return Number("limit") > 50 ? Problem(400) : (200, $"[{string.Join(',', page)}]");
            case ("GET", "/vtn/vens" or "/vtn/resources", true):
                var targets = request.Path == "/vtn/vens" ? Granted.Ven : Granted.Resource;
                return IsLenient ? Problem(403) : (200, JsonSerializer.Serialize(new[] { new { id = "0", targets } }));
            case ("POST", "/vtn/reports", _):
                var report = await JsonSerializer.DeserializeAsync<JsonElement>(request.Body);
                if (
                    RefusesReports
                    || report.TryGetProperty("programID", out _) == is31
                    || !report.TryGetProperty("clientName", out _)
                )
                {
                    return Problem(400);
                }

                Reports.Enqueue(report);
                return (201, report.ToString());
            default:
                return Problem(404);
        }
    }
}
