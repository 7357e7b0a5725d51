using System.IO.Compression;
using System.Text.Json;
using Hems.Configuration;
using Hems.Controller.Demo;
using Hems.Controller.Service;
using Hems.Model.Control;
using Hems.Model.Sites;
using Hems.Runtime.State;
using Hems.Storage;
using Hems.Testing.Peers;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;
using NodaTime;

namespace Hems.Controller.Tests;

/// <summary>What a released build stored and sent. The files in <c>Released/</c> never change.</summary>
public sealed class ReleasedTests : IDisposable
{
    private static readonly Instant Stopped = Instant.FromUtc(2026, 12, 24, 16, 49);

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_site_file_is_valid_and_can_be_run()
    {
        var file = SiteFile.Load(Released("site.yaml"), []);

        Assert.Equal(0, Cli.Run("check", "--site", file.Path).ExitCode);
        Assert.Null(SiteReview.Obstacle(file));
        Assert.Equal(["pump", "inverter", "relays"], file.Live.Devices.Select(device => device.Name));
        Assert.Equal((150, 9.3), (file.Site.Zones[0].LossWPerK, file.Site.HeatPump.MaxHeatKw));
    }

    [Fact]
    public void The_store_opens_with_every_value()
    {
        using (var store = OpenStore(CopyStore()))
        {
            var wishes = store.Wishes();
            Assert.Equal((Objective.SelfSufficiency, new Band(0.5, 1.5)), (wishes.Objective, wishes.Bands["house"]));
            Assert.Equal([21.5, 19], wishes.Schedules["house"].Points.Select(point => point.SetpointC));
            Assert.Equal(new QuietHours(new(22, 0), new(6, 0)), wishes.Quiet);
            var signal = Assert.Single(store.Signals());
            Assert.Equal(("lim", SignalKind.ImportLimit, 4.2), (signal.Id, signal.Kind, signal.LimitKw));
            Assert.Equal(-3, store.Weather()!.TempC.Values[0]);
            Assert.Equal(105.22, store.Prices()!.PerMwh.Values[1]);
            Assert.Equal(new LocalDate(2026, 12, 19), store.Disinfection()?.InUtc().Date);
            Assert.Equal(CompressorState.Rested, store.Compressor());
            Assert.Equal(2, store.Read(database => database.Usage())!.Count);
            Assert.Equal(21.4, Assert.Single(store.Read(database => database.House())!).RoomC);
        }

        AssertHoldsAllOf(Released("hems.db"), folder.Path("state/hems.db"));
    }

    [Fact]
    public void The_backup_is_restored_whole()
    {
        ZipFile.ExtractToDirectory(Released("backup.zip"), folder.Path("packed"));
        var (site, state) = (folder.Path("site.yaml"), folder.Path("state"));

        var restored = Cli.Run("restore", Released("backup.zip"), "--site", site, "--state-dir", state);

        Assert.Equal((0, ""), (restored.ExitCode, restored.Error));
        Assert.Equal(File.ReadAllText(folder.Path("packed/site/live.yaml")), File.ReadAllText(site));
        Assert.Equal(0, Cli.Run("check", "--site", site).ExitCode);
        OpenStore(state).Dispose();
        AssertHoldsAllOf(folder.Path("packed/state/hems.db"), folder.Path("state/hems.db"));
    }

    [FactWith(Needs.Mosquitto | Needs.Pymodbus)]
    public async Task Every_topic_and_route_keeps_its_keys()
    {
        var released = JsonElement.Parse(File.ReadAllText(Released("messages.json")));
        using var home = new LiveHome();
        using var noForecasts = new WebServer(_ => (503, ""));
        var webPort = Loopback.FreePort();
        home.Broker.Start();
        home.ReportRoom("21.4");
        var clock = new ServiceClock(new FakeTimeProvider(Stopped.ToDateTimeOffset()), Duration.FromMinutes(1));
        var host = ServiceHost.Build(Rewired(home, noForecasts.Url, webPort), CopyStore(), clock, LogLevel.None);
        await using var service = new PacedService(host);
        await service.StartAsync();
        await service.UntilAsync(() => service.Shared.State is { TankC: not null, Soc: not null });
        await service.UntilAsync(() => service.Shared.Totals is not null && Loopback.IsListening(webPort));
        service.Shared.Changed();
        await service.SettleAsync();
        home.Broker.Publish(
            $"{LiveHome.Prefix}grid/signal/set",
            """{"id": "later", "kind": "release", "start": "2026-12-25T03:00Z", "end": "2026-12-25T04:00Z"}"""
        );

        foreach (var topic in released.GetProperty("mqtt").EnumerateObject())
        {
            var keys = KeysOf(topic.Value.GetString()!);
            List<string> Lacking() =>
                home.Broker.Seen(topic.Name) is [.., var last] ? [.. keys.Except(KeysOf(last))] : ["the message"];
            Eventually.True(() => Lacking() is [], () => $"{topic.Name} lacks {string.Join(", ", Lacking())}");
        }

        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        foreach (var route in released.GetProperty("http").EnumerateObject())
        {
            var reply = await http.GetStringAsync(new Uri($"http://127.0.0.1:{webPort}/api/{route.Name}"));
            Assert.Empty(KeysOf(route.Value, route.Name).Except(KeysOf(JsonElement.Parse(reply), route.Name)));
        }
    }

    private static string Released(string name) =>
        Repository.File($"tests/Hems.Controller.Tests/Released/0eef119/{name}");

    private static Store OpenStore(string state) => new(state, () => Stopped, (_, trouble) => Assert.Null(trouble));

    /// <summary>The released site file, with this test's peers in place of those that it names.</summary>
    private static SiteFile Rewired(LiveHome home, Uri forecasts, int webPort) =>
        SiteFile.Load(
            Released("site.yaml"),
            [
                $"forecast.weather.url={forecasts}",
                $"forecast.prices.url={forecasts}",
                $"mqtt.port={home.Broker.Port}",
                $"web.listen=127.0.0.1:{webPort}",
                $"devices.0.modbus={home.Pump.Address}",
                $"devices.1.modbus={home.Inverter.Address}",
                $"devices.2.modbus={home.Relays.Address}",
            ]
        );

    private static List<string> KeysOf(string payload) =>
        payload is ['{' or '[', ..] ? [.. KeysOf(JsonElement.Parse(payload), "")] : [];

    private static IEnumerable<string> KeysOf(JsonElement json, string path) =>
        json.ValueKind switch
        {
            JsonValueKind.Object => json.EnumerateObject()
                .SelectMany(key => KeysOf(key.Value, $"{path}.{key.Name}").Prepend($"{path}.{key.Name}")),
            JsonValueKind.Array => json.EnumerateArray().SelectMany(item => KeysOf(item, $"{path}[]")).Distinct(),
            _ => [],
        };

    /// <summary>Every row of every released table is still there, in the columns that it had.</summary>
    private static void AssertHoldsAllOf(string releasedPath, string path)
    {
        var tables = Rows(releasedPath, "SELECT name FROM sqlite_master WHERE type = 'table'");
        Assert.Equal(6, tables.Count);
        foreach (var table in tables)
        {
            var columns = Rows(releasedPath, $"SELECT name FROM pragma_table_info('{table}')");
            var query = $"SELECT {string.Join(", ", columns)} FROM {table}";
            Assert.Empty(Rows(releasedPath, query).Except(Rows(path, query)));
        }
    }

    private static List<string> Rows(string path, string query)
    {
        using var connection = new SqliteConnection($"Data Source={path};Mode=ReadOnly;Pooling=False");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = query;
        using var reader = command.ExecuteReader();
        var rows = new List<string>();
        while (reader.Read())
        {
            rows.Add(string.Join('|', Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)));
        }

        return rows;
    }

    private string CopyStore()
    {
        Directory.CreateDirectory(folder.Path("state"));
        File.Copy(Released("hems.db"), folder.Path("state/hems.db"));
        return folder.Path("state");
    }
}
