using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using MQTTnet;
using MQTTnet.Formatter;

namespace Hems.Controller.Tests.Contract.StandIns;

/// <summary>HeishaMon and EMS-ESP, which publish by themselves, and ebusd and open3e, which must be asked.</summary>
internal sealed class MqttStandIn(DeviceCase known, int port) : StandIn(known)
{
    private const string Echo = "echo";

    private static readonly Dictionary<string, string> HeishaMonCommands = new()
    {
        ["SetZ1HeatRequestTemperature"] = "main/Z1_Heat_Request_Temp",
        ["SetDHWTemp"] = "main/DHW_Target_Temp",
    };

    private static readonly Dictionary<string, string> Open3eNames = new()
    {
        ["268"] = "FlowTemperatureSensor",
        ["269"] = "ReturnTemperatureSensor",
        ["271"] = "DomesticHotWaterSensor",
        ["274"] = "OutsideTemperatureSensor",
        ["396"] = "DomesticHotWaterTemperatureSetpoint",
        ["424"] = "MixerOneCircuitRoomTemperatureSetpoint",
        ["2351"] = "HeatPumpCompressor",
        ["2488"] = "CurrentElectricalPowerConsumptionSystem",
        ["2496"] = "CurrentThermalCapacitySystem",
    };

    private readonly IMqttClient client = new MqttClientFactory().CreateMqttClient();
    private readonly Channel<bool> echoes = Channel.CreateUnbounded<bool>();
    private readonly ConcurrentQueue<(string Topic, string Payload)> unshown = [];
    private readonly string root = $"unit-{Guid.NewGuid():N}";
    private DateTimeOffset published;

    /// <summary>It shows a written value only at <see cref="ShowNextAsync"/>.</summary>
    public bool Lags { get; set; }

    public override string Address => $"mqtt: {root}";

    public override string SiteLines => $"mqtt: {{host: 127.0.0.1, port: {port}, username: hems, password: {Secret}}}";

    /// <summary>Signed out, it leaves its last will at the broker.</summary>
    public override Fault[] Faults => [Fault.Silent, Fault.Garbled, Fault.Oversized, Fault.SignedOut];

    private bool IsAsked => Case.Profile is "vaillant-ebusd" or "viessmann-open3e";

    private (string Topic, string Online, string Offline) Will =>
        Case.Profile switch
        {
            "heishamon" => ("LWT", "Online", "Offline"),
            "vaillant-ebusd" => ("global/running", "true", "false"),
            "viessmann-open3e" => ("LWT", "online", "offline"),
            _ => ("status", "online", "offline"),
        };

    public async Task<MqttStandIn> ConnectAsync()
    {
        client.ApplicationMessageReceivedAsync += received =>
            HearAsync(
                received.ApplicationMessage.Topic[(root.Length + 1)..],
                received.ApplicationMessage.ConvertPayloadToString()
            );
        await client.ConnectAsync(
            new MqttClientOptionsBuilder()
                .WithTcpServer("127.0.0.1", port)
                .WithProtocolVersion(MqttProtocolVersion.V311)
                .Build()
        );
        foreach (var filter in (string[])[Echo, "commands/+", "+/+/get", "+/+/set", "cmnd", "boiler/+", "thermostat/+"])
        {
            await client.SubscribeAsync($"{root}/{filter}");
        }

        await FailAsync(Fault.None);
        return this;
    }

    public override async Task HoldAsync(Points points)
    {
        await CatchUpAsync();
        await base.HoldAsync(points);
        await PublishAllAsync();
    }

    public override async Task FailAsync(Fault next)
    {
        await base.FailAsync(next);
        if (next != Fault.Silent)
        {
            await PublishAsync(Will.Topic, next == Fault.SignedOut ? Will.Offline : Will.Online, retain: true);
        }

        await PublishAllAsync();
    }

    /// <summary>Takes its values from the broker, as a gateway that retains nothing.</summary>
    public async Task ForgetAsync()
    {
        foreach (var topic in Topics())
        {
            await PublishAsync(topic, "", retain: true);
        }

        await EchoAsync();
    }

    public override Task CatchUpAsync() =>
        !IsAsked && Time.GetUtcNow() - published >= TimeSpan.FromMinutes(5) ? PublishAllAsync() : EchoAsync();

    public async Task ShowNextAsync()
    {
        await EchoAsync();
        Assert.True(unshown.TryDequeue(out var next));
        await PublishAsync(next.Topic, next.Payload, retain: true);
        await EchoAsync();
    }

    public override void Dispose() => client.Dispose();

    private IEnumerable<string> Topics() => Values.Keys.Select(point => point.Split('#')[0]).Distinct();

    /// <summary>The broker keeps the order, so all earlier messages have come when this one is back.</summary>
    private async Task EchoAsync()
    {
        await PublishAsync(Echo, "");
        await echoes.Reader.ReadAsync().AsTask().WaitAsync(TimeSpan.FromSeconds(90));
    }

    private async Task PublishAllAsync()
    {
        published = Time.GetUtcNow();
        foreach (var topic in IsAsked ? [] : Topics())
        {
            await ShowAsync(topic);
        }

        await EchoAsync();
    }

    public Task PublishAsync(string topic, string payload, bool retain = false) =>
        client.PublishStringAsync($"{root}/{topic}", payload, retain: retain);

    private Task ShowAsync(string topic) =>
        (Fault, Document(topic)) switch
        {
            (Fault.Silent or Fault.SignedOut, _) or (_, null) => Task.CompletedTask,
            (Fault.Garbled, _) => PublishAsync(topic, $"{{{Secret}\u0001", !IsAsked),
            (Fault.Oversized, _) => PublishAsync(topic, new string('1', 100_000), !IsAsked),
            (_, var payload) => PublishAsync(topic, payload, !IsAsked),
        };

    private Task HearAsync(string topic, string? payload) =>
        topic.Split('/') switch
        {
            [Echo] => echoes.Writer.WriteAsync(true).AsTask(),
            _ when Fault is Fault.Silent or Fault.SignedOut => Task.CompletedTask,
            ["commands", var name] => SetAsync(HeishaMonCommands[name], payload!),
            [var circuit, var name, "get"] => ShowAsync($"{circuit}/{name}"),
            [var circuit, var name, "set"] => SetAsync($"{circuit}/{name}", payload!),
            [var device, var entity] => SetAsync(
                $"{device}_data#{entity}",
                EmsEsp.After(ValueOf($"{device}_data#{entity}"), payload!)
            ),
            _ => ObeyOpen3eAsync(JsonNode.Parse(payload!)!),
        };

    /// <summary>open3e publishes a written value only when it is asked for it.</summary>
    private async Task ObeyOpen3eAsync(JsonNode command)
    {
        foreach (var item in command["data"]!.AsArray())
        {
            if ($"{command["mode"]}" == "read-json")
            {
                await ShowAsync(Open3eNames[$"{item}"]);
            }
            else if ($"{command["mode"]}" == "write" && $"{item![0]}".Split('.') is [var number, .. var part])
            {
                Take(new() { [string.Join('#', [Open3eNames[number], .. part])] = $"{item[1]}" });
            }
        }
    }

    private Task SetAsync(string point, string value)
    {
        var topic = point.Split('#')[0];
        Take(new() { [point] = value });
        if (!Lags)
        {
            return ShowAsync(topic);
        }

        unshown.Enqueue((topic, Document(topic)!));
        return Task.CompletedTask;
    }
}
