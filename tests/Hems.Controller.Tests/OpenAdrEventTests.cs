using System.Text.Json;
using System.Text.Json.Nodes;
using Hems.Configuration;
using Hems.Controller.Tests.Rig;
using Hems.Drivers.Profiles;
using Hems.Grid.OpenAdr;
using Hems.Model;
using Hems.Model.Planning;
using Hems.Runtime.Operators;
using Hems.Runtime.State;
using Hems.Storage;
using Hems.Storage.History;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using NodaTime;

namespace Hems.Controller.Tests;

/// <summary>Events against the specification's user guide, without a server. Times are minutes from the start.</summary>
public sealed class OpenAdrEventTests
{
    private static readonly Instant Start = FaultRig.Start;

    private static readonly VenSettings Settings = new()
    {
        Url = new Uri("http://127.0.0.1/"),
        Name = "home",
        Is31 = true,
        Simple = [SimpleAction.None, SimpleAction.Limit, SimpleAction.Limit, SimpleAction.Block],
    };

    [Theory]
    [InlineData("0001-01-01T00:00:00Z", "PT1H", "", "0-60")]
    [InlineData("2025-01-06T01:00:00+01:00", "PT20M", "\"duration\": \"PT50M\",", "0-20 20-40 40-50")]
    [InlineData("2025-01-06T00:10:00Z", "P9999Y", "", "10-52560010")]
    [InlineData("2020-01-01T00:00:00Z", "PT40M", "\"duration\": \"P9999Y\",", "0-40 40-80")]
    public void Works_out_the_timing(string start, string duration, string more, string minutes)
    {
        var intervals = Read(Event("e", "SIMPLE", "1", more, start, duration)).Timing.Within(new(Start, At(60)));

        Assert.Equal(minutes, string.Join(' ', intervals.Select(each => Span(each.Start, each.End))));
    }

    [Theory]
    [InlineData("0", "import-limit 3 0-60, import-limit 11 60-120, import-limit 3 120-240")]
    [InlineData("10", "import-limit 3 0-240, import-limit 11 60-120")]
    [InlineData("null", "import-limit 3 0-240")]
    public void Of_limits_that_overlap_the_lower_priority_number_wins(string priority, string signals) =>
        Assert.Equal(
            (signals, ""),
            Follow(
                Read(Event("standing", "IMPORT_CAPACITY_LIMIT", "3", "\"priority\": 10,", duration: "PT4H")),
                Read(Event("lift", "IMPORT_CAPACITY_LIMIT", "11", $"\"priority\": {priority},", $"{At(60)}"))
            )
        );

    [Fact]
    public void An_urgent_level_0_lifts_a_level_but_no_limit_of_another_type() =>
        Assert.Equal(
            ("import-limit 5 0-60", ""),
            Follow(
                Read(Event("shed", "SIMPLE", "3")),
                Read(Event("cap", "IMPORT_CAPACITY_LIMIT", "5")),
                Read(Event("normal", "SIMPLE", "0", "\"priority\": 0,"))
            )
        );

    [Theory]
    [InlineData("SIMPLE", "3", "PT2H", "block 0-120", "^$")]
    [InlineData("SIMPLE", "3", "PT4H", "block 0-120, import-limit 4.2 0-240", "2 hours.*4.2 kW")]
    [InlineData("SIMPLE", "3, 3, 3, 0, 3, 3", "PT3H", "block 0-90, import-limit 4.2 120-180", "with breaks")]
    [InlineData(
        "SIMPLE",
        "3, 0, 3, 0, 3, 0, 3",
        "PT7H",
        "block 0-60, block 120-180, block 240-300, import-limit 4.2 360-420",
        "3 times"
    )]
    [InlineData("IMPORT_CAPACITY_LIMIT", "0", "PT3H", "import-limit 0 0-120, import-limit 1 0-180", "1 kW")]
    [InlineData(
        "IMPORT_CAPACITY_LIMIT",
        "5, -1, \"x\", 6",
        "PT4H",
        "import-limit 5 0-60, import-limit 6 180-240",
        "number.*negative"
    )]
    [InlineData("DISPATCH_SETPOINT", "5", "PT1H", "", "DISPATCH_SETPOINT.* does not follow")]
    [InlineData("EXPORT_CAPACITY_LIMIT", "2", "PT1H", "export-limit 2 0-60", "no device can curtail")]
    [InlineData("IMPORT_CAPACITY_LIMIT", "5", "PT0S", "", "no length")]
    [InlineData("IMPORT_CAPACITY_LIMIT", "5", "1 hour", "", "not written as in PT1H")]
    public void An_event_is_followed_as_far_as_it_can_be(
        string type,
        string values,
        string duration,
        string signals,
        string trouble
    )
    {
        var followed = Follow(Read(Event("e", type, values, duration: duration)));

        Assert.Equal(signals, followed.Signals);
        Assert.Matches(trouble, followed.Troubles);
    }

    [Theory]
    [InlineData("IMPORT_CAPACITY_LIMIT", "2025-01-06T00:00:00Z", "import-limit 2 0-5760", "^$")]
    [InlineData("IMPORT_CAPACITY_LIMIT", "0001-01-01", "", "^$")]
    [InlineData("PRICE", "2025-01-06T00:00:00Z", "", "no duration")]
    public void In_3_0_a_limit_of_no_length_has_no_end(string type, string start, string signals, string trouble)
    {
        var followed = Follow(Read(Event("e", type, "2", start: start, duration: "PT0S"), is31: false));

        Assert.Equal(signals, followed.Signals);
        Assert.Matches(trouble, followed.Troubles);
    }

    /// <summary>
    /// The figures of section 7.5, with intervals of an hour. A report is its minute, and its intervals' ids.
    /// </summary>
    [Theory]
    [InlineData(4, "", "", "241:0,1,2,3")]
    [InlineData(4, "", "'historical': false,", "0:0,1,2,3")]
    [InlineData(5, "", "'startInterval': 1, 'numIntervals': 3,", "241:1,2,3")]
    [InlineData(
        6,
        "",
        "'startInterval': 1, 'numIntervals': 2, 'frequency': 2, 'repeat': 3,",
        "121:0,1 241:2,3 361:4,5"
    )]
    [InlineData(
        5,
        "",
        "'startInterval': 0, 'numIntervals': 3, 'frequency': 1, 'repeat': 3, 'historical': false,",
        "0:0,1,2 60:1,2,3 120:2,3,4"
    )]
    [InlineData(3, "'duration': 'P9999Y',", "", "181:0,1,2 361:0,1,2")]
    [InlineData(3, "'duration': 'PT4H',", "", "181:0,1,2 241:0")]
    [InlineData(2, "", "'frequency': 0,", "121:0,1")]
    [InlineData(0, "", "'numIntervals': 3, 'repeat': -1,", "181:0,1,2 361:3,4,5")]
    [InlineData(
        0,
        "",
        "'startInterval': 0, 'numIntervals': 2, 'frequency': 3, 'repeat': -1, 'historical': false,",
        "0:0,1 180:3,4 360:6,7"
    )]
    public void Reports_are_due_as_in_the_guide(int intervals, string more, string descriptor, string expected)
    {
        var sent = Asking($"{descriptor} 'payloadType': 'USAGE'", intervals, more);

        var reports = Enumerable
            .Range(0, 400)
            .SelectMany(minute => Reports().Due(sent, At(minute)).Select(report => (minute, report)))
            .DistinctBy(each => each.report.Key)
            .Select(each => $"{each.minute}:{string.Join(',', Entries(each.report).Select(entry => entry!["id"]))}");

        Assert.Equal(expected, string.Join(' ', reports));
    }

    [Fact]
    public void Of_the_rounds_before_an_event_was_known_only_the_last_is_reported()
    {
        var json = Asking("'payloadType': 'USAGE'", 1, "'duration': 'P9999Y',").Json;

        var report = Assert.Single(Reports().Due(new VtnEvent(json, At(310), 1, is31: true), At(310)));

        Assert.Equal(Spelling.Time(At(240)), (string?)Entries(report)[0]!["intervalPeriod"]!["start"]);
    }

    [Fact]
    public void An_event_with_no_times_at_all_gets_a_quarter_hour()
    {
        var sent = Read("""{"id": "e", "reportDescriptors": [{"payloadType": "DEMAND"}]}""");

        var entry = Assert.Single(Entries(Assert.Single(Reports().Due(sent, At(60)))))!;

        Assert.Equal("""[{"type":"DEMAND","values":[2]}]""", entry["payloads"]!.ToJsonString());
    }

    /// <summary>
    /// The meter has 2, 2, 2 and 6 kW, then a quarter hour of 2 kW, and then nothing. The plan has 5 kW.
    /// </summary>
    [Theory]
    [InlineData("'payloadType': 'USAGE'", "KWH DIRECT_READ 3 0.5,BAD MISSING")]
    [InlineData("'payloadType': 'USAGE', 'units': 'WH'", "WH DIRECT_READ 3000 500,BAD MISSING")]
    [InlineData("'payloadType': 'READING', 'units': 'KW', 'readingType': 'DIRECT_READ'", "KW MEAN 3 0.5,BAD MISSING")]
    [InlineData("'payloadType': 'DEMAND', 'units': 'W', 'readingType': 'PEAK'", "W PEAK 6000 2000,BAD MISSING")]
    [InlineData("'payloadType': 'USAGE_FORECAST'", "KWH FORECAST 5 5 MISSING")]
    public void A_report_has_the_units_and_reading_type_that_are_asked_for(string descriptor, string expected)
    {
        var sent = Asking(descriptor, 3);

        var report = Assert.Single(Reports().Due(sent, At(0)).Concat(Reports().Due(sent, At(181))));

        var described = report.Body()["payloadDescriptors"]![0]!;
        var values = Entries(report)
            .Select(entry => string.Join(',', entry!["payloads"]!.AsArray().Select(each => each!["values"]![0])));
        Assert.Equal(expected, $"{described["units"]} {described["readingType"]} {string.Join(' ', values)}");
    }

    [Theory]
    [InlineData("'payloadType': 'READING', 'units': 'VOLTS'", "READING in .*VOLTS")]
    [InlineData("'payloadType': 'USAGE', 'readingType': 'PEAK'", "USAGE as .*PEAK")]
    [InlineData("'payloadType': 'OPERATING_STATE'", "OPERATING_STATE")]
    public void A_report_that_cannot_be_made_is_named(string descriptor, string trouble)
    {
        var sent = Asking(descriptor, 1);

        Assert.Empty(Reports().Due(sent, At(61)));
        Assert.Matches(trouble, Assert.Single(sent.Troubles));
    }

    [Fact]
    public void No_value_in_any_place_of_an_event_stops_the_client()
    {
        string[] odd =
        [
            "null",
            "-1",
            "1e308",
            "\"\"",
            "\"-PT1H\"",
            "\"P9999Y\"",
            "\"PT1S\"",
            "\"9999-12-31T23:59:59Z\"",
            "[]",
            "{}",
            "[[1]]",
            "2147483647",
        ];
        const string More = """
            "duration": "PT3H", "priority": 1, "createdDateTime": "2025-01-06T00:00:00Z",
            "reportDescriptors": [{"payloadType": "USAGE", "startInterval": 0, "numIntervals": 1, "frequency": 1, "repeat": 2}],
            """;
        var sound = Event("e", "SIMPLE", "3", More)
            .Replace("\"start\":", "\"randomizeStart\": \"PT1M\", \"start\":", StringComparison.Ordinal);
        var places = System.Text.RegularExpressions.Regex.Matches(sound, """(?<=": \[?)("[^"]*"|\d+)""");
        Assert.InRange(places.Count, 15, 30);

        foreach (var (place, value) in places.SelectMany(place => odd.Select(value => (place, value))))
        {
            var sent = Read(sound[..place.Index] + value + sound[(place.Index + place.Length)..]);
            Follow(sent);
            Assert.All(
                Reports().Due(sent, At(200)),
                report => Assert.Equal(sent.Id, (string?)report.Body()["eventID"])
            );
        }
    }

    internal static string Event(
        string id,
        string type,
        string values,
        string more = "",
        string start = "2025-01-06T00:00:00Z",
        string duration = "PT1H"
    ) =>
        $$"""
            {"id": "{{id}}", "objectType": "EVENT", "programID": "p1", {{more}} "payloadDescriptors": null,
             "intervalPeriod": {"start": "{{start}}", "duration": "{{duration}}"},
             "intervals": [{"id": 4, "payloads": [{"type": "{{type}}", "values": [{{values}}]}]}]}
            """;

    private static Instant At(int minute) => Start + Duration.FromMinutes(minute);

    private static string Span(Instant from, Instant to) =>
        $"{(from - Start).TotalMinutes}-{(to - Start).TotalMinutes}";

    private static VtnEvent Read(string json, bool is31 = true) => new(JsonElement.Parse(json), Start, 1, is31);

    private static VtnEvent Asking(string descriptor, int intervals, string more = "")
    {
        var listed = string.Join(',', Enumerable.Range(0, intervals).Select(id => $"{{'id': {id}, 'payloads': []}}"));
        var json = $$"""
            {'id': 'e', {{more}} 'intervalPeriod': {'start': '{{Start}}', 'duration': 'PT1H'},
             'reportDescriptors': [{ {{descriptor}} }], 'intervals': [{{listed}}]}
            """;
        return Read(json.Replace('\'', '"'));
    }

    private static JsonArray Entries(DueReport report) => report.Body()["resources"]![0]!["intervals"]!.AsArray();

    private static EventReports Reports()
    {
        double[] meterKw = [2, 2, 2, 6, 2];
        var rows = meterKw.Select(
            (kw, i) => new HistoryRow(At(15 * i)).Add(15, figure => figure == Figure.ImportKwh ? kw / 4 : null)
        );
        var step = new Step
        {
            Time = Start,
            Minutes = 120,
            OutdoorC = 0,
            Zones = [],
            HouseholdKw = 5,
        };
        var plan = new Plan { Status = PlanStatus.Optimal, Steps = [step] };
        return new(Settings, (from, to) => rows.Where(row => row.Start >= from && row.Start < to), plan);
    }

    /// <summary>At a site whose heat pump can be blocked and limited, and whose PV cannot be curtailed.</summary>
    private static (string Signals, string Troubles) Follow(params VtnEvent[] events)
    {
        var site = ExampleSites.FamilyHouse with { Grid = ExampleSites.FamilyHouse.Grid with { MinimumPowerKw = 4.2 } };
        var clock = new ServiceClock(new FakeTimeProvider(Start.ToDateTimeOffset()), Duration.FromSeconds(2));
        var shared = new SiteState(clock, NullLogger.Instance);
        using var store = new Store(null, () => Start, (_, _) => { });
        var intake = new SignalIntake(site, shared, store, clock) { Abilities = new HashSet<Intent> { Intent.Block } };
        var asked = new EventMeaning(site, Settings, events, new(Start, Start + Duration.FromDays(4)))
            .Signals(isCutOff: false)
            .ToList();
        new EventSignals(site, intake, shared).Adopt(asked, Start);

        // A second poll changes nothing.
        var first = shared.Signals;
        new EventSignals(site, intake, shared).Adopt(asked, Start);
        Assert.Same(first, shared.Signals);

        var signals = first.Select(each =>
            $"{$"{Spelling.Word(each.Kind)} {each.LimitKw}".Trim()} {Span(each.Start, each.End)}"
        );
        return (string.Join(", ", signals), string.Join("; ", events.SelectMany(sent => sent.Troubles)));
    }
}
