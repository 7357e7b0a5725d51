using Hems.Configuration;
using Hems.Model.Control;
using Hems.Mqtt;
using Hems.Storage;
using Hems.Storage.History;
using Hems.Testing.Peers;

namespace Hems.Controller.Tests;

/// <summary>Accounts and costs of flats, without the running service.</summary>
public sealed class FlatRuleTests : IDisposable
{
    private const string Token = "first-0123456789abc";

    private static readonly string Block = Repository.File("config/apartment-block.yaml");

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("#", "hems/home/zone/a/#")]
    [InlineData("hems/+/zone/+/state", "hems/home/zone/a/state")]
    [InlineData("+/+/+/+/+/set", "hems/home/zone/a/+/set")]
    [InlineData("hems/home/zone/ab/#", null)]
    [InlineData("hems/home/+", null)]
    [InlineData("$share/g/#", null)]
    public void A_subscription_is_cut_down_to_the_flat(string asked, string? granted) =>
        Assert.Equal(granted, TopicFilter.Overlap(asked, "hems/home/zone/a/#"));

    [Theory]
    [InlineData($"accounts={{zone: flat-99, token: {Token}}}", "there is no zone flat-99")]
    [InlineData("accounts={zone: flat-1}", "has no token_file")]
    [InlineData($"accounts=[{{zone: flat-1, token: {Token}}}, {{zone: flat-1, token: b}}]", "flat-1 has two accounts")]
    [InlineData($"accounts=[{{zone: flat-1, token: {Token}}}, {{zone: flat-2, token: {Token}}}]", "also opens")]
    [InlineData($"accounts={{zone: flat-1, token: {Token}}};web.resident_token={Token}", "also opens")]
    [InlineData($"accounts={{zone: flat-1, token: {Token}}};mqtt.username=flat-1", "name of another account")]
    public void Accounts_that_would_reach_further_are_refused_without_showing_the_token(string sets, string message)
    {
        var outcome = Cli.Run(["check", "--site", Block, .. sets.Split(';').SelectMany(set => new[] { "--set", set })]);

        outcome.AssertRefused(message);
        Assert.DoesNotContain(Token, outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_log_is_never_fitted_to_the_first_flat_by_default() =>
        Cli.Run("fit", "--site", Block, "--log", "log.csv").AssertRefused("--zone: .*flat-1, flat-2");

    [FactWith(Needs.Mosquitto)]
    public async Task The_embedded_broker_passes_a_plan_of_any_size_but_no_last_will_beyond_the_flat()
    {
        const string Prefix = "hems/apartment-block/";
        var port = Loopback.FreePort();
        var file = SiteFile.Load(
            Block,
            [$"mqtt={{port: {port}, username: own, password: word}}", $"accounts={{zone: flat-1, token: {Token}}}"]
        );
        using var broker = new EmbeddedBroker(file.Live.Mqtt, BrokerAccess.Of(file, []));
        await broker.StartAsync(default);
        using var service = new Mosquitto(port, "-u", "own", "-P", "word").Listen();
        using var sender = service.Sender($"{Prefix}plan", [new string('x', 1_500_000)]);

        foreach (var zone in new[] { "flat-2", "flat-1" })
        {
            string[] will = ["--will-topic", $"{Prefix}zone/{zone}/setpoint/set", "--will-payload", "5"];
            service.Publish($"{Prefix}status", "online", retained: true);
            using var flat = new Mosquitto(port, ["-u", "flat-1", "-P", Token, .. will]);
            flat.Subscribe($"{Prefix}status");
            Eventually.True(() => flat.Topics.Count > 0, () => "The flat is not let in.");
        }

        Eventually.True(
            () => service.Topics.Contains($"{Prefix}plan") && service.Topics.Any(topic => topic.Contains("flat-1")),
            () => string.Join(", ", service.Topics)
        );
        Assert.DoesNotContain(service.Topics, topic => topic.Contains("flat-2"));
        await broker.StopAsync(default);
    }

    [Fact]
    public void Rooms_pay_the_forgone_feed_in_for_sun_and_its_price_with_losses_for_the_battery()
    {
        var site = ExampleSites.FamilyHouse;
        var battery = site.Battery! with { ChargeEfficiency = 0.8, DischargeEfficiency = 1 };
        var cost = new RoomsCost(site with { Battery = battery });
        double? Hour(double gridKw, double pvKw, double batteryKw, double hotWaterKw = 0)
        {
            var readings = new Readings(Day.Start)
            {
                GridKw = gridKw,
                PvKw = pvKw,
                BatteryKw = batteryKw,
                HeatPumpKw = 2,
                Soc = battery.MinSoc,
            };
            return Math.Round(cost.Count(new(readings, (6, hotWaterKw), null, [21], true), 0.30, 0.08, 1)!.Value, 6);
        }

        Assert.Equal(0.60, Hour(gridKw: 3, pvKw: 0, batteryKw: 0));
        Assert.Equal(0.45, Hour(gridKw: 3, pvKw: 0, batteryKw: 0, hotWaterKw: 2));
        Assert.Equal(0.38, Hour(gridKw: 1.5, pvKw: 1.5, batteryKw: 0));
        Assert.Equal(0.16, Hour(gridKw: -1, pvKw: 7, batteryKw: 3));
        Assert.Equal(0.20, Hour(gridKw: 0, pvKw: 0, batteryKw: -3));
    }

    [Fact]
    public void A_flat_pays_by_its_kWh_whatever_the_hour_and_one_that_has_left_the_file_keeps_its_share()
    {
        var site = SiteFile.Load(Block).Site;
        using var database = Database.InMemory();
        (string Zone, int Hour, double Kwh, double Cost)[] hours = [("flat-1", 2, 30, 1), ("gone", 18, 10, 3)];
        foreach (var (zone, hour, kwh, cost) in hours)
        {
            var row = new HistoryRow(Day.At(hour)).Add(15, figure => figure switch
                {
                    Figure.HeatKwh => kwh,
                    Figure.ColdKwh => 0,
                    Figure.RoomsCost => cost,
                    _ => null,
                });
            database.Add(row);
            PartTable.Zones.Add(database, zone, row, site.Location.TimeZone);
        }

        var shares = FlatShares.Of(site, Span.Month, Day.Start.InUtc().Date, database);

        Assert.Equal(
            [("flat-1", 3.0), ("gone", 1.0)],
            shares.Flats.Where(flat => flat.Row.Minutes > 0).Select(flat => (flat.Name, shares.CostOf(flat.Row)!.Value))
        );
    }

    [Fact]
    public void A_store_of_version_two_can_be_reported_before_and_after_the_service_has_migrated_it()
    {
        var state = folder.Path("state");
        using (var database = new Database(state, Day.Start))
        {
            database.Add(new HistoryRow(Day.Start).Add(15, figure => figure == Figure.ImportKwh ? 2 : null));
            database.Run(
                """
                DROP TABLE zone_history; ALTER TABLE history DROP cooling; ALTER TABLE history DROP cold_kwh;
                ALTER TABLE history DROP rooms_cost; ALTER TABLE reductions DROP overruled; DROP TABLE house_zones;
                ALTER TABLE house DROP running_share; ALTER TABLE house DROP full_order_kw; DROP TABLE asset_history;
                DROP TABLE sessions; ALTER TABLE history DROP loads_kwh; ALTER TABLE reductions DROP cars_kw;
                DROP TABLE quarter_records; DROP TABLE plan_records; DROP TABLE signal_times;
                PRAGMA user_version = 2;
                """
            );
        }

        string Report() => Cli.Run("report", "--site", Cli.FamilyHouse, "--state-dir", state, "--json").Out;
        var before = Report();
        new Database(state, Day.Start).Dispose();

        Assert.Contains("\"import_kwh\": 2", before, StringComparison.Ordinal);
        Assert.Equal(before, Report());
    }
}
