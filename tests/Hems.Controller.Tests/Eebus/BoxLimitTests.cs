using Hems.Storage;
using static Hems.Controller.Tests.Eebus.ShipJson;

namespace Hems.Controller.Tests.Eebus;

public sealed class BoxLimitTests : IDisposable
{
    private const string Failsafe = "eebus-lpc-failsafe 4.2";

    private readonly BoxRig rig = new();

    public void Dispose() => rig.Dispose();

    [Fact]
    public void The_failsafe_holds_for_as_long_as_the_box_is_silent_and_120_s_into_heartbeats_without_a_limit()
    {
        for (var minute = 0; minute < 26 * 60; minute++)
        {
            rig.Time.Advance(TimeSpan.FromMinutes(1));
            Assert.Equal(Failsafe, rig.Signals);
            rig.Pass(0);
        }

        Assert.Single(rig.Shared.Signals);
        rig.Pass(0, beats: true);
        rig.Pass(119, beats: true);
        Assert.Equal(Failsafe, rig.Signals);
        rig.Pass(1);
        Assert.Equal("", rig.Signals);
    }

    [Fact]
    public void A_limit_without_a_heartbeat_before_it_is_followed_but_does_not_end_the_failsafe()
    {
        Assert.Equal(0, rig.Write(LimitRow(0, 9000)));
        rig.Pass(1, beats: true);
        Assert.Equal($"eebus-lpc 9, {Failsafe}", rig.Signals);

        rig.Pass(60, beats: true);
        rig.Pass(60, beats: true);

        Assert.Equal("eebus-lpc 9", rig.Signals);
    }

    [Theory]
    [InlineData("PT1H2M3S", 3723)]
    [InlineData("PT90.0S", 90)]
    [InlineData("P3D", 259_200)]
    [InlineData("2026-01-12T02:00:00+01:00", 3600)]
    public void A_limit_ends_with_its_duration(string duration, int seconds)
    {
        rig.Pass(0, beats: true);
        Assert.Equal(0, rig.Write(LimitRow(0, 5000, duration)));
        for (var left = seconds - 1; left > 0; left -= 100)
        {
            rig.Pass(Math.Min(left, 100), beats: true);
        }

        Assert.Equal("eebus-lpc 5", rig.Signals);
        var row = rig.Send(BoxRig.Limits, "read", "{'loadControlLimitListData': {}}")[0]![0]![0]!;
        Assert.Equal("PT1S", $"{row["timePeriod"]!["endTime"]}");
        rig.Pass(1);
        Assert.Equal("", rig.Signals);
    }

    [Theory]
    [InlineData("{'limitId': 0, 'value': {'number': 6000}}", "")]
    [InlineData("{'limitId': 0, 'isLimitActive': true, 'value': {'number': 6000}}", "eebus-lpc 6")]
    public void A_new_value_alone_keeps_the_duration_and_a_new_limit_does_not(string row, string later)
    {
        rig.Pass(0, beats: true);
        rig.Write(LimitRow(0, 5000, "PT1M"));

        rig.Write(row);

        Assert.Equal("eebus-lpc 6", rig.Signals);
        rig.Pass(60);
        Assert.Equal(later, rig.Signals);
    }

    [Theory]
    [InlineData("{'limitId': 0, 'isLimitActive': true, 'value': {'number': -1}}")]
    [InlineData("{'limitId': 0, 'isLimitActive': true, 'value': {'number': 1, 'scale': 400}}")]
    [InlineData("{'limitId': 0, 'isLimitActive': 'false'}")]
    [InlineData("{'limitId': 0, 'isLimitActive': true, 'timePeriod': {'endTime': 'P99999999Y'}}")]
    [InlineData("{'limitId': 0, 'isLimitActive': false}, {'limitId': 2, 'isLimitActive': true}")]
    public void A_write_that_cannot_be_read_is_refused_whole(string rows)
    {
        rig.Pass(0, beats: true);
        rig.Write(LimitRow(0, 5000));

        Assert.Equal((7, "eebus-lpc 5"), (rig.Write(rows), rig.Signals));
    }

    [Fact]
    public void A_lasting_limit_of_0_W_stops_the_heat_pump_for_two_hours_at_a_time_and_is_1_kW_in_between()
    {
        rig.Pass(0, beats: true);
        Assert.Equal(0, rig.Write(LimitRow(0, 0)));
        var seconds = new List<double>();
        for (var passed = 0; passed < 12 * 3600; passed += 2)
        {
            rig.Time.Advance(TimeSpan.FromSeconds(2));
            seconds.Add(rig.Shared.Signals.Single(signal => signal.Covers(rig.Clock.Now)).LimitKw!.Value);
            rig.Pass(0, beats: true);
        }

        var hours = seconds.Chunk(1800).Select(hour => Math.Round(hour.Average(), 1));
        Assert.Equal([0, 0, 1, 0, 0, 1, 0, 0, 1, 1, 1, 1], hours);
        Assert.Contains("1 kW holds instead", Assert.Single(rig.Shared.Alarms.All).Detail);
    }

    [Fact]
    public void A_limit_on_feed_in_that_no_device_can_keep_is_followed_with_an_alarm()
    {
        rig.Pass(0, beats: true);

        Assert.Equal(0, rig.Write(LimitRow(1, -2000)));
        rig.Pass(1);

        Assert.Equal($"{Failsafe}, eebus-lpp 2", rig.Signals);
        Assert.Contains("no device can curtail PV", Assert.Single(rig.Shared.Alarms.All).Detail);
    }

    [Fact]
    public void No_more_than_30_writes_a_minute_are_taken()
    {
        var errors = Enumerable.Range(0, 31).Select(i => rig.Write(LimitRow(0, 5000 + i))).ToList();
        rig.Pass(60);

        Assert.Equal([.. Enumerable.Repeat(0, 30), 7], errors);
        Assert.Equal(0, rig.Write(LimitRow(0, 5000)));
    }

    [Fact]
    public void Failsafe_values_that_cannot_be_stored_are_refused_and_another_box_does_not_inherit_them()
    {
        const string Row = "{'keyId': 0, 'value': {'scaledNumber': {'number': 3000}}}";
        using var folder = new TempFolder();
        using var first = new BoxRig(folder.Path(""));
        var obstacle = Directory.CreateDirectory(folder.Path($"{EebusFiles.Failsafe}.new"));

        Assert.Equal(7, first.Write(Row, BoxRig.Values));
        obstacle.Delete();
        Assert.Equal(0, first.Write(Row, BoxRig.Values));

        using BoxRig same = new(folder.Path("")), other = new(folder.Path(""), ski: "other");
        Assert.Equal(("eebus-lpc-failsafe 3", Failsafe), (same.Signals, other.Signals));
    }
}
