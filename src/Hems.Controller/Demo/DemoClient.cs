using MQTTnet;
using MQTTnet.Protocol;

namespace Hems.Controller.Demo;

/// <summary>The room sensor, the resident and the grid operator: a client of the service's broker.</summary>
internal sealed class DemoClient(string siteId) : IDisposable
{
    public const string RoomTopic = "demo/room";

    private readonly IMqttClient client = new MqttClientFactory().CreateMqttClient();

    public Task ConnectAsync(int port) =>
        client.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", port).Build());

    public Task ReportRoomAsync(double roomC) =>
        PublishAsync(RoomTopic, $$"""{"temperature": {{roomC}}}""", retain: true);

    public Task SendAsync(string topic, string payload) =>
        PublishAsync($"hems/{siteId}/{topic}", payload, retain: false);

    public void Dispose() => client.Dispose();

    private Task<MqttClientPublishResult> PublishAsync(string topic, string payload, bool retain) =>
        client.PublishStringAsync(topic, payload, MqttQualityOfServiceLevel.AtLeastOnce, retain);
}
