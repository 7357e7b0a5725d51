using System.Text.Json;
using Hems.Controller.Tests.Rig;
using Hems.Grid.OpenAdr;
using Hems.Model.Control;
using NodaTime;

namespace Hems.Controller.Tests;

public sealed class OpenAdrTests : RigTests
{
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
        await Rig.UntilAsync("status 503", mostHours: 0.1);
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

        vtn.Events = [Event("broken", "SIMPLE", "7")];
        await Rig.UntilAsync("gentle-return .*broken.* not from 0 to 3", mostHours: 0.1);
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
    [InlineData("0001-01-01T00:00:00Z", "PT1H", "", "0-60")]
    [InlineData("2025-01-06T01:00:00+01:00", "PT20M", "\"duration\": \"PT50M\",", "0-20 20-40 40-50")]
    [InlineData("2025-01-06T00:10:00Z", "P9999Y", "", "10-52560010")]
    public void Works_out_the_timing(string start, string duration, string more, string minutes)
    {
        var day = new Interval(FaultRig.Start, FaultRig.Start + Duration.FromDays(1));

        var read = new VtnEvent(
            JsonElement.Parse(Event("e", "SIMPLE", "1", more, start, duration)),
            _ => day.Start,
            1,
            day
        );

        Assert.Equal(
            minutes,
            string.Join(
                ' ',
                read.Intervals.Select(each =>
                    $"{(each.Start - day.Start).TotalMinutes}-{(each.End - day.Start).TotalMinutes}"
                )
            )
        );
    }

    private static string Event(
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

    private async Task StartAsync(OperatorServer vtn, string version, string secret = OperatorServer.Secret)
    {
        await vtn.StartAsync();
        Rig.Assignments.Add(
            $"openadr={{url: \"{vtn.Url}\", version: {version}, client_id: ven, client_secret: \"{secret}\"}}"
        );
        await Rig.StartAsync();
    }
}
