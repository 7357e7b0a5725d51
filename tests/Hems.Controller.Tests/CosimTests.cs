using System.Text.Json;
using Hems.Configuration;
using Hems.Storage;
using Hems.Testing.Peers;

namespace Hems.Controller.Tests;

public sealed class CosimTests : IDisposable
{
    private readonly Cli cli = new();

    public void Dispose() => cli.Dispose();

    [Fact]
    public void Cosim_answers_each_line_at_once_and_warms_an_outside_house()
    {
        // One node of 12 kWh/K that loses 200 W/K: unlike both the site file and our plants.
        using var hems = new ChildProcess(
            LiveHome.Program,
            ["cosim", .. cli.Files, "--set", "hot_water=null"]
        );
        var (roomC, heatKw, rooms) = (19.0, 0.0, new List<double>());
        for (var step = 0; step < 3 * 96; step++)
        {
            var line =
                $$$"""{"time": "{{{Day.At(step / 4.0)}}}", "readings": {"outdoor_c": 4, "house.room_c": {{{roomC}}}, "heat_kw": {{{heatKw}}}}}""";
            heatKw = JsonElement.Parse(hems.Ask(line)).GetProperty("heat_pump").GetProperty("heat_kw").GetDouble();
            rooms.Add(roomC += (heatKw + 0.8 - (0.2 * (roomC - 4))) / 4 / 12);
        }

        hems.Process.StandardInput.Close();
        Assert.Equal(0, hems.Wait());
        Assert.InRange(rooms[^96..].Average(), 20.9, 23);
    }

    [Theory]
    [InlineData("hello", "^stdin:1: the line is not JSON")]
    [InlineData(
        """{"time": "2024-03-04T06:00Z", "readings": {"outdor_c": 1}}""",
        "^stdin:1: .* Did you mean outdoor_c"
    )]
    [InlineData("""{"time": "2025-03-04T06:00Z", "readings": {}}""", "weather.csv:97: the data ends")]
    public void Cosim_refuses_a_bad_line(string line, string message) =>
        Cli.Pipe(line, ["cosim", .. cli.Files]).AssertRefused(message);

    [Fact]
    public void A_wish_holds_from_its_line_on()
    {
        var replies = Replies(
            Line(0, 22, """ "wishes": {"zone/house/setpoint": 18} """),
            Line(0.1, 22, """ "wishes": {"zone/house/setpoint": 24} """),
            Line(1, 22)
        );

        Assert.Equal([false, true, true], replies.Select(reply => HeatPump(reply, "heat_kw").GetDouble() > 0));
    }

    [Fact]
    public void A_wish_takes_the_payload_of_its_topic()
    {
        var replies = Replies(
            Line(0, 21, $$""" "wishes": {"pause": "{{Day.At(1)}}", "zone/house/band": {"below_k": 1} } """),
            Line(1, 21)
        );

        Assert.Equal(["fallback paused", "mpc plan"], replies.Select(Why));
        Assert.Equal(JsonValueKind.Null, HeatPump(replies[0], "heat_kw").ValueKind);
    }

    [Theory]
    [InlineData(""" "wishes": {"zone/house/setpiont": 21} """, "^stdin:1: .* Did you mean zone/house/setpoint")]
    [InlineData(""" "wishes": {"zone/house/setpoint": 70} """, "^stdin:1: zone/house/setpoint: ")]
    [InlineData(""" "wishes": [21] """, "^stdin:1: wishes is not an object")]
    [InlineData(""" "signals": {"id": "a"} """, "^stdin:1: signals is not a list")]
    public void A_bad_wish_or_list_is_refused(string part, string message) =>
        Cli.Pipe(Line(0, 21, part), ["cosim", .. cli.Files]).AssertRefused(message);

    [Fact]
    public void Signals_are_answered_followed_and_cancelled()
    {
        string Block(string id, double hours) => $$"""{"id": "{{id}}", "kind": "block", "end": "{{Day.At(hours)}}"}""";

        var replies = Replies(
            Line(0, 21, $""" "signals": [{Block("long", 3)}, 7, {Block("a", 2)}] """),
            Line(0.5, 21),
            Line(1, 21, """ "signals": [{"id": "a", "kind": "cancel"}] """),
            Line(1.75, 21)
        );

        var acks = replies[0].GetProperty("acks").EnumerateArray().ToList();
        Assert.Equal([false, false, true], acks.Select(ack => ack.GetProperty("accepted").GetBoolean()));
        Assert.Contains("2 hours at most", acks[0].GetProperty("reason").GetString(), StringComparison.Ordinal);
        Assert.Equal(("mpc operator-block", 1), (Why(replies[1]), HeatPump(replies[1], "sg_ready").GetInt32()));
        Assert.NotEqual(1, HeatPump(replies[3], "sg_ready").GetInt32());
    }

    [Fact]
    public void An_alarm_stands_from_its_first_line()
    {
        var replies = Replies(Line(0, 12), Line(0.25, 12.1));

        var alarm = Assert.Single(replies[1].GetProperty("alarms").EnumerateArray());
        Assert.Equal("fallback frost-protection", Why(replies[1]));
        Assert.Equal(("cold-room", $"{Day.Start}"), ($"{alarm.GetProperty("kind")}", $"{alarm.GetProperty("since")}"));
    }

    [Fact]
    public void The_estimate_comes_with_the_first_room_reading()
    {
        var replies = Replies($$"""{"time": "{{Day.Start}}", "readings": {"outdoor_c": 4} }""", Line(0.25, 21.5));

        Assert.Equal(JsonValueKind.Null, replies[0].GetProperty("estimate").ValueKind);
        Assert.Equal(21.5, replies[1].GetProperty("estimate").GetProperty("house.room_c").GetDouble(), 0.05);
    }

    [Fact]
    public void Two_runs_add_up_their_steps_in_the_state_directory()
    {
        string[] options = ["--state-dir", cli.Folder.Path("state"), "--set", "control.learning=true"];
        foreach (var start in (int[])[0, 10])
        {
            Replies(options, [.. Enumerable.Range(0, 9).Select(step => Line(start + (step / 4.0), 21))]);
        }

        using var store = new Store(cli.Folder.Path("state"), () => Day.Start, (_, _) => { });
        var hours = store.Read(database => database.House())!.Select(sample => (sample.Start - Day.Start).TotalHours);
        Assert.Equal([0, 1, 10, 11], hours.Select(Math.Floor).Distinct());
    }

    [Fact]
    public void A_run_plans_with_the_model_that_was_kept()
    {
        var site = SiteFile.Load(Cli.FamilyHouse, []).Site;
        var leaky = site with { Zones = [site.Zones[0] with { LossWPerK = 2 * site.Zones[0].LossWPerK }] };
        using (var store = new Store(cli.Folder.Path("state"), () => Day.Start, (_, _) => { }))
        {
            var learnt = Mpc.Learning.LearntModel.Unlearnt(site) with { Site = leaky, ZoneSince = Day.Start };
            store.Put(StoredModel.Name, StoredModel.Of(learnt));
        }

        // Without a reading, the estimate is the model's own.
        double FallK(params string[] options) =>
            21 - Replies(
                [.. options, "--set", "control.learning=true"],
                [Line(0, 21), $$"""{"time": "{{Day.At(1)}}", "readings": {"outdoor_c": 4, "heat_kw": 0} }"""]
            )[1].GetProperty("estimate").GetProperty("house.room_c").GetDouble();

        Assert.True(FallK("--state-dir", cli.Folder.Path("state")) > 1.5 * FallK());
    }

    private static string Line(double hours, double roomC, string? more = null)
    {
        var readings = $$"""{"outdoor_c": 4, "room_c": {{roomC}}, "heat_kw": 0}""";
        return $$"""{"time": "{{Day.At(hours)}}", "readings": {{readings}}{{(more is null ? "" : $",{more}")}} }""";
    }

    private static JsonElement HeatPump(JsonElement reply, string name) => reply.GetProperty("heat_pump").GetProperty(name);

    private static string Why(JsonElement reply) => $"{reply.GetProperty("mode")} {reply.GetProperty("reason")}";

    private List<JsonElement> Replies(params string[] lines) => Replies([], lines);

    private List<JsonElement> Replies(string[] options, string[] lines)
    {
        var outcome = Cli.Pipe(string.Join('\n', lines), ["cosim", .. cli.Files, "--set", "hot_water=null", .. options]);
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        return [.. outcome.Out.TrimEnd().Split('\n').Select(line => JsonElement.Parse(line))];
    }
}
