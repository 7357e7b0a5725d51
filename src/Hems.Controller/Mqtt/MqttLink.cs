using System.Buffers;
using Hems.Controller.Service;
using Hems.Controller.Sites;
using Microsoft.Extensions.Hosting;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace Hems.Controller.Mqtt;

/// <summary>Keeps the connection to the broker. Control goes on without it.</summary>
internal sealed class MqttLink(MqttSettings settings, string siteId, Inbox inbox, Outbox outbox, Board board)
    : BackgroundService
{
    private const string Part = "mqtt";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan BetweenAttempts = TimeSpan.FromSeconds(2);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        inbox.PublishWishes();
        while (!stoppingToken.IsCancellationRequested)
        {
            using var client = new MqttClientFactory().CreateMqttClient();
            try
            {
                await ServeAsync(client, stoppingToken);
            }
            catch (Exception) when (stoppingToken.IsCancellationRequested)
            {
                await SayGoodbyeAsync(client);
            }
            catch (Exception error) when (error is not OutOfMemoryException)
            {
                board.Notice(Part, error.GetBaseException().Message);
                await Task.Delay(BetweenAttempts, stoppingToken);
            }
        }
    }

    private async Task ServeAsync(IMqttClient client, CancellationToken cancellation)
    {
        client.ApplicationMessageReceivedAsync += received =>
        {
            var (message, payload) = (received.ApplicationMessage, received.ApplicationMessage.Payload);
            inbox.Take(
                message.Topic,
                payload.Slice(0, Math.Min(payload.Length, Inbox.MostBytes + 1)).ToArray(),
                message.Retain
            );
            return Task.CompletedTask;
        };
        client.DisconnectedAsync += _ =>
        {
            outbox.Filled.Give();
            return Task.CompletedTask;
        };

        var result = await WithinPatienceAsync(token => client.ConnectAsync(Options(), token), cancellation);
        if (result.ResultCode != MqttClientConnectResultCode.Success)
        {
            throw new IOException(
                $"the broker refused the connection ({result.ResultCode}). Check username and password"
            );
        }

        foreach (var topic in inbox.Topics)
        {
            await WithinPatienceAsync(
                token => client.SubscribeAsync(topic, MqttQualityOfServiceLevel.AtLeastOnce, token),
                cancellation
            );
        }

        await PublishAsync(client, "status", "online"u8.ToArray(), retained: true, cancellation);
        board.Notice(Part, null);
        outbox.ResendRetained();
        while (client.IsConnected)
        {
            foreach (var (topic, payload, retained) in outbox.Take())
            {
                await PublishAsync(client, topic, payload, retained, cancellation);
            }

            await outbox.Filled.WaitAsync(cancellation);
        }

        throw new IOException("the connection to the broker was lost");
    }

    private MqttClientOptions Options()
    {
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(settings.Host ?? "127.0.0.1", settings.Port)
            .WithProtocolVersion(MqttProtocolVersion.V311)
            .WithClientId($"hems-{siteId}")
            .WithKeepAlivePeriod(TimeSpan.FromSeconds(15))
            .WithWillTopic($"hems/{siteId}/status")
            .WithWillPayload("offline")
            .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce)
            .WithWillRetain();
        return (
            settings.Username is null ? options : options.WithCredentials(settings.Username, settings.Password)
        ).Build();
    }

    private Task<MqttClientPublishResult> PublishAsync(
        IMqttClient client,
        string topic,
        byte[] payload,
        bool retained,
        CancellationToken cancellation
    ) =>
        WithinPatienceAsync(
            token =>
                client.PublishBinaryAsync(
                    $"hems/{siteId}/{topic}",
                    payload,
                    MqttQualityOfServiceLevel.AtLeastOnce,
                    retained,
                    token
                ),
            cancellation
        );

    private static async Task<T> WithinPatienceAsync<T>(
        Func<CancellationToken, Task<T>> work,
        CancellationToken cancellation
    )
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(Patience);
        return await work(deadline.Token);
    }

    private async Task SayGoodbyeAsync(IMqttClient client)
    {
        try
        {
            await PublishAsync(client, "status", "offline"u8.ToArray(), retained: true, CancellationToken.None);
            await client.DisconnectAsync();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The last will says it for us.
        }
    }
}
