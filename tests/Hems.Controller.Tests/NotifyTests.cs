using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Hems.Configuration;
using Hems.Controller.Tests.Rig;
using Hems.Runtime.Notifications;
using Hems.Runtime.State;
using Hems.Storage;
using Hems.Testing.Peers;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using NodaTime;

namespace Hems.Controller.Tests;

/// <summary>The loop alone on a fast clock, which starts at 01:00 in Berlin.</summary>
public sealed class NotifyTests : IAsyncLifetime, IDisposable
{
    private const string Secret = "very-secret-name";

    private readonly FakeTimeProvider time = new(FaultRig.Start.ToDateTimeOffset());
    private readonly TempFolder folder = new();
    private readonly ConcurrentQueue<JsonNode> received = [];
    private readonly WebServer webhook;
    private (NotifyLoop Loop, Store Store)? running;
    private Alarms alarms = null!;
    private volatile int status = 200;

    public NotifyTests() =>
        webhook = new(
            (request, response) =>
            {
                var body = JsonNode.Parse(request.InputStream)!;
                if (status == 200)
                {
                    received.Enqueue(body);
                }

                response.Headers["Retry-After"] = status == 429 ? "1800" : "0";
                response.RedirectLocation = "/elsewhere";
                return (status, Secret);
            }
        );

    private string Hook => $"{{webhook: \"{webhook.Url}{Secret}\"}}";

    private string Heard => string.Join(", ", received.Select(each => $"{each["event"]} {each["part"]}"));

    public Task InitializeAsync() => Task.CompletedTask;

    public Task DisposeAsync() => StopAsync();

    public void Dispose()
    {
        webhook.Dispose();
        folder.Dispose();
    }

    [Fact]
    public async Task An_alarm_is_told_once_at_its_start_and_once_at_its_end_across_restarts()
    {
        await StartAsync(Hook);
        alarms.Set(AlarmKind.NoHeat, "pump", "first");
        alarms.Set(AlarmKind.Device, "relays", "silent");
        alarms.Set(AlarmKind.Sensor, "brief", "missing");
        Pass(0.5);
        alarms.Set(AlarmKind.Sensor, "brief", null);
        Pass(1.5);

        // The missing heat is found again only after two hours. The relays are back.
        await StartAsync(Hook);
        Pass(120);
        alarms.Set(AlarmKind.NoHeat, "pump", "second");
        Pass(10);
        alarms.Set(AlarmKind.NoHeat, "pump", null);
        Pass(6);
        await StartAsync(Hook);
        Pass(300);

        Assert.Equal("started pump, started relays, ended relays, ended pump", Heard);
        Assert.EndsWith(
            "The heat pump is not heating.\nFrom 6 Jan 01:00 to 6 Jan 03:12.",
            (string?)received.Last()["message"],
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(503, 5, 12)]
    [InlineData(429, 1, 1)]
    [InlineData(302, 5, 12)]
    public async Task What_cannot_be_sent_waits_also_through_a_restart(int failure, int leastTries, int mostTries)
    {
        status = failure;
        await StartAsync(Hook);
        alarms.Set(AlarmKind.Device, "relays", "silent");
        Pass(3);
        alarms.Set(AlarmKind.Device, "relays", null);
        Pass(25);
        Assert.InRange(webhook.Requests.Count, leastTries, mostTries);
        var own = Assert.Single(alarms.All);
        Assert.Equal("notify 1", own.Part);
        Assert.Matches($"^it answered with status {failure}[a-zA-Z ,.]*$", own.Detail);

        status = 200;
        await StartAsync(Hook);

        Assert.Equal("started relays, ended relays", Heard);
        Assert.All(webhook.Requests, url => Assert.Equal($"/{Secret}", url.AbsolutePath));
        await StopAsync();
        Assert.DoesNotContain(
            Secret,
            await File.ReadAllTextAsync(folder.Path("state/hems.db")),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task An_alarm_that_flaps_for_hours_causes_few_messages_and_the_last_is_true()
    {
        await StartAsync(Hook);
        for (var round = 0; round < 20; round++)
        {
            alarms.Set(AlarmKind.Device, "relays", "silent");
            Pass(3);
            alarms.Set(AlarmKind.Device, "relays", null);
            Pass(7);
        }

        Pass(20);

        Assert.Equal("started relays, ended relays, started relays, ended relays", Heard);
    }

    [Fact]
    public async Task Of_many_alarms_twenty_an_hour_are_sent_and_the_gravest_first()
    {
        await StartAsync(Hook);
        Enumerable
            .Range(0, 24)
            .ToList()
            .ForEach(i => alarms.Set(AlarmKind.Sensor, $"https://sensor/{i}?key=1", "missing"));
        alarms.Set(AlarmKind.ColdRoom, "house", "cold");

        Pass(59);
        Assert.Equal((20, "cold-room"), (received.Count, (string?)received.First()["kind"]));
        Pass(3);
        Assert.Equal((25, 1), (received.Count, received.Count(each => each["part"] is not null)));
    }

    [FactWith(Needs.Ntfy)]
    public async Task A_real_ntfy_server_takes_the_test_the_start_and_the_end_in_German()
    {
        const string Token = "tk_abcdefghijklmnopqrstuvwxyz012";
        var anyHash = $"$2a$10${new string('a', 53)}";
        var port = Loopback.FreePort();
        var topic = $"http://127.0.0.1:{port}/{Secret}";
        var config = $"""
            listen-http: "127.0.0.1:{port}"
            auth-file: "{folder.Path("users.db")}"
            auth-default-access: read-only
            auth-users: ["hems:{anyHash}:admin"]
            auth-tokens: ["hems:{Token}"]
            """;
        using var server = new ChildProcess(
            Requirement.Program("ntfy")!,
            "serve",
            "--config",
            folder.Write("ntfy.yml", config)
        );
        Loopback.AwaitServer(port, server);
        var file = folder.Write("ntfy.secret", $"\uFEFF{topic}/ \r\n");
        var target = $"{{ntfy_file: \"{file}\", token: {Token}, language: de}}";

        var refused = Cli.Run("notify", "--site", Cli.FamilyHouse, "--set", $"notify={{ntfy: \"{topic}\"}}");
        var tested = Cli.Run("notify", "--site", Cli.FamilyHouse, "--set", $"notify={target}");
        await StartAsync(target, "site.label=\"Müllers: \\\"Hütte\\\" 🏠\"");
        alarms.Set(AlarmKind.NoHeat, "pump", "installer's detail");
        Pass(2);
        alarms.Set(AlarmKind.NoHeat, "pump", null);
        Pass(6);

        Assert.Equal(
            (1, "notify 1: not sent: it answered with status 403. Check token"),
            (refused.ExitCode, refused.Out.Trim())
        );
        Assert.Equal((0, "notify 1: sent"), (tested.ExitCode, tested.Out.Trim()));
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        var lines = await http.GetStringAsync(new Uri($"{topic}/json?poll=1"));
        Assert.Equal(
            [
                "3 Einfamilienhaus: Test / Dies ist ein Test.",
                "4 Müllers: \"Hütte\" 🏠: Störung / Die Wärmepumpe heizt nicht.",
                "2 Müllers: \"Hütte\" 🏠: Störung beendet / Nicht mehr aktuell: Die Wärmepumpe heizt nicht.",
            ],
            lines
                .Trim()
                .Split('\n')
                .Select(line => JsonNode.Parse(line)!)
                .Select(each => $"{each["priority"]} {each["title"]} / {$"{each["message"]}".Split('\n')[0]}")
        );
    }

    [Theory]
    [InlineData("{ntfy: very-secret-name}", "not an address")]
    [InlineData("{ntfy: \"http://127.0.0.1/very-secret-name!\"}", "must end in a topic")]
    [InlineData("{webhook: \"http://me:very-secret-name@127.0.0.1/\"}", "sign-in as token")]
    [InlineData("{webhook: \"http://127.0.0.1/\", token: \"Bearer very-secret-name\"}", "one word")]
    [InlineData("{language: de}", "either ntfy or webhook")]
    public void A_bad_target_is_refused_without_showing_it(string target, string message)
    {
        var error = Assert.Throws<Model.InputException>(() =>
            SiteFile.Load(folder.Write("site.yaml", $"{File.ReadAllText(Cli.FamilyHouse)}notify: {target}\n"), [])
        );

        Assert.Contains(message, error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain(Secret, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_server_that_is_down_is_not_named()
    {
        var outcome = Cli.Run(
            "notify",
            "--site",
            Cli.FamilyHouse,
            "--set",
            $"notify=[{Hook}, {{webhook: \"http://127.0.0.1:{Loopback.FreePort()}/{Secret}\"}}]"
        );

        Assert.Equal(
            "notify 1: sent\nnotify 2: not sent: it cannot be reached. Check the address and the network\n",
            outcome.Out
        );
        Assert.Equal((1, "test "), (outcome.ExitCode, Heard));
    }

    private async Task StartAsync(string target, params string[] more)
    {
        await StopAsync();
        var file = SiteFile.Load(Cli.FamilyHouse, [$"notify={target}", .. more]);
        var clock = new ServiceClock(time, Duration.FromSeconds(2));
        alarms = new Alarms(clock, NullLogger.Instance);
        var store = new Store(folder.Path("state"), () => clock.Now, (_, trouble) => Assert.Null(trouble));
        running = (new NotifyLoop(file.Site, file.Live.Notify, alarms, store, clock), store);
        await running.Value.Loop.StartAsync(CancellationToken.None);
        Settle();
    }

    private async Task StopAsync()
    {
        if (running is var (loop, store))
        {
            await loop.StopAsync(CancellationToken.None);
            loop.Dispose();
            store.Dispose();
            running = null;
        }
    }

    private void Pass(double minutes)
    {
        for (var step = 0; step < 2 * minutes; step++)
        {
            time.Advance(TimeSpan.FromSeconds(30));
            Settle();
        }
    }

    private void Settle() =>
        Assert.True(SpinWait.SpinUntil(() => running!.Value.Loop.Due.IsServed, TimeSpan.FromMinutes(1)));
}
