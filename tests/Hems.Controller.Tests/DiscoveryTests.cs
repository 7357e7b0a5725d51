using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using Hems.Configuration;
using Hems.Controller.Demo;
using Hems.Controller.Service;
using Hems.Controller.Tests.Rig;
using Hems.Runtime.State;
using Hems.Testing.Peers;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;
using MQTTnet;
using MQTTnet.Formatter;
using NodaTime;

namespace Hems.Controller.Tests;

/// <summary>
/// What Home Assistant finds at mosquitto and at the embedded broker. It is 01:00 on 6 January in Berlin.
/// </summary>
public sealed class DiscoveryTests : IAsyncLifetime, IDisposable
{
    private const string Prefix = "hems/family-house/";
    private const string Config = "homeassistant/device/hems_family-house/config";
    private const uint Identifier = 7;

    private readonly Mosquitto mosquitto = new(Loopback.FreePort());
    private readonly WebServer noForecasts = new(_ => (503, ""));
    private readonly TempFolder folder = new();
    private readonly ConcurrentQueue<(string Topic, string Payload, bool Retained, uint[] Identifiers)> seen = [];
    private IMqttClient? client;
    private PacedService? service;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync() => await (service?.DisposeAsync() ?? default);

    public void Dispose()
    {
        client?.Dispose();
        mosquitto.Dispose();
        noForecasts.Dispose();
        folder.Dispose();
    }

    [FactWith(Needs.Mosquitto | Needs.Jinja)]
    public async Task The_entities_show_what_is_in_force_and_what_they_send_is_taken()
    {
        mosquitto.Serve("-p", $"{mosquitto.Port}");
        await StartAsync(
            embedded: false,
            "site.label=Villa Kunterbunt",
            "zones.0.label=Living room",
            "sensors={battery_kw: {mqtt: battery}}"
        );
        await ListenAsync();
        var entities = JsonNode.Parse(await LastAsync(Config))!["components"]!;
        Assert.Equal("Hems Villa Kunterbunt", (string?)JsonNode.Parse(await LastAsync(Config))!["device"]!["name"]);
        Assert.Equal(
            "Living room hems_family-house_zone_house",
            $"{entities["zone_house"]!["name"]} {entities["zone_house"]!["unique_id"]}"
        );

        await client!.PublishStringAsync("battery", "-1.5");
        await CommandAsync(entities["pause"]!, "command", "2025-01-07 18:00");
        await CommandAsync(entities["quiet_hours"]!, "command", "22:00-06:00");
        await CommandAsync(entities["zone_house"]!, "power_command", "OFF");
        await CommandAsync(entities["zone_house"]!, "temperature_command", "99");
        await LastAsync($"{Prefix}zone/house/hvac-mode", "off");
        await LastAsync($"{Prefix}state", "\"battery_kw\":-1.5");
        await LastAsync($"{Prefix}alarms", "message");
        await LastAsync($"{Prefix}error");
        var shown = await RenderAsync();

        string[] keys =
        [
            "pause.state",
            "away.state",
            "zone_house.mode_state",
            "mode.state",
            "hot_water.temperature_state",
            "battery_w.state",
            "battery_discharging_w.state",
        ];
        Assert.Equal(
            ["2025-01-07 18:00", "2026-01-06 01:00", "off", "observe", "None", "-1500.0", "1500.0"],
            keys.Select(key => shown[key])
        );
        Assert.Equal("2025-01-07T17:00:00Z", await LastAsync($"{Prefix}pause"));
        Assert.Contains("99", shown["refusal.state"], StringComparison.Ordinal);
        Assert.StartsWith(
            (string)JsonNode.Parse(await LastAsync($"{Prefix}alarms"))![0]!["message"]!["en"]!,
            shown["alarm_text.state"],
            StringComparison.Ordinal
        );

        await CommandAsync(entities["zone_house"]!, "mode_command", "heat");
        await CommandAsync(entities["pause"]!, "command", "");
        await CommandAsync(entities["quiet_hours"]!, "command", " ");
        await LastAsync($"{Prefix}zone/house/hvac-mode", "heat");
        foreach (var path in new[] { "away/local", "pause/local", "quiet-hours" })
        {
            await LastAsync(Prefix + path, "off");
        }
    }

    [Theory]
    [InlineData(0, "45")]
    [InlineData(1, "59")]
    public void The_water_heaters_target_is_the_tanks_minimum_or_that_of_a_boost(int boostHours, string target)
    {
        var site = ExampleSites.FamilyHouse with
        {
            HotWater = new()
            {
                VolumeL = 300,
                MinC = 45,
                MaxC = 60,
            },
        };
        var wishes = Model.Control.Wishes.None with { BoostUntil = FaultRig.Start + Duration.FromHours(boostHours) };

        Assert.Contains(
            ("hot-water/target", target),
            Mqtt.EntityTopics.States(site, wishes, Model.Control.ControlMode.Mpc, FaultRig.Start)
        );
    }

    [TheoryWith(Needs.Mosquitto)]
    [InlineData(true)]
    [InlineData(false)]
    public async Task What_the_site_no_longer_has_is_withdrawn_also_for_a_Home_Assistant_that_comes_late(bool embedded)
    {
        if (!embedded)
        {
            mosquitto.Serve("-p", $"{mosquitto.Port}");
        }

        await StartAsync(embedded);
        await ListenAsync();
        await LastAsync($"{Prefix}zone/house/state");
        await StartAsync(embedded, "zones.0.name=ground", "battery=null");
        await ListenAsync();
        await LastAsync($"{Prefix}zone/ground/state");

        // A new subscription gets only what is retained, and that with its identifier, as MQTT 5 demands.
        await ListenAsync();
        await LastAsync($"{Prefix}status", "online");
        await client!.PublishStringAsync("mark", "end");
        await LastAsync("mark");
        Assert.DoesNotContain(seen, message => message.Topic.Contains("/house/", StringComparison.Ordinal));
        Assert.Contains(seen, message => message is { Topic: Config, Retained: true });
        Assert.All(seen, message => Assert.Equal([Identifier], message.Identifiers));

        seen.Clear();
        await client!.PublishStringAsync("homeassistant/status", "online");
        await LastAsync($"{Prefix}status", "online");
        var told = seen.Where(message => message.Topic == Config)
            .Select(message => JsonNode.Parse(message.Payload)!["components"]!)
            .ToList();
        Assert.Equal(2, told.Count);
        Assert.Equal(
            """{"platform":"climate"} {"platform":"sensor"}""",
            $"{told[0]["zone_house"]!.ToJsonString()} {told[0]["soc"]!.ToJsonString()}"
        );
        Assert.Equal(
            (null, null, "climate"),
            (told[1]["zone_house"], told[1]["soc"], (string?)told[1]["zone_ground"]!["platform"])
        );
    }

    [FactWith(Needs.Mosquitto)]
    public async Task A_device_that_is_no_longer_announced_gets_an_empty_message()
    {
        mosquitto.Serve("-p", $"{mosquitto.Port}");
        await StartAsync(embedded: false);
        await ListenAsync();
        await LastAsync(Config, "components");

        await StartAsync(embedded: false, "mqtt.discovery_prefix=elsewhere");

        await LastAsync("elsewhere/device/hems_family-house/config", "components");
        Assert.Equal("", await LastAsync(Config));
    }

    private async Task StartAsync(bool embedded, params string[] assignments)
    {
        await DisposeAsync();
        string[] wiring =
        [
            $"mqtt={{{(embedded ? "" : "host: 127.0.0.1, ")}port: {mosquitto.Port}}}",
            $"forecast={{weather: {{provider: open-meteo, url: \"{noForecasts.Url}\"}}}}",
            "control.mode=observe",
        ];
        var clock = new ServiceClock(new FakeTimeProvider(FaultRig.Start.ToDateTimeOffset()), Duration.FromMinutes(1));
        service = new PacedService(
            ServiceHost.Build(
                SiteFile.Load(Cli.FamilyHouse, [.. wiring, .. assignments]),
                folder.Path("state"),
                clock,
                LogLevel.None
            )
        );
        await service.StartAsync();
        await service.UntilAsync(() => service.Shared.Totals is not null);
        service.Shared.Changed();
        await service.SettleAsync();
    }

    private async Task ListenAsync()
    {
        var generation = new MqttClientFactory().CreateMqttClient();
        lock (seen)
        {
            client?.Dispose();
            client = generation;
            seen.Clear();
        }

        generation.ApplicationMessageReceivedAsync += received =>
        {
            var message = received.ApplicationMessage;
            lock (seen)
            {
                if (client == generation)
                {
                    seen.Enqueue(
                        (
                            message.Topic,
                            message.ConvertPayloadToString() ?? "",
                            message.Retain,
                            [.. message.SubscriptionIdentifiers ?? []]
                        )
                    );
                }
            }

            return Task.CompletedTask;
        };
        await client.ConnectAsync(
            new MqttClientOptionsBuilder()
                .WithTcpServer("127.0.0.1", mosquitto.Port)
                .WithProtocolVersion(MqttProtocolVersion.V500)
                .Build()
        );
        await client.SubscribeAsync(
            new MqttClientSubscribeOptionsBuilder().WithTopicFilter("#").WithSubscriptionIdentifier(Identifier).Build()
        );
    }

    private async Task<string> LastAsync(string topic, string part = "")
    {
        string? last = null;
        await service!.UntilAsync(() =>
            (last = seen.LastOrDefault(message => message.Topic == topic).Payload)?.Contains(
                part,
                StringComparison.Ordinal
            ) == true
        );
        return last!;
    }

    /// <summary>Home Assistant gives its templates <c>now</c> and <c>timedelta</c>.</summary>
    private async Task CommandAsync(JsonNode entity, string key, string value)
    {
        const string Script = """
            import datetime as d, sys, jinja2
            print(jinja2.Template(sys.argv[1]).render(value=sys.argv[2], now=lambda: d.datetime(2025, 1, 6, 1), timedelta=d.timedelta))
            """;
        var payload = entity[$"{key}_template"] is { } template
            ? ChildProcess.Run(Requirement.Python!, "-c", Script, (string)template!, value)[0]
            : value;
        await client!.PublishStringAsync((string)entity[$"{key}_topic"]!, payload);
    }

    private async Task<Dictionary<string, string>> RenderAsync()
    {
        await LastAsync($"{Prefix}energy");
        var last = seen.GroupBy(message => message.Topic)
            .ToDictionary(topic => topic.Key, topic => topic.Last().Payload);
        var shown = ChildProcess.Run(
            Requirement.Python!,
            Repository.File("tests/Hems.Testing/Peers/render_entities.py"),
            folder.Write("messages.json", JsonSerializer.Serialize(last)),
            Config
        );
        return JsonSerializer.Deserialize<Dictionary<string, string>>(shown[0])!;
    }
}
