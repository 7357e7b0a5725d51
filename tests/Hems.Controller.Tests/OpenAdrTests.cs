using Hems.Controller.Tests.Rig;
using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Runtime.Messages;
using NodaTime;
using static Hems.Controller.Tests.OpenAdrEventTests;

namespace Hems.Controller.Tests;

public sealed class OpenAdrTests : RigTests
{
    private GridOrders Orders => GridOrders.At(Rig.Shared.Signals, Rig.Home.Now);

    [Theory]
    [InlineData("3.0", """[{"type": "VEN_NAME", "values": ["next-door"]}]""")]
    [InlineData("3.1", """["next-door"]""")]
    public async Task Follows_events_through_pages_changes_outages_and_cancellations(string version, string elsewhere)
    {
        await using var vtn = new OperatorServer(version);
        string[] standing =
        [
            .. Enumerable.Range(0, 60).Select(i => Event($"other{i}", "SIMPLE", "3", $"\"targets\": {elsewhere},")),
            Event("cheap", "PRICE", "0.05, 0.07", "\"priority\": 0,"),
            Event("outranked", "PRICE", "0.9"),
            Event("green", "GHG", "20"),
        ];
        vtn.Events = [.. standing, Event("cap", "IMPORT_CAPACITY_LIMIT", "3")];
        await StartAsync(vtn, version);
        await Rig.StepAsync();
        double? LimitKw() => GridOrders.At(Rig.Shared.Signals, Rig.Home.Now).SiteKw;

        Assert.Equal(("mpc operator-limit", 3), (Rig.Gist, LimitKw()));
        Assert.Equal(
            [0.05, 0.05, 0.07, 0.07],
            Rig.Shared.Plan!.Plan.Steps.Take(4).Select(step => Math.Round(step.ImportPrice, 6))
        );
        Assert.Contains(Rig.Shared.Quotes, quote => quote is { Kind: QuoteKind.Co2GPerKwh, Value: 20 });

        (vtn.Events, vtn.Token) = ([.. standing, Event("cap", "IMPORT_CAPACITY_LIMIT", "2")], "second");
        await Rig.PassAsync(0.05);
        vtn.IsDown = true;
        await Rig.UntilAsync("status 503. If this stays", mostHours: 0.1);
        Assert.Equal(2, LimitKw());

        (vtn.Events, vtn.IsDown) = (
            [
                Event("cap", "IMPORT_CAPACITY_LIMIT", "2", start: "0001-01-01", duration: "PT0S"),
                Event("shed", "SIMPLE", "3"),
            ],
            false
        );
        await Rig.UntilAsync("^mpc operator-block$", mostHours: 0.1);
        Assert.Equal((null, 0), (LimitKw(), Rig.Shared.Quotes.Count));

        vtn.Events = [Event("broken", "SIMPLE", "7"), Event("wordy", "PRICE", "\"dear\"")];
        await Rig.UntilAsync("gentle-return .*broken.* not from 0 to 3.*wordy.*not a number", mostHours: 0.1);
    }

    [Theory]
    [InlineData("3.0")]
    [InlineData("3.1")]
    public async Task Reports_what_the_meter_counted_once(string version)
    {
        await using var vtn = new OperatorServer(version);
        vtn.Events =
        [
            Event("e", "SIMPLE", "0", """ "reportDescriptors": [{"payloadType": "USAGE"}], """, duration: "PT30M"),
        ];
        await StartAsync(vtn, version);

        await Rig.PassAsync(0.5);
        var kwh = Rig.Home.Indicators.ImportKwh;
        await Rig.PassAsync(0.1);
        await Rig.StartAsync();
        await Rig.PassAsync(0.1);

        var interval = Assert.Single(vtn.Reports).GetProperty("resources")[0].GetProperty("intervals")[0];
        Assert.Equal(4, interval.GetProperty("id").GetInt32());
        Assert.Equal(kwh, interval.GetProperty("payloads")[0].GetProperty("values")[0].GetDouble(), 0.05);
    }

    [Fact]
    public async Task A_wrong_secret_raises_an_alarm_that_does_not_show_it()
    {
        await using var vtn = new OperatorServer("3.1");
        await StartAsync(vtn, "3.1", "guess-123");

        await Rig.UntilAsync("^mpc .*status 400.*id and secret", mostHours: 0.1);

        Assert.DoesNotContain("guess-123", Rig.State.ToString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task In_3_1_it_gets_the_events_of_its_targets_and_no_others(bool isLenient)
    {
        await using var vtn = new OperatorServer("3.1")
        {
            IsLenient = isLenient,
            Granted = (["street 7 & 9"], ["pump"]),
        };
        vtn.Events =
        [
            Event("ven", "IMPORT_CAPACITY_LIMIT", "5", """ "targets": ["street 7 & 9", "next-door"], """),
            Event("resource", "SIMPLE", "1", """ "targets": ["pump"], """),
            Event("all", "IMPORT_CAPACITY_LIMIT", "9"),
            Event("not-granted", "SIMPLE", "3", """ "targets": ["next-door"], """),
        ];

        vtn.IsDown = true;
        await StartAsync(vtn, "3.1", more: ", targets: [next-door]");
        vtn.IsDown = false;
        await Rig.StepAsync();

        Assert.Equal(["all", "resource", "ven"], Rig.Shared.Signals.Select(signal => signal.Id.Split(':')[1]).Order());
        Assert.Empty(Rig.Shared.Alarms.All);
    }

    [Theory]
    [InlineData("3.0", 5001)]
    [InlineData("3.1", 1)]
    public async Task A_new_event_is_followed_behind_5000_stored_ones(string version, int sent)
    {
        await using var vtn = new OperatorServer(version);
        var past = Enumerable
            .Range(1, 5000)
            .Select(i => Event($"old{i}", "SIMPLE", "1", start: $"{FaultRig.Start - Duration.FromHours(i)}"));
        vtn.Events = [.. past, Event("new", "IMPORT_CAPACITY_LIMIT", "5")];

        await StartAsync(vtn, version);

        Assert.Equal((5, sent), (Assert.Single(Rig.Shared.Signals).LimitKw, vtn.Sent));
        Assert.Empty(Rig.Shared.Alarms.All);
    }

    [Fact]
    public async Task Of_too_many_events_the_nearest_are_followed_wherever_they_stand_in_the_list()
    {
        await using var vtn = new OperatorServer("3.0");
        var later = Enumerable
            .Range(200, 2000)
            .Select(i => Event($"later{i}", "SIMPLE", "1", start: $"{FaultRig.Start + Duration.FromHours(i)}"));
        vtn.Events = [.. later, Event("now", "IMPORT_CAPACITY_LIMIT", "5")];

        await StartAsync(vtn, "3.0");

        Assert.Equal(5, Orders.SiteKw);
        Assert.Contains("only the nearest are followed", Assert.Single(Rig.Shared.Alarms.All).Detail);
    }

    [Fact]
    public async Task An_endless_emergency_blocks_for_two_hours_and_limits_throughout_also_after_a_restart()
    {
        await using var vtn = new OperatorServer("3.1");
        vtn.Events = [Event("now", "SIMPLE", "3", start: "0001-01-01T00:00:00Z", duration: "P9999Y")];
        await StartAsync(vtn, "3.1");
        await Rig.PassAsync(0.1);
        await Rig.StartAsync();
        await Rig.StepAsync();

        Assert.StartsWith("mpc operator-block openadr events", Rig.Gist, StringComparison.Ordinal);
        Assert.Equal(FaultRig.Start + Duration.FromHours(2), Orders.BlockedUntil);
        var later = GridOrders.At(Rig.Shared.Signals, FaultRig.Start + Duration.FromHours(30));
        Assert.Equal((null, Section14a.MinimumKw(Rig.Site)), (later.BlockedUntil, later.ControllableKw));
        var message = Assert.Single(AlarmMessage.Of(Rig.Shared.Alarms.All, Rig.Site)).Message;
        Assert.Equal("A request of the grid operator cannot be followed in full.", message.English);
    }

    [Fact]
    public async Task In_an_outage_the_subscribed_capacity_follows_the_last_limit_also_after_a_restart()
    {
        await using var vtn = new OperatorServer("3.1");
        vtn.Events =
        [
            Event("contract", "IMPORT_CAPACITY_SUBSCRIPTION", "4", duration: "P9999Y"),
            Event("today", "IMPORT_CAPACITY_LIMIT", "9", duration: "PT6M"),
        ];
        await StartAsync(vtn, "3.1");
        vtn.IsDown = true;
        await Rig.StepAsync();
        await Rig.StartAsync();
        Assert.Equal(9, Orders.SiteKw);

        await Rig.PassAsync(0.1);
        Assert.Equal(4, Orders.SiteKw);

        vtn.IsDown = false;
        await Rig.StepAsync();
        Assert.Null(Orders.SiteKw);
    }

    [Theory]
    [InlineData("3.0")]
    [InlineData("3.1")]
    public async Task Tokens_can_come_from_an_outside_provider(string version)
    {
        await using var vtn = new OperatorServer(version) { HasOutsideProvider = true };
        vtn.Events = [Event("cap", "IMPORT_CAPACITY_LIMIT", "5")];

        await StartAsync(vtn, version, more: ", token_url: ORIGIN/oauth");

        Assert.Equal(5, Orders.SiteKw);
    }

    [Fact]
    public async Task A_refused_report_raises_an_alarm_and_holds_up_no_limit()
    {
        await using var vtn = new OperatorServer("3.1") { RefusesReports = true };
        const string Forecast = """ "reportDescriptors": [{"payloadType": "USAGE_FORECAST"}], """;
        vtn.Events = [Event("cap", "IMPORT_CAPACITY_LIMIT", "5", Forecast)];
        await StartAsync(vtn, "3.1");

        await Rig.UntilAsync("openadr events: a report .*cap.* status 400", mostHours: 0.1);

        Assert.Equal((5, 1), (Orders.SiteKw, Rig.Shared.Alarms.All.Count));
    }

    private async Task StartAsync(
        OperatorServer vtn,
        string version,
        string secret = OperatorServer.Secret,
        string more = ""
    )
    {
        vtn.Now = () => Rig.Home.Now;
        await vtn.StartAsync();
        more = more.Replace("ORIGIN", new Uri(vtn.Url).GetLeftPart(UriPartial.Authority), StringComparison.Ordinal);
        Rig.Assignments.Add(
            $"openadr={{url: \"{vtn.Url}\", version: {version}, client_id: ven, client_secret: \"{secret}\"{more}}}"
        );
        await Rig.StartAsync();
    }
}
