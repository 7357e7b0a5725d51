using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Hems.Controller.Demo;
using Hems.Controller.Tests.Rig;
using Hems.Mqtt;
using Hems.Runtime.Messages;
using Hems.Runtime.Residents;
using Hems.Storage;
using Hems.Testing.Peers;
using Json.Schema;

namespace Hems.Controller.Tests;

/// <summary>The service with a nearly empty car at a charger, and a dishwasher without a meter. It is Monday, 01:00.</summary>
public sealed class LoadServiceTests : IAsyncLifetime, IDisposable
{
    private const string Token = "resident-0123456789";

    private readonly FaultRig rig = new(equipment: [DemoSite.Car, "cars.0.annual_kwh=20000", LoadWishTests.Loads]);
    private readonly int port = Loopback.FreePort();
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });

    public async Task InitializeAsync()
    {
        http.BaseAddress = new Uri($"http://127.0.0.1:{port}/api/");
        http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", Token);
        rig.Assignments.Add($"web={{listen: \"127.0.0.1:{port}\", resident_token: {Token}}}");
        rig.Assignments.Add("outputs={dishwasher: {mqtt: home/dishwasher}}");
        await StartAsync();
        await rig.StepAsync();
    }

    public Task DisposeAsync() => rig.DisposeAsync().AsTask();

    public void Dispose() => http.Dispose();

    [Fact]
    public async Task A_late_target_is_answered_at_once_and_its_count_and_a_run_outlast_a_restart()
    {
        const string Target = """{"energy_kwh": 11, "by": "01:30"}""";
        using var answer = await http.PutAsync(new Uri("car/car/target", UriKind.Relative), new StringContent(Target));
        await rig.SendAsync("load/dishwasher/run/set", "now");

        Assert.Equal(200, (int)answer.StatusCode);
        Assert.Contains(
            "ready by 2025-01-06T01:01",
            Assert.Single(answer.Headers.GetValues("Hems-Notice")),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "\"ready_at\":\"2025-01-06T01:01",
            await answer.Content.ReadAsStringAsync(),
            StringComparison.Ordinal
        );
        Assert.Equal("deadline", $"{(await GetAsync("alarms"))[0]!["kind"]}");
        var beforeKwh = rig.Home.Indicators.CarKwh;

        await rig.PassAsync(0.6);
        await StartAsync();
        await rig.SendAsync("car/car/mode/set", "now");
        await rig.SendAsync("car/car/mode/set", "plan");
        await rig.Client.SendAsync("car/car/target/set", Target);
        await rig.PassAsync(1.7);

        var day = await GetAsync("history");
        var (stay, run) = (day["sessions"]![0]!, day["sessions"]![1]!);
        var truthKwh = rig.Home.Indicators.CarKwh;
        Assert.Equal(11, truthKwh - beforeKwh, 0.6);
        Assert.Equal((2, null), (day["sessions"]!.AsArray().Count, stay["end"]));
        Assert.All(
            [stay["energy_kwh"], day["total"]!["loads_kwh"], day["total"]!["car.energy_kwh"]],
            kwh => Assert.Equal(truthKwh, (double)kwh!, 0.4)
        );
        Assert.InRange((double)stay["cost"]! / truthKwh, 0.2, 0.4);
        Assert.InRange((double)day["total"]!["household_kwh"]!, 0.1, 1.5);
        Assert.Equal((2.2, false), (Math.Round((double)run["energy_kwh"]!, 1), (bool)run["measured"]!));
        Assert.Equal(
            ("off", 0),
            ($"{await GetAsync("load/dishwasher/run")}", (await GetAsync("alarms")).AsArray().Count)
        );
        Assert.Matches(
            "(?s)hems_asset_connected{[^}]*asset=\"car\"[^}]*} 1\n.*hems_asset_kwh_total{[^}]*asset=\"car\"[^}]*} 1\\d\\.",
            await http.GetStringAsync(new Uri("/metrics", UriKind.Relative))
        );
    }

    [Fact]
    public async Task The_description_has_every_wish_and_fits_what_is_answered()
    {
        await rig.SendAsync("car/car/target/set", """{"soc": 0.8, "by": "07:00", "days": ["mon"]}""");
        await rig.SendAsync("load/dishwasher/run/set", """{"by": "07:00"}""");
        await rig.PassAsync(0.3);
        var description = await GetAsync("openapi.json");
        var paths = description["paths"]!
            .AsObject()
            .ToDictionary(
                path =>
                    path.Key.Replace("{car}", "car", StringComparison.Ordinal)
                        .Replace("{load}", "dishwasher", StringComparison.Ordinal),
                path => path.Value!
            );

        var wishes = WishTopic.Of(rig.Site).Where(topic => topic.Load is not null).Select(topic => topic.Path);
        foreach (var path in wishes.Concat(["state", "plan", "history", "sessions"]))
        {
            var schema = paths[$"/api/{path}"]["get"]!["responses"]!["200"]!["content"]!["application/json"]![
                "schema"
            ]!.DeepClone();
            schema["$defs"] = description["components"]!["schemas"]!.DeepClone();
            var rules = JsonSchema.FromText(
                schema.ToJsonString().Replace("#/components/schemas/", "#/$defs/", StringComparison.Ordinal)
            );
            var body = (await GetAsync(path)).ToJsonString();
            Assert.True(rules.Evaluate(JsonElement.Parse(body)).IsValid, $"{path}: {body}");
        }
    }

    [FactWith(Needs.Jinja)]
    public async Task Home_Assistant_can_render_the_entities_and_what_it_sends_is_taken()
    {
        var discovery = new Discovery(rig.Site, "homeassistant");
        var config = JsonNode.Parse(discovery.Messages().Single().Payload)!["components"]!;
        var before = await RenderAsync(discovery);
        foreach (
            var (entity, value) in new[]
            {
                ("car_target_soc", "80"),
                ("car_target_by", "'01:30'"),
                ("dishwasher_run_by", "'07:00'"),
            }
        )
        {
            var template = (string?)config[$"load_{entity}"]!["command_template"] ?? "{{ value }}";
            var payload = ChildProcess.Run(
                Requirement.Python!,
                "-c",
                $"import jinja2, sys; print(jinja2.Template(sys.argv[1]).render(value={value}))",
                template
            );
            await rig.SendAsync(((string)config[$"load_{entity}"]!["command_topic"]!).Split('/', 3)[2], payload[0]);
        }

        await rig.PassAsync(0.3);
        var after = await RenderAsync(discovery);

        string[] keys =
        [
            "car_mode",
            "car_plug",
            "car_target_soc",
            "car_target_kwh",
            "car_target_by",
            "car_late",
            "dishwasher_run_by",
            "dishwasher_run_now",
        ];
        Assert.Equal(
            ["plan", "ON", "0", "0", "off", "OFF", "off", "off"],
            keys.Select(key => before[$"load_{key}.state"])
        );
        Assert.Equal(
            ["plan", "ON", "80.0", "0", "01:30", "OFF", "2025-01-06 07:00", "off"],
            keys.Select(key => after[$"load_{key}.state"])
        );

        // A car that does not tell its charge is known to be late only for a target of energy.
        await rig.SendAsync("car/car/target-kwh/set", "60");
        await rig.PassAsync(0.1);
        Assert.Equal("ON", (await RenderAsync(discovery))["load_car_late.state"]);
        Assert.Equal(("None", "11000"), (before["load_dishwasher_ready_at.state"], after["asset_car_w.state"]));
        Assert.StartsWith("2025-01-06T", after["load_dishwasher_ready_at.state"], StringComparison.Ordinal);
        Assert.StartsWith("2.", after["load_car_kwh.state"], StringComparison.Ordinal);
    }

    [FactWith(Needs.Chromium)]
    public async Task On_a_phone_a_resident_sets_targets_is_told_what_is_late_and_finds_the_sessions()
    {
        await using var browser = await Browser.OpenAsync($"http://127.0.0.1:{port}/#token={Token}", 360, 740);
        await rig.PassAsync(0.1);
        await browser.ShowsAsync(".car .status", "It is charging.");
        await browser.PressAsync(".car summary");
        await browser.SubmitAsync(".car form", "form.amount.value = 22; form.date.value = '2025-01-06T02:00'");
        await browser.ShowsAsync("#toast", "cannot be ready before Mon 03:07");
        await browser.ShowsAsync(".car .late", "cannot be ready by Mon 02:00. Expect it by Mon 03:0");
        await browser.LookAsync("car-late");

        await browser.Page.SelectAsync(".car [name=repeat]", "weekly");
        await browser.SubmitAsync(".car form", "form.amount.value = 12; form.querySelector('[value=sun]').click()");
        await browser.ShowsAsync(".car summary", "by 07:00 on Mon, Tue, Wed, Thu, Fri, Sat");
        await browser.PressAsync(".appliance summary");
        await browser.PressAsync(".appliance form button");
        await browser.ShowsAsync(".appliance .status", "should be ready by");
        await rig.PassAsync(0.2);
        await browser.VisitAsync("plan", "Dishwasher", "car");

        await browser.PressAsync("#language");
        await browser.ShowsAsync("#plan-summary", "Stunden");
        await browser.PressAsync("nav a[href='#now']");
        await browser.ShowsAsync("#now-view:not([hidden]) .car .plug", "Angesteckt");
        await browser.PressAsync(".car summary");
        await browser.PressAsync(".run-now");
        await browser.ShowsAsync(".appliance .status", "soll laufen. Sein Verbrauch wird nicht gemessen");
        await browser.PressAsync(".modes [value=solar]");
        await browser.ShowsAsync(".car .status", "nur übrigen Sonnenstrom");
        await rig.PassAsync(0.3);
        await browser.ShowsAsync(".car .status", "Es lädt gerade nicht");
        await browser.LookAsync("car-german");
        await browser.VisitAsync("history", "Summe", "car");
        await browser.ShowsAsync("#sessions-table", "bisher~0,");
        Assert.Empty(browser.Complaints);
    }

    private async Task StartAsync()
    {
        await rig.StartAsync();
        await rig.Service.UntilAsync(() => Loopback.IsListening(port));
    }

    private async Task<JsonNode> GetAsync(string path) =>
        JsonNode.Parse(await http.GetStringAsync(new Uri(path, UriKind.Relative)))!;

    /// <summary>Every entity as Home Assistant would show it, from the messages that the service makes for its topics.</summary>
    private async Task<Dictionary<string, string>> RenderAsync(Discovery discovery)
    {
        var now = rig.Home.Now.InZone(rig.Site.Location.TimeZone);
        var messages = WishTopic
            .Of(rig.Site)
            .ToDictionary(topic => topic.Path, topic => topic.Payload(rig.Shared.Wishes, now));
        foreach (var path in new[] { "state", "alarms", "zone/house/state" })
        {
            messages[path] = (await GetAsync(path)).ToJsonString();
        }

        foreach (var (path, payload) in messages.Where(each => EntityTopics.Local(each.Key) is not null).ToList())
        {
            messages[EntityTopics.Local(path)!] = EntityTopics.InLocalTime(payload, rig.Site);
        }

        var mode = rig.Shared.Latest!.Cycle.Mode;
        foreach (var (path, payload) in EntityTopics.States(rig.Site, rig.Shared.Wishes, mode, rig.Home.Now))
        {
            messages[path] = payload;
        }

        messages["energy"] = Encoding.UTF8.GetString(
            MessageJson.Of(HistoryExport.EnergyJson(rig.Shared.Totals!, rig.Shared.LoadTotals))
        );
        var topics = messages.ToDictionary(each => $"hems/{rig.Site.Id}/{each.Key}", each => each.Value);
        topics[discovery.Topic] = Encoding.UTF8.GetString(discovery.Messages().Single().Payload);
        var shown = ChildProcess.Run(
            Requirement.Python!,
            Repository.File("tests/Hems.Testing/Peers/render_entities.py"),
            rig.Folder.Write("messages.json", JsonSerializer.Serialize(topics)),
            discovery.Topic
        );
        return JsonSerializer.Deserialize<Dictionary<string, string>>(shown[0])!;
    }
}
