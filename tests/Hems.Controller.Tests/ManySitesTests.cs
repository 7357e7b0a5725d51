using System.Text.Json;
using System.Text.RegularExpressions;
using Hems.Files;
using Hems.Model;
using Hems.Model.Control;
using Hems.Runtime.State;
using Hems.Testing.Peers;

namespace Hems.Controller.Tests;

/// <summary>The rules and the dashboard in <c>deploy/</c> against what a service serves.</summary>
public sealed class ManySitesTests : RigTests
{
    private const string Token = "metrics-0123456789";

    private static IEnumerable<YamlNode> Rules =>
        YamlText
            .Load(Repository.File("deploy/prometheus/hems.rules.yml"))
            .Keys!["groups"]
            .Items!.SelectMany(group => group.Keys!["rules"].Items!);

    private static IEnumerable<string> Queries =>
        JsonElement
            .Parse(File.ReadAllText(Repository.File("deploy/grafana/hems.json")))
            .GetProperty("panels")
            .EnumerateArray()
            .Where(panel => panel.TryGetProperty("targets", out _))
            .SelectMany(panel => panel.GetProperty("targets").EnumerateArray())
            .Select(target => $"{target.GetProperty("expr")}")
            .Concat(Rules.Select(rule => rule.Keys!["expr"].Text!));

    [Fact]
    public async Task Each_metric_that_is_asked_for_is_served_with_the_labels_that_select_it()
    {
        var port = Loopback.FreePort();
        Rig.Assignments.Add($"web={{listen: \"127.0.0.1:{port}\", metrics_token: {Token}}}");
        await Rig.StartAsync();
        await Rig.PassAsync(0.5);
        await Rig.Service.UntilAsync(() => Rig.Shared.Totals?.Minutes > 0 && Loopback.IsListening(port));
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        http.DefaultRequestHeaders.Authorization = new("Bearer", Token);

        var text = await http.GetStringAsync(new Uri($"http://127.0.0.1:{port}/metrics"));

        var served = text.Split('\n').Where(line => !line.StartsWith('#')).SelectMany(Series).ToHashSet();
        var asked = Queries.SelectMany(Series).ToHashSet();
        Assert.Contains("hems_alarms kind", asked);
        Assert.Empty(asked.Except(served));
    }

    [Fact]
    public async Task The_token_for_metrics_reads_and_changes_nothing_else()
    {
        var port = Loopback.FreePort();
        Rig.Assignments.Add($"web={{listen: \"127.0.0.1:{port}\", metrics_token: {Token}}}");
        await Rig.StartAsync();
        await Rig.Service.UntilAsync(() => Loopback.IsListening(port));
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        http.DefaultRequestHeaders.Authorization = new("Bearer", Token);

        foreach (var path in "state zone/house/setpoint grid/signal grid/reductions installer/status".Split(' '))
        {
            var address = new Uri($"http://127.0.0.1:{port}/api/{path}");
            using var body = new StringContent("25");
            using var read = await http.GetAsync(address);
            using var changed = await http.PutAsync(address, body);
            Assert.Equal((path, 403, 403), (path, (int)read.StatusCode, (int)changed.StatusCode));
        }
    }

    [Theory]
    [InlineData("metrics_token: short", "at least 16 characters")]
    [InlineData($"metrics_token: {Token}, resident_token: {Token}", "also opens another account")]
    public void The_token_for_metrics_is_strong_and_its_own(string keys, string refusal) =>
        Cli.Run("check", "--site", Cli.FamilyHouse, "--set", $"web={{{keys}}}").AssertRefused(refusal);

    [Fact]
    public void The_kinds_and_modes_that_are_asked_for_exist()
    {
        var known = Enum.GetValues<AlarmKind>()
            .Select(kind => $"kind {Spelling.Word(kind)}")
            .Concat(Enum.GetValues<ControlMode>().Select(mode => $"mode {Spelling.Word(mode)}"));

        var asked = Queries
            .SelectMany(query => Regex.Matches(query, "(kind|mode)[=!]~?\"([^\"]*)\""))
            .SelectMany(match => match.Groups[2].Value.Split('|').Select(word => $"{match.Groups[1]} {word}"))
            .ToList();

        Assert.Contains("kind no-heat", asked);
        Assert.Empty(asked.Except(known));
    }

    [Theory]
    [InlineData("deploy/prometheus/hems.rules.test.yml")]
    [InlineData("docs/many-sites.md")]
    public void Each_alert_has_a_test_and_a_line_in_the_manual(string file) =>
        Assert.Equal(
            Rules.Select(rule => rule.Keys!["alert"].Text).Order(),
            Regex
                .Matches(File.ReadAllText(Repository.File(file)), @"\bHems[A-Z]\w+")
                .Select(match => match.Value)
                .Distinct()
                .Order()
        );

    /// <summary>Each metric's name, alone and with each label in its braces.</summary>
    private static IEnumerable<string> Series(string text) =>
        Regex
            .Matches(text, @"\b(hems_\w+)(\{[^}]*\})?")
            .SelectMany(series =>
                Regex
                    .Matches(series.Groups[2].Value, "(\\w+)[=!]~?\"")
                    .Select(label => $"{series.Groups[1]} {label.Groups[1]}")
                    .Append(series.Groups[1].Value)
            );
}
