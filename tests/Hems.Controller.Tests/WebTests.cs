using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using Hems.Configuration;
using Hems.Runtime.Residents;
using Hems.Runtime.State;
using Hems.Storage;
using Hems.Testing.Peers;
using Hems.Web;
using Json.Schema;

namespace Hems.Controller.Tests;

public sealed class WebTests : RigTests, IDisposable
{
    private const string Resident = "resident-0123456789";
    private const string Operator = "operator-0123456789";
    private const string Setpoint = "/api/zone/house/setpoint";
    private const string Block = """{"id": "a", "kind": "block", "end": "2025-01-06T01:00Z"}""";

    private readonly int port = Loopback.FreePort();
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });

    public override async Task InitializeAsync()
    {
        await base.InitializeAsync();
        Rig.Assignments.Add(
            $"web={{listen: \"127.0.0.1:{port}\", resident_token: {Resident}, operator_token: {Operator}, hosts: [heat.example]}}"
        );
        await Rig.StartAsync();
        await Rig.Service.UntilAsync(() => Loopback.IsListening(port));
    }

    public void Dispose() => http.Dispose();

    [Fact]
    public async Task Each_token_opens_only_its_own_doors()
    {
        (string Path, string? Body, string? Token, string? Header, int Status)[] cases =
        [
            ("/api/state", null, null, null, 200),
            ("/api/state", null, null, "X-Forwarded-For: 192.0.2.1", 401),
            ("/api/state", null, Resident, "X-Forwarded-For: 192.0.2.1", 200),
            ("/api/state", null, Operator, null, 403),
            ("/metrics", null, Operator, null, 403),
            ("/healthz", null, null, "X-Forwarded-For: 192.0.2.1", 200),
            ("/api/state", null, null, "Host: evil.example", 403),
            ("/api/state", null, null, "Host: heat.example", 200),
            ("/api/state", null, null, "Sec-Fetch-Site: cross-site", 403),
            (Setpoint, "24", null, null, 401),
            (Setpoint, "24", Resident[..^1], null, 401),
            (Setpoint, "24", Operator, null, 403),
            (Setpoint, "24", Resident, "Origin: http://evil.example", 403),
            (Setpoint, "24", Resident, "Origin: null", 403),
            (Setpoint, "99", Resident, null, 400),
            (Setpoint, new string(' ', 5000) + "24", Resident, null, 413),
            ("/api/zone/attic/setpoint", "24", Resident, null, 404),
            ("/api/grid/signal", Block, Resident, null, 403),
            ("/api/history?date=soon", null, null, null, 400),
        ];
        foreach (var (path, body, token, header, status) in cases)
        {
            Assert.Equal(
                (path, token, header, status),
                (path, token, header, (await SendAsync(path, body, token, header)).Status)
            );
        }

        Assert.Equal((200, "21"), await SendAsync(Setpoint));
        Assert.Equal((200, "22.5"), await SendAsync(Setpoint, "22,5 °C", Resident));
        Assert.Equal(
            (200, """{"id":"a","accepted":true,"reason":null}"""),
            await SendAsync("/api/grid/signal", Block, Operator)
        );
        await Rig.Service.SettleAsync();
        Assert.StartsWith("mpc operator-block", Rig.Gist, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_wish_that_is_not_stored_is_answered_so_and_written_when_the_disk_is_back()
    {
        await SendAsync("/api/away", "2025-01-20", Resident);
        Rig.BreakDisk(true);

        Assert.Equal((202, "\"off\""), await SendAsync("/api/away", "off", Resident));
        Assert.Null(Rig.Shared.Wishes.AwayUntil);

        Rig.BreakDisk(false);
        Rig.Home.Time.Advance(TimeSpan.FromSeconds(2));
        await Rig.Service.UntilAsync(() => !Rig.Shared.Alarms.Has(AlarmKind.Store));
        using var stored = Storage.Database.ForReading(Rig.Folder.Path("state"));
        Assert.Contains("\"away_until\":null", stored.Value("wishes"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Guessing_is_slowed_down_even_when_a_guess_is_right()
    {
        var statuses = new List<int>();
        foreach (var token in Enumerable.Repeat("guess", 6).Append(Resident))
        {
            statuses.Add((await SendAsync(Setpoint, "24", token)).Status);
        }

        Assert.Equal([401, 401, 401, 401, 401, 429, 429], statuses);
        await Rig.StepAsync();
        Assert.Equal(200, (await SendAsync(Setpoint, "24", Resident)).Status);
    }

    [Fact]
    public async Task The_description_has_every_wish_and_every_route_in_it_answers()
    {
        var paths = JsonElement
            .Parse((await SendAsync("/api/openapi.json")).Body)
            .GetProperty("paths")
            .EnumerateObject()
            .Where(path => !IsOfLoad(path.Name))
            .ToDictionary(path => path.Name.Replace("{zone}", "house", StringComparison.Ordinal), path => path.Value);

        Assert.Empty(WishTopic.Of(Rig.Site).Select(topic => $"/api/{topic.Path}").Except(paths.Keys));
        foreach (var (path, methods) in paths.Where(path => path.Value.TryGetProperty("get", out _)))
        {
            var (status, body) = await SendAsync(path);
            Assert.Equal((path, 200), (path, status));
            var token = path.StartsWith("/api/grid/", StringComparison.Ordinal) ? Operator : Resident;
            Assert.Equal(
                (path, methods.TryGetProperty("put", out _) ? 200 : 404),
                (path, (await SendAsync(path, body.Length < 99 ? body : "", token)).Status)
            );
            await Rig.StepAsync();
        }
    }

    [Fact]
    public async Task Every_route_is_described_and_its_answer_fits_its_schema()
    {
        await Rig.PassAsync(1);
        Rig.Shared.Alarms.Set(AlarmKind.Device, "pump", "it does not answer");
        var description = JsonNode.Parse((await SendAsync("/api/openapi.json")).Body)!;
        var clock = new ServiceClock(Rig.Clock, Rig.Home.Cycle);
        using var store = new Store(null, () => clock.Now, (_, _) => { });
        var api = new Api(SiteFile.Load(Cli.FamilyHouse), Rig.Shared, store, clock)
        {
            Wishes = null!,
            Signals = null!,
            Learning = null!,
        };
        var paths = description["paths"]!.AsObject();

        Assert.DoesNotContain(
            api.Paths.Concat(api.ZoneReaders.Keys.Select(part => $"/api/zone/{{zone}}/{part}")),
            path => !paths.ContainsKey(path)
        );
        var schemas = paths
            .Select(path =>
                (path.Key, Schema: path.Value!["get"]?["responses"]?["200"]?["content"]?["application/json"]?["schema"])
            )
            .Where(each => each.Schema is not null && !IsOfLoad(each.Key))
            .ToList();
        Assert.InRange(schemas.Count, 20, 100);
        foreach (var (path, schema) in schemas)
        {
            var whole = schema!.DeepClone().AsObject();
            whole["$defs"] = description["components"]!["schemas"]!.DeepClone();
            var rules = JsonSchema.FromText(
                whole.ToJsonString().Replace("#/components/schemas/", "#/$defs/", StringComparison.Ordinal)
            );
            var (_, body) = await SendAsync(path.Replace("{zone}", "house", StringComparison.Ordinal));
            var answer = JsonElement.Parse(body);
            Assert.True(rules.Evaluate(answer).IsValid, $"{path}: {body}");

            // Where the description lists an object's keys, it lists them all.
            var named = schema["$ref"] is { } reference ? whole["$defs"]![$"{reference}".Split('/')[^1]]! : schema;
            if (named["properties"] is JsonObject keys && named["additionalProperties"] is null)
            {
                Assert.DoesNotContain(answer.EnumerateObject(), key => !keys.ContainsKey(key.Name));
            }
        }
    }

    [Fact]
    public async Task History_metrics_and_the_report_give_the_same_energy()
    {
        await Rig.PassAsync(6);
        await Rig.Service.UntilAsync(() => Rig.Shared.Totals?.Minutes > 359);

        var day = JsonElement.Parse((await SendAsync("/api/history?period=day")).Body);
        var importKwh = day.GetProperty("total").GetProperty("import_kwh").GetDouble();
        Assert.Equal(Rig.Home.Indicators.ImportKwh, importKwh, 0.1);
        Assert.Equal(6, day.GetProperty("rows").GetArrayLength());
        var metrics = (await SendAsync("/metrics")).Body;
        Assert.Contains(
            $"hems_import_kwh_total{{site=\"family-house\"}} {(int)importKwh}.",
            metrics,
            StringComparison.Ordinal
        );
        Assert.Matches("hems_room_c.*zone=\"house\".* 2\\d", metrics);
        Assert.DoesNotContain("slab_c", metrics, StringComparison.Ordinal);

        string[] report =
        [
            "report",
            "--site",
            Cli.FamilyHouse,
            "--state-dir",
            Rig.Folder.Path("state"),
            "--period",
            "day",
        ];
        var (csv, html) = (Rig.Folder.Path("day.csv"), Rig.Folder.Path("day.html"));
        Assert.Contains(
            $"{importKwh:0.0}",
            Cli.Run([.. report, "--csv", csv, "--html", html]).Out,
            StringComparison.Ordinal
        );
        Assert.Equal((await SendAsync("/api/history?format=csv")).Body, await File.ReadAllTextAsync(csv));
        Assert.Contains($"<td>{importKwh:0.0}</td>", await File.ReadAllTextAsync(html), StringComparison.Ordinal);
        Cli.Run([.. report, "--date", "2024-06"]).AssertRefused("last record is from 2025-01-06");
    }

    /// <summary>This site has none. LoadServiceTests holds their routes against the description.</summary>
    private static bool IsOfLoad(string path) => path.Split('/') is [_, _, "car" or "load", ..];

    private async Task<(int Status, string Body)> SendAsync(
        string path,
        string? body = null,
        string? token = null,
        string? header = null
    )
    {
        using var request = new HttpRequestMessage(
            body is null ? HttpMethod.Get : HttpMethod.Put,
            $"http://{IPAddress.Loopback}:{port}{path}"
        );
        request.Content = body is null ? null : new StringContent(body);
        request.Headers.Authorization = token is null ? null : new("Bearer", token);
        _ = header?.Split(": ") is [var name, var value] && request.Headers.TryAddWithoutValidation(name, value);
        using var response = await http.SendAsync(request);
        return ((int)response.StatusCode, await response.Content.ReadAsStringAsync());
    }
}
