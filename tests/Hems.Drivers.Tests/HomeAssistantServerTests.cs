using System.Text.Json;
using System.Text.Json.Nodes;
using Hems.Drivers.HomeAssistant;
using Hems.Testing.Peers;

namespace Hems.Drivers.Tests;

/// <summary>The stand-in is worth as much as Home Assistant's own client thinks of it.</summary>
public sealed class HomeAssistantServerTests : IDisposable
{
    private readonly HomeAssistantServer server = new();

    public void Dispose() => server.Dispose();

    [FactWith(Needs.HomeAssistantClient)]
    public void The_official_client_follows_entities_that_come_change_and_go()
    {
        var now = new DateTimeOffset(2027, 1, 5, 6, 0, 0, TimeSpan.Zero);
        server.Now = () => now;
        server.Set("sensor.room", "20.5", new { unit_of_measurement = "°C", battery = 80 });
        server.Set("climate.hall", "heat", new { temperature = 20 });
        server.Set("switch.old", "off");
        using var client = Client(server.Token);
        Assert.NotNull(Ask(client, "connect")["result"]);
        var first = Ask(client, "entities")["result"]!;

        now = now.AddMinutes(1);
        server.Set("sensor.room", "21.0", new { unit_of_measurement = "°C", signal = 3 });
        server.Set("climate.hall", "heat", new { temperature = 22 });
        server.Set("switch.new", "on");
        server.Remove("switch.old");
        var later = Ask(client, "entities")["result"]!.AsObject();

        Assert.Equal("20.5", (string?)first["sensor.room"]!["state"]);
        Assert.Equal(80, (int?)first["sensor.room"]!["attributes"]!["battery"]);
        Assert.Equal(["climate.hall", "sensor.room", "switch.new"], later.Select(entity => entity.Key).Order());
        Assert.Equal("21.0", (string?)later["sensor.room"]!["state"]);
        Assert.Equal(
            ["unit_of_measurement=°C", "signal=3"],
            later["sensor.room"]!["attributes"]!.AsObject().Select(each => $"{each.Key}={each.Value}")
        );
        Assert.Equal("2027-01-05T06:01:00.000Z", (string?)later["sensor.room"]!["last_changed"]);
        Assert.Equal("2027-01-05T06:00:00.000Z", (string?)later["climate.hall"]!["last_changed"]);
        Assert.Equal("2027-01-05T06:01:00.000Z", (string?)later["climate.hall"]!["last_updated"]);
        Assert.Equal(3, Ask(client, "states")["result"]!.AsArray().Count);
        Assert.Equal("°C", (string?)Ask(client, "config")["result"]!["unit_system"]!["temperature"]);
    }

    [FactWith(Needs.HomeAssistantClient)]
    public void The_official_client_calls_services_and_gets_their_errors()
    {
        server.Set("switch.sg_1", "off");
        server.Set("switch.sg_2", "unavailable");
        server.Set("number.flow", "30.0", new { min = 20, max = 55 });
        using var client = Client(server.Token);
        Ask(client, "connect");
        string? ErrorOf(params object[] call) => (string?)Ask(client, ["call", .. call])["error"];

        Assert.Null(ErrorOf("switch", "turn_on", "switch.sg_1", new { }));
        Assert.Null(ErrorOf("switch", "turn_on", "switch.sg_2", new { }));
        Assert.Null(ErrorOf("switch", "turn_on", "switch.misspelt", new { }));
        Assert.Null(ErrorOf("number", "set_value", "number.flow", new { value = 35.5 }));
        Assert.Equal("service_validation_error", ErrorOf("number", "set_value", "number.flow", new { value = 60 }));
        Assert.Equal("not_found", ErrorOf("switch", "flip", "switch.sg_1", new { }));
        Assert.Equal(
            ["switch.sg_1=on", "switch.sg_2=unavailable", "number.flow=35.5"],
            Ask(client, "entities")["result"]!.AsObject().Select(each => $"{each.Key}={each.Value!["state"]}")
        );
    }

    [FactWith(Needs.HomeAssistantClient)]
    public void The_official_client_is_refused_with_a_wrong_token()
    {
        using var client = Client("wrong");

        Assert.Equal("invalid_auth", (string?)Ask(client, "connect")["error"]);
    }

    [Fact]
    public async Task An_id_that_does_not_rise_is_refused()
    {
        using var socket = new JsonSocket();
        await socket.ConnectAsync(new Uri($"ws://{server.Url.Authority}/api/websocket"), default);
        await socket.SendAsync(new() { ["type"] = "auth", ["access_token"] = server.Token }, default);
        await socket.SendAsync(new() { ["id"] = 2, ["type"] = "ping" }, default);
        await socket.SendAsync(new() { ["id"] = 1, ["type"] = "ping" }, default);
        var answers = new List<JsonElement>();
        while (answers.Count < 4)
        {
            answers.Add((await socket.ReceiveAsync(default)).RootElement);
        }

        var types = answers.Select(answer => answer.GetProperty("type").GetString());
        Assert.Equal(["auth_required", "auth_ok", "pong", "result"], types);
        Assert.Equal("id_reuse", answers[3].GetProperty("error").GetProperty("code").GetString());
    }

    private static JsonNode Ask(ChildProcess client, params object[] command) =>
        JsonNode.Parse(client.Ask(JsonSerializer.Serialize(command)))!;

    private ChildProcess Client(string token) =>
        new(
            "node",
            "--experimental-websocket",
            Repository.File("tests/Hems.Testing/Peers/js/home_assistant_client.mjs"),
            server.Url.GetLeftPart(UriPartial.Authority),
            token
        );
}
