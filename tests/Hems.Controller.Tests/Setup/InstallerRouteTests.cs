using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using System.Text.Json.Nodes;
using Hems.Configuration;
using Hems.Controller.Service;
using Hems.Controller.Setup;
using Hems.Runtime.State;
using Hems.Testing.Peers;
using Hems.Web;
using Json.Schema;
using Microsoft.Extensions.Logging.Abstractions;

namespace Hems.Controller.Tests.Setup;

public sealed class InstallerRouteTests : IDisposable
{
    private static readonly JsonNode Description = JsonNode.Parse(
        File.ReadAllText(Repository.File("src/Hems.Web/Page/installer/openapi.json"))
    )!;

    private readonly Machine machine = new();
    private readonly RetrofitDevices house = new();

    private static IEnumerable<(string Method, string Path)> Described =>
        Description["paths"]!
            .AsObject()
            .SelectMany(path => path.Value!.AsObject().Select(method => (method.Key, path.Key)));

    public void Dispose()
    {
        machine.Dispose();
        house.Dispose();
    }

    [Fact]
    public void Every_route_is_described()
    {
        var routes = new Routes(new Gate(new WebSettings(), [], ServiceClock.Real), null, ServiceClock.Real);

        new SetupRoutes(new SiteSource(machine.Site, [], null), new ServiceControl(), NullLogger.Instance).AddTo(
            routes
        );

        Assert.NotEmpty(routes.Installer.All);
        Assert.Empty(
            routes
                .Installer.All.Select(route => (route.Method.ToLowerInvariant(), InstallerRoutes.Prefix + route.Name))
                .Except(Described)
        );
    }

    [Fact]
    public void Only_the_installer_gets_in_and_each_change_is_validated_logged_and_can_be_undone()
    {
        machine.Variables.Add("JOURNAL_STREAM=1:1");
        machine.Start("run", "--setup");
        var link = Cli.Run("sign-in", "--installer", "--site", machine.Site, "--state-dir", machine.State).Out;
        var oneTime = machine.Token = link.Split("#token=")[1][..32];
        AssertAllRefuse(null, 401);
        Assert.Equal(503, machine.Send("/api/state", null, oneTime).Status);
        Assert.Contains(
            "latitude",
            machine.Send("/api/installer/site", new { revision = "none" }, oneTime).Body,
            StringComparison.Ordinal
        );
        Assert.False(File.Exists(machine.Site));

        AssertFits("Form", machine.Ask("form", new { answers = house.Answers }));
        AssertFits("Draft", machine.Ask("draft", new { answers = house.Answers }));
        AssertFits("Readings", machine.Ask("readings", new { answers = house.Answers }));
        AssertFits("Saved", machine.Change("site", house.Answers));
        Assert.Equal(machine.Secret("installer-token"), machine.Token);
        AssertAllRefuse(null, 401);
        AssertAllRefuse(machine.Secret("resident-token"), 403);
        AssertAllRefuse(machine.Secret("operator-token"), 403);
        Assert.Equal(401, machine.Send("/api/installer/status", null, oneTime).Status);

        var first = File.ReadAllText(machine.Site);
        var revision = $"{machine.Ask("status").GetProperty("revision")}";
        int Save(object body) => machine.Send("/api/installer/site", body, machine.Token).Status;
        Assert.Equal(
            400,
            Save(new { revision, answers = new Dictionary<string, string> { ["relay-numbers"] = "1,1" } })
        );
        Assert.Equal(
            (400, 413, 409),
            (Save("{"), Save(new string(' ', 270_000)), Save(new { revision = "an old one" }))
        );
        Assert.Equal(first, File.ReadAllText(machine.Site));

        machine.Change("site", new() { ["tank-l"] = "200", ["relays-password"] = "another-password" });
        File.AppendAllText(machine.Site, "grid: {max_import_kw: 20}   # by hand\n");
        machine.Change("undo", []);
        var undone = SiteFile.Load(machine.Site);
        Assert.Equal(
            (300, 20, RetrofitDevices.Password),
            (undone.Site.HotWater!.VolumeL, undone.Site.Grid.MaxImportKw, undone.Live.Devices[0].Access.Password)
        );
        AssertFits("Status", machine.Ask("status"));
        AssertFits("Exercise", machine.Ask("exercise"));
        AssertFits("Access", machine.Ask("access?host=hems.local"));
        AssertFits("Pairing", machine.Ask("eebus"));
        AssertFits("Changes", machine.Ask("changes"));
        Assert.Equal(
            ["undone", "changed", "created"],
            machine.Ask("changes").EnumerateArray().Select(each => $"{each.GetProperty("kind")}")
        );

        Assert.Equal(0, machine.Hems.Terminate());
        var log = machine.Hems.Errors + string.Concat(machine.Hems.Output);
        Assert.Contains("The installer, from 127.0.0.1: changed, hot_water.volume_l", log, StringComparison.Ordinal);
        Assert.All(
            [oneTime, machine.Token, "another-password"],
            secret => Assert.DoesNotContain(secret, log, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_reload_releases_only_the_devices_that_have_changed()
    {
        machine.Start().Change("site", new(house.Answers) { ["mode"] = "mpc" });
        machine.AwaitStatus("\"mode\":\"mpc\"");
        Assert.Equal(200, machine.Send("/api/hot-water/boost", "on", machine.Secret("resident-token")).Status);
        Eventually.True(() => house.AnyIsClosed, () => machine.Hems.Errors);
        machine.Change("site", new() { ["surcharge-per-kwh"] = "0.2" });
        machine.AwaitStatus("\"mode\":\"mpc\"");
        File.AppendAllText(machine.Site, "grid: {co2_g_kwh: 300}\n");
        machine.Hems.Signal("HUP");
        Eventually.True(() => machine.Hems.Errors.Split("Reloaded").Length == 3, () => machine.Hems.Errors);
        machine.AwaitStatus("\"mode\":\"mpc\"");
        Assert.Equal((true, 0), (house.AnyIsClosed, house.Openings.Count));

        machine.Change("site", new() { ["relay-numbers"] = "0,2" });
        Assert.Contains("1", house.Openings);
        machine.Change("site", new() { ["surcharge-per-kwh"] = "0.1" });
        Eventually.True(() => house.AnyIsClosed, () => machine.Hems.Errors);
        Assert.Equal((0, false), (machine.Hems.Terminate(), house.AnyIsClosed));
    }

    [Fact]
    public void An_exercise_that_is_stopped_releases_the_devices_and_the_service_goes_on()
    {
        machine.Start().Change("site", house.Answers);
        machine.Ask("exercise", new { hold_seconds = 600 });
        Eventually.True(() => house.AnyIsClosed, () => machine.Hems.Errors);
        Assert.Equal(409, machine.Send("/api/installer/undo", "{}", machine.Token).Status);

        machine.Ask("exercise", new { stop = true });

        machine.AwaitStatus("\"phase\":\"running\"");
        Assert.False(house.AnyIsClosed);
        Assert.Contains("interrupted", $"{machine.Ask("exercise").GetProperty("record")}", StringComparison.Ordinal);
    }

    [Fact]
    public void If_the_first_start_fails_the_installer_stays_in_and_can_try_again()
    {
        using var otherBroker = new TcpListener(IPAddress.Loopback, machine.BrokerPort);
        otherBroker.Start();

        machine.Start().Change("site", house.Answers, phase: "stopped");

        Assert.Contains(
            $"{machine.BrokerPort}",
            $"{machine.Ask("status").GetProperty("trouble")}",
            StringComparison.Ordinal
        );
        otherBroker.Stop();
        machine.Change("site", []);
        Assert.Equal(JsonValueKind.Null, machine.Ask("status").GetProperty("trouble").ValueKind);
    }

    [Fact]
    public void A_page_is_not_moved_to_a_port_that_is_taken_not_even_by_a_restart()
    {
        using var other = new TcpListener(IPAddress.Loopback, 0);
        other.Start();
        var taken = $"{other.LocalEndpoint}";
        machine.Start().Change("site", new(house.Answers) { ["web-listen"] = taken }, phase: "stopped");
        machine.Change("site", new() { ["web-listen"] = $"127.0.0.1:{machine.Port}" });

        machine.Change("site", new() { ["web-listen"] = taken });

        Assert.Matches($"cannot listen on {taken}.*old site file stays", $"{machine.Ask("status")}");
        Assert.Equal(0, machine.Hems.Terminate());
        Assert.Equal(machine.Port, SiteCopy.Load(machine.State, [])!.Live.Web!.Listen.Port);
        using var again = new ChildProcess(LiveHome.Program, ["run", .. machine.Options]);
        machine.AwaitStatus("The last good site file is used instead");
    }

    [Fact]
    public void Undoing_asks_before_it_replaces_a_hand_edit_and_a_draft_hides_a_key_in_an_address()
    {
        machine.Start().Change("site", house.Answers);
        machine.Change("site", new() { ["tank-l"] = "200" });
        File.WriteAllText(machine.Site, File.ReadAllText(machine.Site).Replace("volume_l: 200", "volume_l: 250"));
        var revision = $"{machine.Ask("status").GetProperty("revision")}";
        var answers = new Dictionary<string, string> { ["room-sensor"] = $"{house.Meters.Url}room?apiKey=hush&id=7" };

        var (status, refusal) = machine.Send("/api/installer/undo", new { revision }, machine.Token);

        Assert.Equal((409, 250), (status, SiteFile.Load(machine.Site).Site.HotWater!.VolumeL));
        Assert.Contains("set by hand: hot_water.volume_l", refusal, StringComparison.Ordinal);
        Assert.Contains(
            machine.Ask("draft", new { answers }).GetProperty("added").EnumerateArray(),
            line => $"{line}".Contains("?apiKey=…&id=7", StringComparison.Ordinal)
        );
        machine.Ask("undo", new { revision, overwrite = true });
        Assert.Equal(300, SiteFile.Load(machine.Site).Site.HotWater!.VolumeL);
    }

    [Fact]
    public void A_site_from_before_gets_an_installer_and_no_second_service()
    {
        Directory.CreateDirectory(machine.Folder.Path("etc"));
        File.Copy(Repository.File("config/solar-home.yaml"), machine.Site);

        machine.Start().Change("site", [], phase: "stopped");

        Assert.Equal(machine.Token, SiteFile.Load(machine.Site).Live.Web!.InstallerToken);
        Assert.StartsWith(
            File.ReadAllText(Repository.File("config/solar-home.yaml")),
            File.ReadAllText(machine.Site),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task The_page_can_be_served_with_TLS()
    {
        machine
            .Start()
            .Ask(
                "site",
                new { revision = "none", answers = new Dictionary<string, string>(house.Answers) { ["tls"] = "yes" } }
            );
        using var own = X509Certificate2.CreateFromPem(machine.Secret("web-tls"));
        using var handler = new HttpClientHandler
        {
            ServerCertificateCustomValidationCallback = (_, shown, _, _) => own.Equals(shown),
        };
        using var client = new HttpClient(handler)
        {
            DefaultRequestHeaders = { Authorization = new("Bearer", machine.Secret("installer-token")) },
        };
        Eventually.True(
            () => machine.Hems.Errors.Contains("The page is at", StringComparison.Ordinal),
            () => machine.Hems.Errors
        );
        Loopback.AwaitServer(machine.Port, machine.Hems);

        var status = await client.GetStringAsync($"https://127.0.0.1:{machine.Port}/api/installer/status");

        Assert.Contains("\"revision\"", status, StringComparison.Ordinal);
        Assert.Equal(0, machine.Send("/healthz", null, null).Status);
        Assert.Contains(
            $"https://127.0.0.1:{machine.Port}/installer/#token=",
            Cli.Run("sign-in", "--installer", "--site", machine.Site).Out,
            StringComparison.Ordinal
        );
    }

    private static void AssertFits(string schema, JsonElement reply)
    {
        var whole = new JsonObject
        {
            ["$ref"] = $"#/$defs/{schema}",
            ["$defs"] = Description["components"]!["schemas"]!.DeepClone(),
        };
        var rules = JsonSchema.FromText(
            whole.ToJsonString().Replace("#/components/schemas/", "#/$defs/", StringComparison.Ordinal)
        );
        Assert.True(rules.Evaluate(reply).IsValid, $"{schema}: {reply}");
    }

    private void AssertAllRefuse(string? token, int status) =>
        Assert.All(
            Described,
            route => Assert.Equal(status, machine.Send(route.Path, route.Method == "put" ? "{}" : null, token).Status)
        );
}
