using System.Threading.Channels;
using MQTTnet;
using MQTTnet.Protocol;

namespace Hems.Controller.Tests.StandIns;

/// <summary>A device at a broker on loopback, which may start after it.</summary>
internal sealed class BrokerClient : IDisposable
{
    private readonly Channel<(string Topic, string Payload)> inbox = Channel.CreateUnbounded<(string, string)>();
    private readonly MqttClientOptions options;
    private IMqttClient? client;

    public BrokerClient(int port, string user = "resident")
    {
        options = new MqttClientOptionsBuilder()
            .WithTcpServer("127.0.0.1", port)
            .WithCredentials(user, Recipe.Secret)
            .Build();
        _ = Task.Run(ServeAsync);
    }

    public Func<string, string, Task> Received { get; set; } = (_, _) => Task.CompletedTask;

    /// <summary>Waits for the broker. A connection to an earlier one is dropped.</summary>
    public async Task ConnectAsync()
    {
        using var limit = new CancellationTokenSource(TimeSpan.FromSeconds(60));
        while (true)
        {
            client?.Dispose();
            client = new MqttClientFactory().CreateMqttClient();
            client.ApplicationMessageReceivedAsync += received =>
            {
                var message = received.ApplicationMessage;
                return inbox.Writer.WriteAsync((message.Topic, message.ConvertPayloadToString() ?? "")).AsTask();
            };
            try
            {
                var result = await client.ConnectAsync(options, limit.Token);
                Assert.Equal(MqttClientConnectResultCode.Success, result.ResultCode);
                return;
            }
            catch (MQTTnet.Exceptions.MqttCommunicationException)
            {
                await Task.Delay(10, limit.Token);
            }
        }
    }

    public Task SubscribeAsync(string filter) => client!.SubscribeAsync(filter, MqttQualityOfServiceLevel.AtLeastOnce);

    public Task PublishAsync(string topic, string payload, bool retain = true) =>
        client!.PublishStringAsync(topic, payload, MqttQualityOfServiceLevel.AtLeastOnce, retain);

    public void Dispose()
    {
        inbox.Writer.TryComplete();
        client?.Dispose();
    }

    private async Task ServeAsync()
    {
        await foreach (var (topic, payload) in inbox.Reader.ReadAllAsync())
        {
            try
            {
                await Received(topic, payload);
            }
            catch (Exception error)
                when (error is MQTTnet.Exceptions.MqttCommunicationException or ObjectDisposedException)
            {
                // The broker has ended before it confirmed the answer.
            }
        }
    }
}
