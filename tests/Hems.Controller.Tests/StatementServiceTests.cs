using System.Net;
using System.Text.Json.Nodes;
using Hems.Controller.Demo;
using Hems.Controller.Tests.Eebus;
using Hems.Controller.Tests.Rig;
using Hems.Drivers;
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
        foreach (var query in (string[])["date=January", "date=2025", "month=2024-12"])
        {
            Assert.Equal(HttpStatusCode.BadRequest, (await http.GetAsync(Route(query))).StatusCode);
        }
    }

    [Fact]
    public async Task A_control_box_OpenADR_and_a_contact_count_and_end_when_they_leave_the_site_file()
    {
        var (port, eebusPort) = (Loopback.FreePort(), Loopback.FreePort());
        using var box = new StandInBox();
        using var relay = new ModbusServer();
        await using var vtn = new OperatorServer("3.1") { Now = () => Rig.Home.Now };
        await vtn.StartAsync();
        relay[Table.Coil, 0] = 0;
        string[] senders =
        [
            $"eebus={{listen: \"127.0.0.1:{eebusPort}\", control_box_ski: \"{box.Ski}\"}}",
            $"openadr={{url: \"{vtn.Url}\", client_id: ven, client_secret: \"{OperatorServer.Secret}\"}}",
            $"contacts.0={{name: ripple, kind: block, modbus: \"tcp://127.0.0.1:{relay.Port}\", coil: 0, debounce_ms: 0}}",
        ];
        Rig.Assignments.AddRange([.. senders, $"web={{listen: \"127.0.0.1:{port}\"}}", "grid.return_minutes=0"]);
        await Rig.StartAsync();
        await box.DialAsync(eebusPort);
        await box.MeetAsync();
        await box.LimitAsync(0, isActive: false);
        var drawnKwh = 0.0;
        async Task PassAsync(int minutes)
        {
            for (var i = 0; i < minutes; i++)
            {
                await box.BeatAsync();
                drawnKwh += Math.Max(0, (await Rig.StepAsync()).GridKw) / 60;
            }
        }

        await PassAsync(2);
        drawnKwh = 0;
        var frozen = Rig.Home.Now;
        var plannedKw = Math.Max(0, Rig.Shared.Plan!.Plan.Steps[0].GridKw);

        // Each is stricter than the one before, and so takes its place. The contact is read at the step's end.
        await box.LimitAsync(6000);
        await PassAsync(2);
        vtn.Events = [OpenAdrEventTests.Event("shed", "SIMPLE", "1", start: $"{Rig.Home.Now + Duration.FromMinutes(2)}")];
        await PassAsync(4);
        relay[Table.Coil, 0] = 1;
        await PassAsync(4);
        Rig.Assignments.RemoveAll(senders.Contains);
        await Rig.StartAsync();

        Assert.DoesNotContain(Rig.Shared.Signals, signal => signal.End > Rig.Home.Now);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        await Rig.Service.UntilAsync(() => Loopback.IsListening(port));
        var statement = JsonNode.Parse(await http.GetStringAsync(new Uri($"http://127.0.0.1:{port}/api/grid/statement")))!;
        var windows = statement["windows"]!.AsArray();
        Assert.Equal(
            ["eebus-lpc 4", "openadr 3", "contact 3"],
            windows.Select(window => $"{$"{window!["id"]}".Split(':')[0]} {window["minutes"]}")
        );
        Assert.All(windows, window => Assert.Equal($"{frozen}", (string?)window!["plan_frozen"]));
        var total = statement["totals"]!["limit"]!;
        Assert.Equal(drawnKwh, (double)total["measured_kwh"]!, 0.02 * drawnKwh);
        Assert.Equal(plannedKw * 10 / 60, (double)total["planned_kwh"]!, 0.002);
    }
}
