using System.Text.Json;
using Hems.Model.Control;
using Hems.Runtime.State;
using Hems.Storage;
using Hems.Testing.Peers;
using NodaTime;

namespace Hems.Controller.Tests;

/// <summary>
/// The example block on a winter night. The first flat is cold, and the second is warm and has a heat meter.
/// </summary>
public sealed class FlatTests : IAsyncLifetime
{
    private const Needs Peers = Needs.Mosquitto | Needs.Pymodbus;
    private const string Prefix = "hems/apartment-block/";
    private const string First = "first-0123456789abc";
    private const string Second = "second-0123456789ab";

    /// <summary>What would give away a neighbour or the building's use.</summary>
    private const string Foreign = @"flat-(?!1\D)\d|24\.7|heat_pump|grid_kw|household";

    private WiredSite Block { get; set; } = null!;

    public Task InitializeAsync()
    {
        Block = new WiredSite(
            "apartment-block",
            Instant.FromUtc(2025, 1, 6, 0, 0),
            outdoorC: -5,
            new()
            {
                ["outdoor_c"] = -6,
                ["tank_c"] = 60,
                ["heat_kw"] = 12,
                ["hot_water_kw"] = 0,
                ["heat_pump_kw"] = 3,
                ["grid_kw"] = 8,
                ["pv_kw"] = 0,
                ["battery_kw"] = 0,
                ["soc"] = 0.1,
            }
        );
        var flats = Enumerable.Range(1, 22).ToList();
        var valves = flats.Select(n => $"flat-{n}.valve: {{{Block.Modbus}, coil: {n}}}");
        var rooms = flats.Select(n => $"flat-{n}.room_c: {{mqtt: rooms, field: r{n}}}").Skip(1);
        Block.Sets.AddRange(
            "control.season=heating",
            "control.solve_limit_seconds=60",
            $"outputs={{{string.Join(", ", valves)}}}",
            "sensors={flat-1.room_c: {mqtt: room/1}, flat-2.heat_kw: {mqtt: meter/2}, "
                + $"{string.Join(", ", rooms)}}}",
            $"accounts=[{{zone: flat-1, token: {First}}}, {{zone: flat-2, token: {Second}}}]"
        );
        return Task.CompletedTask;
    }

    public Task DisposeAsync() => Block.DisposeAsync().AsTask();

    [FactWith(Peers)]
    public async Task Valves_follow_the_flats_and_the_cost_is_shared_by_the_kWh()
    {
        await StartAsync();
        await Block.PassAsync(60);

        Assert.Equal((true, false), (Block.Command.Valves![0], Block.Command.Valves[1]));
        Assert.Equal(Block.Command.Valves, Enumerable.Range(1, 22).Select(coil => Block.Plant["coil", coil] == 0));
        await Block.Service.UntilAsync(() => Block.Shared.Totals?.Minutes > 59);

        // For an hour, 3 kW at 0.30 a kWh have made 12 kW of heat, of which the second flat's meter saw 0.5 kW.
        var shares = await Block.ReadAsync("/api/flats");
        double[] Of(string name) => [.. shares.GetProperty("flats").EnumerateArray().Select(f => Number(f, name))];
        Assert.Equal(0.075, Number(shares, "price_per_kwh"), 4);
        Assert.Equal((12, 0.9), (Math.Round(Of("heat_kwh").Sum(), 3), Math.Round(Of("cost").Sum(), 3)));
        var own = (await Block.ReadAsync("/api/zone/flat-2/history?period=year", Second)).GetProperty("total");
        Assert.Equal((0.5, 0.0375), (Number(own, "heat_kwh"), Number(own, "cost")));
        Assert.Contains("hems_zone_heat_kw{", (await Block.SendAsync(WiredSite.Caretaker, "/metrics")).Body);

        await Block.StopAsync();
        Assert.All(Enumerable.Range(1, 22), coil => Assert.Equal(0, Block.Plant["coil", coil]));
        var csv = Block.Folder.Path("flats.csv");
        var report = Block.Run("report", "--state-dir", Block.Folder.Path("state"), "--flats", csv).Out;
        Assert.Matches(@"(?s)not a calibrated bill.*flat-2 +24\.7 +0\.5 +0\.04.*Total.* 12\.0 +0\.90", report);
        Assert.Contains("\nflat-2,60,24.7,22,0.5,0,0.0375\n", await File.ReadAllTextAsync(csv));
    }

    [FactWith(Peers)]
    public async Task A_flats_token_opens_its_own_routes_and_no_other()
    {
        await StartAsync();
        Block.Shared.Alarms.Set(AlarmKind.Sensor, "flat-10.slab_c", "a neighbour's");
        var routes = (await Block.ReadAsync("/api/openapi.json")).GetProperty("paths").EnumerateObject();

        foreach (var route in routes.Where(route => route.Name != "/healthz"))
        {
            var isOwn = route.Name.Contains("{zone}") || route.Name is "/api/site" or "/api/wishes" or "/api/alarms";
            var (status, body) = await Block.SendAsync(First, route.Name.Replace("{zone}", "flat-1"));
            Assert.Equal((route.Name, isOwn ? 200 : 403), (route.Name, status));
            Assert.DoesNotMatch(route.Name.EndsWith("plan", StringComparison.Ordinal) ? "flat-2|_pump" : Foreign, body);
            var other = route.Name.Replace("{zone}", "flat-10");
            Assert.Equal((other, 403), (other, (await Block.SendAsync(First, other, "off")).Status));
            Assert.Equal((other, 401), (other, (await Block.SendAsync(null, other)).Status));
            Assert.True(other == route.Name || (await Block.SendAsync(First, other)).Status == 403);
        }

        Assert.Equal(403, (await Block.SendAsync(First, "/api/zone/flat-1/%2E%2E/flat-2/state")).Status);
        Assert.Equal(200, (await Block.SendAsync(First, "/api/zone/flat-1/away", "2025-01-20 18:00")).Status);
        await Block.Service.SettleAsync();
        Assert.Equal([16, 22], Block.Shared.Plan!.Plan.Steps[^1].Zones.Take(2).Select(zone => zone.LowC));
        Assert.Contains($"#token={First}", Block.Run("sign-in", "--zone", "flat-1").Out);

        await Block.StopAsync();
        await Block.StartAsync();
        Assert.Equal("2025-01-20T17:00:00Z", $"{await Block.ReadAsync("/api/zone/flat-1/away", First)}");
    }

    [TheoryWith(Peers | Needs.Jinja)]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_flats_broker_account_reaches_its_own_topics_and_no_other(bool embedded)
    {
        using var outside = new Mosquitto(Block.BrokerPort);
        if (!embedded)
        {
            ServeWithAccounts(outside);
        }

        await StartAsync(embedded);
        using Mosquitto flat = Block.Client("flat-1", First),
            caretaker = Block.Client("resident", WiredSite.Caretaker);
        const string Config = "homeassistant/device/hems_apartment-block/flat-1/config";
        flat.Subscribe("#", "+/+/zone/+/state", $"{Prefix}zone/flat-2/#", $"{Prefix}+", "homeassistant/#", "rooms");
        caretaker.Subscribe($"{Prefix}plan");
        await Block.Service.UntilAsync(() =>
            new[] { Config, $"{Prefix}zone/flat-1/away", $"{Prefix}zone/flat-1/state" }.All(flat.Topics.Contains)
        );

        foreach (var path in new[] { "zone/flat-2/away", "zone/flat-10/away", "pause", "away" })
        {
            flat.Publish($"{Prefix}{path}/set", "2025-01-07 18:00");
        }

        flat.Publish($"{Prefix}objective/set", "comfort");
        flat.Publish("meter/2", "99");
        flat.Publish($"{Prefix}zone/flat-1/setpoint/set", "hot");
        flat.Publish($"{Prefix}zone/flat-1/setpoint/set", "23");
        await Block.Service.UntilAsync(() =>
            flat.Seen($"{Prefix}zone/flat-1/setpoint").Contains("23")
            && flat.Seen($"{Prefix}zone/flat-1/error").Count > 0
            && caretaker.Seen($"{Prefix}plan").Count > 0
        );

        Assert.Equal(Wishes.None, Block.Shared.Wishes with { SetpointsC = [] });
        Assert.Equal(0.5, Block.Shared.Latest!.Readings.Zones["flat-2"].HeatKw);
        Assert.All(flat.Topics, topic => Assert.Matches($"^({Prefix}(status|zone/flat-1/.*)|{Config})$", topic));
        var messages = flat.Topics.ToDictionary(topic => topic, topic => flat.Seen(topic)[^1]);
        Assert.DoesNotMatch(Foreign, string.Concat(messages.Values));
        Assert.Throws<InvalidOperationException>(() => Block.Client("flat-2", First).Publish("a", "b"));
        Assert.Throws<InvalidOperationException>(() => new Mosquitto(Block.BrokerPort).Publish("a", "b"));
        var shown = ChildProcess.Run(
            Requirement.Python!,
            Repository.File("tests/Hems.Testing/Peers/render_entities.py"),
            Block.Folder.Write("messages.json", JsonSerializer.Serialize(messages)),
            Config
        );
        Assert.Matches("\"climate.current_temperature\": \"19.2\".*\"away.state\": \"off\"", shown[0]);
    }

    [FactWith(Peers | Needs.Chromium)]
    public async Task The_page_shows_a_resident_one_flat_and_the_caretaker_all()
    {
        await StartAsync();
        await Block.PassAsync(15);
        await using var browser = await Block.BrowseAsync(First, 390);

        await browser.ShowsAsync("#explanation", "Your flat is being heated");
        await browser.ShowsAsync("#month", "No day has been measured in full.");
        await browser.LookAsync("flat-now");
        await browser.VisitAsync("plan", "your flat will get about", "flat");
        await browser.VisitAsync("history", "A kWh cost 0.075", "flat");
        await browser.VisitAsync("settings", "Away: Flat 1", "flat");
        await browser.SubmitAsync(".zone-away", "form.until.value = '2025-01-09T18:00'");
        await Block.Service.UntilAsync(() => Block.Shared.Wishes.ZonesAwayUntil.ContainsKey("flat-1"));
        await Block.SendAsync(WiredSite.Caretaker, "/api/away", "2025-01-20 18:00");
        await browser.VisitAsync("now", "is in force. The whole building is set to away until Mon 20 Jan", "flat-away");
        var states = (await Block.ReadAsync("/api/wishes", First)).GetProperty("states");
        Assert.Contains("building-away", $"{states.GetProperty("zone/flat-1/setpoint")}", StringComparison.Ordinal);
        await Block.SendAsync(WiredSite.Caretaker, "/api/away", "off");
        Assert.DoesNotMatch(
            "[Ff]lat.2|Pause|Battery",
            await browser.Page.EvaluateExpressionAsync<string>("document.body.innerText")
        );

        await browser.Page.EvaluateExpressionAsync(
            $"localStorage.language = 'de'; location.hash = '#token={WiredSite.Caretaker}'"
        );
        await browser.ShowsAsync("#zones", "Ventil geschlossen.");
        await browser.LookAsync("caretaker-now");
        await browser.VisitAsync("plan", "braucht die Wärmepumpe", "caretaker");
        await browser.VisitAsync("history", "Wohnung 22", "caretaker");
        await browser.ShowsAsync("#flats-table tr:last-child:not(:first-child)", "Summe");
        Assert.True(
            await browser.Page.EvaluateExpressionAsync<bool>(
                "(table => table.scrollHeight <= table.clientHeight)(document.querySelector('#flats-table'))"
            )
        );
        await browser.VisitAsync("settings", "Ganzes Haus abwesend", "caretaker");
        Assert.Empty(browser.Complaints);
    }

    private static double Number(JsonElement row, string name) => row.GetProperty(name).GetDouble();

    private async Task StartAsync(bool embedded = true)
    {
        await Block.StartAsync();
        using Mosquitto sensors = Block.Client(embedded ? "resident" : "sensors", WiredSite.Caretaker),
            own = embedded ? Block.Client("flat-1", First) : Block.Client("sensors", WiredSite.Caretaker);
        var rooms = Enumerable.Range(2, 21).ToDictionary(n => $"r{n}", n => n == 2 ? 24.7 : 22.1);
        sensors.Publish("meter/2", "0.5", retained: true);
        own.Publish("room/1", "19.2", retained: true);
        sensors.Publish("rooms", JsonSerializer.Serialize(rooms), retained: true);
        await Block.Service.UntilAsync(() =>
            Block.Shared is { Plan: not null, Latest.Readings.Zones: var zones }
            && zones.Values.All(zone => zone.RoomC is not null)
            && zones["flat-2"].HeatKw is not null
        );
        await Block.Service.SettleAsync();
    }

    private void ServeWithAccounts(Mosquitto broker)
    {
        var passwords = Block.Folder.Write(
            "passwords",
            $"hems:own\nresident:{WiredSite.Caretaker}\nsensors:{WiredSite.Caretaker}\n"
                + $"flat-1:{First}\nflat-2:{Second}\n"
        );
        ChildProcess.Run("mosquitto_passwd", "-U", passwords);
        const string Sensors = "topic readwrite rooms\ntopic readwrite room/#\ntopic readwrite meter/#\n";
        var rules = File.ReadAllText(Repository.File("deploy/mosquitto/hems.acl"))
            .Replace("user hems\n", $"user sensors\n{Sensors}\nuser hems\n{Sensors}");
        broker.Serve(
            "-c",
            Block.Folder.Write(
                "mosquitto.conf",
                $"user {Environment.UserName}\nallow_anonymous false\npassword_file {passwords}\n"
                    + $"acl_file {Block.Folder.Write("hems.acl", rules)}\nlistener {Block.BrokerPort} 127.0.0.1\n"
            )
        );
        Block.Sets.Add($"mqtt={{host: 127.0.0.1, port: {Block.BrokerPort}, username: hems, password: own}}");
    }
}
