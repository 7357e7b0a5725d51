using System.Buffers;
using Hems.Configuration;
using Hems.Runtime.State;
using Microsoft.Extensions.Hosting;
using MQTTnet;
using MQTTnet.Protocol;

namespace Hems.Mqtt;

/// <summary>Keeps the connection to the broker. Control goes on without it.</summary>
internal sealed class MqttLink(MqttSettings settings, string siteId, Inbox inbox, Outbox outbox, Alarms alarms)
    : BackgroundService
{
    private const string Part = "mqtt";

    private static readonly TimeSpan BetweenAttempts = TimeSpan.FromSeconds(2);

    private volatile bool announce;

    /// <summary>Null tells Home Assistant nothing.</summary>
    public Discovery? Discovery { get; init; }

    public Withdrawals? Withdrawals { get; init; }

    public static string ClientId(string siteId) => $"hems-{siteId}";

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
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
                alarms.Set(AlarmKind.Network, Part, error.GetBaseException().Message);
                await Task.Delay(BetweenAttempts, stoppingToken);
            }
        }
    }

    private async Task ServeAsync(IMqttClient client, CancellationToken cancellation)
    {
        client.ApplicationMessageReceivedAsync += received =>
        {
            var (message, payload) = (received.ApplicationMessage, received.ApplicationMessage.Payload);
            if (
                message.Topic == Discovery?.BirthTopic
                && !message.Retain
                && payload.FirstSpan.SequenceEqual("online"u8)
            )
            {
                announce = true;
                outbox.Filled.Wake();
            }

            inbox.Take(
                message.Topic,
                payload.Slice(0, Math.Min(payload.Length, RateLimit.MostDataBytes + 1)).ToArray(),
                message.Retain
            );
            return Task.CompletedTask;
        };
        client.DisconnectedAsync += _ =>
        {
            outbox.Filled.Wake();
            return Task.CompletedTask;
        };

        await Connection.OpenAsync(
            client,
            Options(),
            Discovery is null ? inbox.Topics : [.. inbox.Topics, Discovery.BirthTopic],
            cancellation
        );
        alarms.Set(AlarmKind.Network, Part, null);
        announce = true;
        while (client.IsConnected)
        {
            if (announce)
            {
                announce = false;
                (string, byte[])[] messages =
                [
                    .. Withdrawals?.Messages() ?? [],
                    .. Discovery?.Messages() ?? [],
                    ($"hems/{siteId}/status", "online"u8.ToArray()),
                ];
                foreach (var (topic, payload) in messages)
                {
                    await PublishAsync(client, topic, payload, retained: true, cancellation);
                }

                outbox.ResendRetained();
            }

            foreach (var (topic, payload, retained) in outbox.Take())
            {
                await PublishAsync(client, $"hems/{siteId}/{topic}", payload, retained, cancellation);
            }

            await outbox.Filled.WaitAsync(cancellation);
        }

        throw new IOException("the connection to the broker was lost");
    }

    private MqttClientOptions Options() =>
        Connection
            .Options(settings)
            .WithClientId(ClientId(siteId))
            .WithWillTopic($"hems/{siteId}/status")
            .WithWillPayload("offline")
            .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce)
            .WithWillRetain()
            .Build();

    private static Task<MqttClientPublishResult> PublishAsync(
        IMqttClient client,
        string topic,
        byte[] payload,
        bool retained,
        CancellationToken cancellation
    ) =>
        Connection.WithinPatienceAsync(
            token => client.PublishBinaryAsync(topic, payload, MqttQualityOfServiceLevel.AtLeastOnce, retained, token),
            cancellation
        );

    private async Task SayGoodbyeAsync(IMqttClient client)
    {
        try
        {
            await PublishAsync(
                client,
                $"hems/{siteId}/status",
                "offline"u8.ToArray(),
                retained: true,
                CancellationToken.None
            );
            await client.DisconnectAsync();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The last will says it for us.
        }
    }
}
