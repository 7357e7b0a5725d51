using System.Net;
using System.Text.Json.Nodes;
using Hems.Controller.Tests.Rig;
using Hems.Testing.Peers;
using NodaTime;

namespace Hems.Controller.Tests;

public sealed class StatementServiceTests : RigTests
{
    private const string Token = "operator-0123456789";

    [Fact]
    public async Task The_operator_reads_what_the_plant_drew_against_the_plan_from_before_the_signal()
    {
        var port = Loopback.FreePort();
        Rig.Assignments.Add(
            $"web={{listen: \"127.0.0.1:{port}\", operator_token: {Token}, resident_token: resident-0123456789}}"
        );
        await Rig.StartAsync();
        await Rig.PassAsync(0.25);
        var (start, end) = (Rig.Home.Now, Rig.Home.Now + Duration.FromMinutes(30));
        var plannedKwh = Rig
            .Shared.Plan!.Plan.Steps.Where(step => step.Time >= start && step.End <= end)
            .Sum(step => Math.Max(0, step.GridKw) * step.Hours);
        var beforeKwh = Rig.Home.Indicators.ImportKwh;

        await Rig.SendAsync("grid/signal/set", $$"""{"id": "wind", "kind": "force", "end": "{{end}}"}""");
        await Rig.PassAsync(0.1);
        await Rig.StartAsync();
        await Rig.PassAsync(0.4);
        var drawnKwh = Rig.Home.Indicators.ImportKwh - beforeKwh;
        await Rig.StartAsync();

        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        Uri Route(string query) => new($"http://127.0.0.1:{port}/api/grid/statement?{query}");
        await Rig.Service.UntilAsync(() => Loopback.IsListening(port));
        http.DefaultRequestHeaders.Authorization = new("Bearer", "another-0123456789");
        Assert.Equal(HttpStatusCode.Unauthorized, (await http.GetAsync(Route(""))).StatusCode);
        http.DefaultRequestHeaders.Authorization = new("Bearer", Token);
        var window = Assert.Single(
            JsonNode.Parse(await http.GetStringAsync(Route("date=2025-01")))!["windows"]!.AsArray()
        )!;
        Assert.Equal(
            (30, 0, $"{start}"),
            ((double)window["minutes"]!, (double)window["unmeasured_minutes"]!, (string?)window["plan_frozen"])
        );
        Assert.Equal(plannedKwh, (double)window["planned_kwh"]!, 0.002);
        Assert.Equal(drawnKwh, (double)window["measured_kwh"]!, 0.02 * drawnKwh);
        Assert.True(drawnKwh > plannedKwh + 0.5, $"{drawnKwh} against {plannedKwh}");
        Assert.Contains("\"force\",\"wind\"", await http.GetStringAsync(Route("format=csv")), StringComparison.Ordinal);
        Assert.Equal(HttpStatusCode.BadRequest, (await http.GetAsync(Route("date=January"))).StatusCode);
    }
}
