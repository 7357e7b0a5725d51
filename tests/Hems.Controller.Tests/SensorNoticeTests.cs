using System.Text;
using Hems.Configuration;
using Hems.Mqtt;
using Hems.Runtime.Devices;
using Hems.Runtime.State;
using Hems.Storage;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using NodaTime;

namespace Hems.Controller.Tests;

/// <summary>What becomes of the messages on sensors' topics: readings, or notices.</summary>
public sealed class SensorNoticeTests
{
    private const string Room = "house.room_c";

    private readonly FakeTimeProvider time = new(Day.Start.ToDateTimeOffset());
    private readonly ServiceClock clock;
    private SensorValues values = null!;

    public SensorNoticeTests() => clock = new ServiceClock(time, Duration.FromSeconds(2));

    [Theory]
    [InlineData("-200", null)]
    [InlineData("-30", -0.03)]
    public void A_heat_pump_may_draw_a_little_less_than_nothing_but_not_much(string watts, double? expectedKw)
    {
        Start("sensors={heat_pump_kw: {mqtt: pump, unit: W}}");

        Send("pump", watts);

        Assert.Equal(expectedKw, values.Reading("heat_pump_kw"));
        Assert.Equal(
            expectedKw is null
                ? ["heat_pump_kw: topic pump: its value is implausible. Check unit, sign and field"]
                : [],
            Notices()
        );
    }

    [Theory]
    [InlineData("ENERGY.Power.1", """{"ENERGY":{"Power":[300,500]}}""")]
    [InlineData("'ENERGY.Power[1]'", """{"ENERGY":{"Power":[300,500]}}""")]
    [InlineData("SML.16.7.0", """{"SML":{"16.7.0":500}}""")]
    public void A_field_reaches_list_items_and_keys_with_dots(string field, string message)
    {
        Start($"sensors={{grid_kw: {{mqtt: tele, field: {field}, unit: W}}}}");

        Send("tele", message);

        Assert.Equal(0.5, values.Reading("grid_kw"));
    }

    [Theory]
    [InlineData("", "\uFEFF4")]
    [InlineData(", field: t", "\uFEFF{\"t\": 4}")]
    public void A_byte_order_mark_is_skipped(string field, string message)
    {
        Start($"sensors={{outdoor_c: {{mqtt: garden{field}}}}}");

        Send("garden", message);

        Assert.Equal(4, values.Reading("outdoor_c"));
    }

    [Theory]
    [InlineData("", "4 °C", "no number, but \"4 °C\"")]
    [InlineData("", "a\u001b[2J\n\u202eb", "no number, but \"a [2J  b\"")]
    [InlineData(
        "",
        "It is rather cold in the garden at this hour",
        "no number, but \"It is rather cold in the garden at this …\""
    )]
    [InlineData("", """{"t": 4, "key": "hidden"}""", "JSON, and no field is given. Set field to one of: t, key")]
    [InlineData("", """{"key": "hidden", """, "no number, but JSON that cannot be read")]
    [InlineData(", field: t", """{"t": null, "key": "hidden"}""", "no number, but \"null\"")]
    [InlineData(
        ", field: t",
        """{"t": {"c": 4}}""",
        "JSON, and its field holds several values. Set field to one of: t.c"
    )]
    public void A_notice_shows_what_first_came_in_place_of_a_number(string field, string message, string shown)
    {
        Start($"sensors={{outdoor_c: {{mqtt: garden{field}}}}}");

        Send("garden", message);
        Send("garden", "later");

        Assert.Equal([$"outdoor_c: topic garden: it sends {shown}"], Notices());
    }

    [Fact]
    public void A_notice_tells_no_message_from_no_such_field()
    {
        Start("sensors={outdoor_c: {mqtt: garden, field: temperatur}, tank_c: {mqtt: tank, field: value}}");
        Send("garden", """{"temperature": 4, "battery": 80}""");
        Send("garden", """{"battery": 80}""");
        Assert.Empty(Notices());

        time.Advance(TimeSpan.FromSeconds(61));

        Assert.Equal(
            [
                "outdoor_c: topic garden: messages come, but have no field \"temperatur\". "
                    + "They have: temperature, battery",
                "tank_c: topic tank: nothing has come yet",
            ],
            Notices()
        );
    }

    [Fact]
    public void A_message_without_the_field_leaves_the_value_until_that_is_too_old()
    {
        Start("sensors={outdoor_c: {mqtt: garden, field: t, max_age_minutes: 10}}");
        Send("garden", """{"t": 4}""");
        time.Advance(TimeSpan.FromMinutes(6));
        Send("garden", """{"battery": 80}""");
        Assert.Equal(4, values.Reading("outdoor_c"));
        Assert.Empty(Notices());

        time.Advance(TimeSpan.FromMinutes(6));
        Assert.EndsWith("They have: battery", Assert.Single(Notices()), StringComparison.Ordinal);

        time.Advance(TimeSpan.FromMinutes(6));
        Assert.Contains("nothing has come for over 10", Assert.Single(Notices()), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("mean", 21.5)]
    [InlineData("min", 20.5)]
    public void Mean_and_least_go_on_with_the_parts_that_have_a_value(string kind, double expectedC)
    {
        Start($"sensors={{{Room}: {{{kind}: [{{mqtt: a}}, {{mqtt: b}}, {{mqtt: c, unit: K}}], offset_k: 0.5}}}}");
        Send("a", "20");
        Send("b", "-127");
        Send("c", "295.15");

        Assert.Equal(expectedC, values.Reading(Room)!.Value, 9);
        Assert.Matches(@"^house.room_c \(2\): topic b: its value is implausible", Assert.Single(Notices()));

        time.Advance(TimeSpan.FromHours(4));
        Assert.Null(values.Reading(Room));
        Assert.Equal(4, Notices().Count);
        Assert.Matches($"^{Room}: the .* of 3: none of its parts has a value", Notices()[0]);
    }

    [Fact]
    public void A_sum_needs_all_its_parts_and_only_those_may_be_negative()
    {
        Start("sensors={heat_pump_kw: {sum: [{mqtt: cellar}, {mqtt: freezer, sign: -1}]}}");
        Send("cellar", "3");
        Assert.Empty(Notices());
        time.Advance(TimeSpan.FromMinutes(2));
        Assert.Null(values.Reading("heat_pump_kw"));
        Assert.Equal("heat_pump_kw: the sum of 2: it needs all its parts, and has no value for part 2", Notices()[0]);

        Send("freezer", "2");
        Assert.Equal(1, values.Reading("heat_pump_kw"));
        Assert.Empty(Notices());

        Send("freezer", "5");
        Assert.Null(values.Reading("heat_pump_kw"));
        Assert.Contains("the sum of 2: its value is implausible", Assert.Single(Notices()), StringComparison.Ordinal);
    }

    [Fact]
    public void The_parts_of_another_load_outlast_a_restart()
    {
        const string Load = "other_loads={name: car, sum: [{mqtt: box, field: p.0}, {mqtt: box, field: p.1}]}";
        using var folder = new TempFolder();
        Store Open() => new(folder.Path(""), () => clock.Now, (_, trouble) => Assert.Null(trouble));
        using (var before = Open())
        {
            Start(Load).KeepIn(before);
            Send("box", """{"p": [3, 4]}""");
            before.Flush();
        }

        using var after = Open();
        Start(Load).KeepIn(after);

        Assert.Equal(7, values.Reading("car.load_kw"));
    }

    [Fact]
    public void An_inverter_without_a_value_gets_a_notice_only_by_day()
    {
        var file = SiteFile.Load(
            Cli.FamilyHouse,
            [
                "devices={name: roof, profile: sunspec, modbus: 'tcp://127.0.0.1'}",
                "sensors={pv_kw: {sum: [{device: roof}, {mqtt: balcony, max_age_minutes: 1440}]}}",
            ]
        );
        values = new SensorValues(file.Live.Sensors, clock) { Devices = new DeviceParts(file.Site, (_, _) => null) };
        Send("balcony", "0");
        time.Advance(TimeSpan.FromHours(1));
        Assert.Empty(Notices());

        time.Advance(TimeSpan.FromHours(11));

        Assert.Equal("pv_kw (1): device roof: it gives no pv_kw. Check the device", Notices()[^1]);
    }

    [Fact]
    public void A_flat_may_send_on_the_topics_of_its_own_parts()
    {
        var file = SiteFile.Load(
            Repository.File("config/apartment-block.yaml"),
            [
                "accounts={zone: flat-1, token: flat-0123456789abcdef}",
                "sensors={flat-1.room_c: {mean: [{mqtt: a}, {mqtt: b}]}, flat-2.room_c: {min: [{mqtt: b}, {mqtt: c}]}}",
            ]
        );

        var access = FlatAccess.Of(file, file.Live.Accounts[0]);

        Assert.Equal(["a"], access.Writes.Intersect(["a", "b", "c"]));
    }

    private SensorValues Start(string change) =>
        values = new SensorValues(SiteFile.Load(Cli.FamilyHouse, [change]).Live.Sensors, clock);

    private void Send(string topic, string payload) =>
        values.Take(topic, Encoding.UTF8.GetBytes(payload), retained: false);

    private List<string> Notices()
    {
        var alarms = new Alarms(clock, NullLogger.Instance);
        values.Report(alarms);
        return [.. alarms.All.Select(alarm => $"{alarm.Part}: {alarm.Detail}")];
    }
}
