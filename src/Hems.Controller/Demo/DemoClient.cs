using System.Text.Json;
using Hems.Forecast.Files;
using MQTTnet;
using NodaTime;

namespace Hems.Controller.Demo;

/// <summary>The room sensor, the resident and the grid operator: a client of the service's broker.</summary>
internal sealed class DemoClient(string siteId) : IDisposable
{
    public const string RoomTopic = "demo/room";

    private readonly IMqttClient client = new MqttClientFactory().CreateMqttClient();
    private int plans;

    public Instant? StateTime { get; private set; }

    public bool Steering { get; private set; }

    public Instant? PlanStart { get; private set; }

    public int Plans => plans;

    public async Task ConnectAsync(int port)
    {
        client.ApplicationMessageReceivedAsync += received =>
        {
            using var document = JsonDocument.Parse(received.ApplicationMessage.Payload);
            if (document.RootElement.TryGetProperty("steps", out var steps))
            {
                PlanStart = Stamps.Parse(steps[0].GetProperty("time").GetString());
                Interlocked.Increment(ref plans);
            }
            else
            {
                Steering = document.RootElement.GetProperty("mode").GetString() == "mpc";
                StateTime = Stamps.Parse(document.RootElement.GetProperty("time").GetString());
            }

            return Task.CompletedTask;
        };
        await client.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", port).Build());
        await client.SubscribeAsync($"hems/{siteId}/state");
        await client.SubscribeAsync($"hems/{siteId}/plan");
    }

    public Task ReportRoomAsync(double roomC) =>
        client.PublishStringAsync(RoomTopic, $$"""{"temperature": {{roomC}}}""", retain: true);

    public Task SendAsync(string topic, string payload) => client.PublishStringAsync($"hems/{siteId}/{topic}", payload);

    public void Dispose() => client.Dispose();
}
