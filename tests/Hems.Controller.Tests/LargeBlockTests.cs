using System.Collections.Concurrent;
using System.Text.Json;
using Hems.Configuration;
using Hems.Controller.Service;
using Hems.Controller.Setup;
using Hems.Model;
using Hems.Model.Control;
using Hems.Mqtt;
using Hems.Testing.Peers;
using Hems.Web;
using MQTTnet;
using MQTTnet.Protocol;

namespace Hems.Controller.Tests;

public sealed class LargeBlockTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string SitePath => folder.Path("site.yaml");

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("heat_pump.max_heat_kw", 600)]
    [InlineData("hot_water.volume_l", 30_000)]
    [InlineData("battery.capacity_kwh", 1500)]
    [InlineData("pv.0.peak_kw", 900)]
    [InlineData("grid.max_import_kw", 2500)]
    public void Only_a_large_block_may_have_large_equipment(string key, double size)
    {
        Assert.Equal(65, Block(65, $"{key}={size}").Site.Zones.Count);
        Assert.Contains("Is it in", Assert.Throws<InputException>(() => Block(64, $"{key}={size}")).Message);
        Assert.Contains("Is it in", Assert.Throws<InputException>(() => Block(65, $"{key}={size * 1000}")).Message);
    }

    [Fact]
    public void One_zone_too_many_is_named_as_such() =>
        Assert.Contains("257 zones, and a site may have 256", Assert.Throws<InputException>(() => Block(257)).Message);

    [Theory]
    [InlineData(64, "grid_kw", false)]
    [InlineData(65, "grid_kw", true)]
    [InlineData(65, "flat-1.heat_kw", false)]
    public void A_large_block_may_draw_what_would_be_watts_elsewhere(int flats, string name, bool isTaken)
    {
        var file = Block(flats, $"sensors={{{name}: {{mqtt: meter}}}}");

        var readings = ReadingNames.Assemble(file.Site, Day.At(0), each => each == name ? 1500 : null);

        Assert.Equal(isTaken, file.Live.Sensors.Single().IsPlausible(1500));
        Assert.Equal(isTaken, readings.GridKw == 1500);
    }

    [Fact]
    public void A_table_of_256_flats_gives_a_site_that_the_set_up_can_change_after_walls_are_added()
    {
        var table = string.Join('\n', Names(256).Select(name => $"{name}; 60; 180; rooms/{name}; valves/{name}/set"));
        string[] sizes = ["--heat-pump-kw", "600", "--tank-l", "30.000", "--people", "512"];

        var outcome = Init(["--floor-area-m2", "15360", "--flats", folder.Write("flats.csv", table), .. sizes]);

        Assert.Equal((0, false), (outcome.ExitCode, outcome.Error.Contains("whole building's")));
        var wall = "name: flat-1\n    walls: [{to: flat-2, w_k: 20}]\n";
        folder.Write("site.yaml", File.ReadAllText(SitePath).Replace("name: flat-1\n", wall));
        var changes = new Dictionary<string, string?> { ["people"] = "768" };
        var file = new SiteForm(new SiteSource(SitePath, [], null), changes, null).Draft().File;
        var (site, live) = (file.Site, file.Live);
        Assert.Equal((256, 256, 256), (live.Sensors.Count, live.Outputs.Count, live.Accounts.Count));
        Assert.Equal((600, 30_000, 1), (site.HeatPump.MaxHeatKw, site.HotWater!.VolumeL, site.Walls.Count));
        Assert.Equal(Enumerable.Repeat(3 * 130.0, 256), site.Zones.Select(zone => zone.InternalGainW));
    }

    [Fact]
    public void A_house_is_not_given_a_blocks_figures() =>
        Init("--floor-area-m2", "140", "--heat-pump-kw", "900").AssertRefused("0.5 to 300.*1200 with a table of flats");

    [Fact]
    public void A_houses_residents_are_doubted_in_a_block()
    {
        var table = folder.Write("flats.csv", string.Join('\n', Names(8).Select(name => $"{name}; 60")));

        var warnings = Init("--floor-area-m2", "480", "--flats", table).Error;

        Assert.Contains("3 residents are few for 8 flats", warnings);
    }

    [Fact]
    public void The_longest_table_fits_a_request_of_the_set_up_page()
    {
        var (name, topic) = (new string('n', 40), new string('t', 200));
        var table = string.Join('\n', Names(256).Select(flat => $"{name}{flat}; 1999.99; 359.99; {topic}; {topic}"));

        Assert.NotNull(Commissioning.Flat.Plain(table));
        Assert.InRange(JsonSerializer.SerializeToUtf8Bytes(table).Length, 0, InstallerRoutes.MostBytes / 2);
    }

    [Fact]
    public async Task The_broker_takes_every_flats_client_and_hands_a_late_one_all_that_is_retained()
    {
        var file = Block(256, $"mqtt.port={Loopback.FreePort()}");
        using var broker = new EmbeddedBroker(file.Live.Mqtt, BrokerAccess.Of(file, []));
        await broker.StartAsync(default);
        var clients = Enumerable.Range(0, 300).Select(_ => new MqttClientFactory().CreateMqttClient()).ToList();
        var received = new ConcurrentDictionary<string, bool>();
        var topics = Names(256).SelectMany(name => Enumerable.Range(0, 10).Select(i => $"rooms/{name}/{i}")).ToList();
        try
        {
            foreach (var client in clients)
            {
                await client.ConnectAsync(Connection.Options(file.Live.Mqtt).Build());
            }

            foreach (var topic in topics)
            {
                await clients[0].PublishStringAsync(topic, "21", MqttQualityOfServiceLevel.AtLeastOnce, retain: true);
            }

            clients[^1].ApplicationMessageReceivedAsync += message =>
                Task.FromResult(received[message.ApplicationMessage.Topic] = true);
            await clients[^1].SubscribeAsync("#");

            Eventually.True(() => received.Count == topics.Count, () => $"{received.Count} messages have come");
            Assert.All(clients, client => Assert.True(client.IsConnected));
        }
        finally
        {
            clients.ForEach(client => client.Dispose());
            await broker.StopAsync(default);
        }
    }

    private static IEnumerable<string> Names(int flats) => Enumerable.Range(1, flats).Select(i => $"flat-{i}");

    private Outcome Init(params string[] more) =>
        Cli.Run(["init", "--site", SitePath, "--yes", "--latitude=51", "--longitude=7", "--built=2015", .. more]);

    private SiteFile Block(int flats, params string[] assignments)
    {
        const string Flat = "room_capacity_kwh_k: 7, slab_capacity_kwh_k: 7, slab_area_m2: 56, loss_w_k: 27";
        var text = $$$"""
            version: 1
            site: {id: home, latitude: 51.3, longitude: 6.8, time_zone: Europe/Berlin}
            zones: [{{{string.Join(", ", Names(flats).Select(name => $"{{name: {name}, {Flat}}}"))}}}]
            heat_pump: {control: power, max_heat_kw: 100}
            hot_water: {volume_l: 5000}
            pv: [{peak_kw: 100}]
            battery: {capacity_kwh: 100}
            tariff: {import: {price_per_kwh: 0.30}}
            """;
        return SiteFile.Load(folder.Write("site.yaml", text), assignments);
    }
}
