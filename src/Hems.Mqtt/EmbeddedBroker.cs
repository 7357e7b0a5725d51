using System.Collections;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using Hems.Configuration;
using Microsoft.Extensions.Hosting;
using MQTTnet.Packets;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace Hems.Mqtt;

/// <summary>A broker for sites that have none.</summary>
internal sealed class EmbeddedBroker : IHostedService, IDisposable
{
    public const int MostPacketBytes = 1 << 20;

    /// <summary>The plan grows with the site.</summary>
    private const int MostOwnPacketBytes = 64 << 20;

    /// <summary>
    /// Messages that wait for one client; beyond them, the oldest is dropped. A subscription queues all its retained
    /// messages at once, and each zone has about ten.
    /// </summary>
    private const int MostPending = 250;
    private const int PendingPerZone = 16;
    private const string UserKey = "user";

    /// <summary>Slows down guessing.</summary>
    private static readonly TimeSpan AfterWrongPassword = TimeSpan.FromSeconds(1);

    /// <summary>The broker confirms a message before the device has it, and a release is the last message of all.</summary>
    private static readonly TimeSpan Delivery = TimeSpan.FromMilliseconds(300);

    private readonly MqttSettings settings;
    private readonly BrokerAccess access;
    private readonly BrokerListener listener;
    private readonly MqttServer server;
    private long lastToDevice;

    public EmbeddedBroker(MqttSettings settings, BrokerAccess access)
    {
        this.settings = settings;
        this.access = access;
        listener = new BrokerListener(settings, (client, why) => Refused?.Invoke(client, why), access.Zones);
        var pending = MostPending + (PendingPerZone * access.Zones);
        var options = new MqttServerOptions { MaxPendingMessagesPerClient = pending };
        server = new MqttServerFactory().CreateMqttServer(options, [listener]);
    }

    /// <summary>Null starts with none, and keeps none.</summary>
    public RetainedMessages? Retained { get; init; }

    /// <summary>Told of each client that is turned away for passing a limit.</summary>
    public Action<EndPoint, string>? Refused { get; init; }

    /// <summary>Told of each filter that a client is granted.</summary>
    public Action<string>? Subscribed { get; init; }

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        server.ValidatingConnectionAsync += AdmitAsync;
        SubscriptionIdentifiers.AddTo(server);
        server.LoadingRetainedMessageAsync += loading =>
        {
            loading.LoadedRetainedMessages = [.. Retained?.Earlier ?? []];
            return Task.CompletedTask;
        };
        server.InterceptingPublishAsync += sent =>
        {
            var message = sent.ApplicationMessage;
            sent.ProcessPublish =
                (message.Payload.Length <= MostPacketBytes || message.Topic == access.PlanTopic)
                && access.MayPublish(UserOf(sent.SessionItems), message.Topic);
            if (sent.ProcessPublish)
            {
                Retained?.Note(message);
            }

            if (
                UserOf(sent.SessionItems) == settings.Username
                && !message.Topic.StartsWith("hems/", StringComparison.Ordinal)
            )
            {
                Volatile.Write(ref lastToDevice, Stopwatch.GetTimestamp());
            }

            return Task.CompletedTask;
        };
        server.InterceptingSubscriptionAsync += asked =>
        {
            var filter = access.Readable(UserOf(asked.SessionItems), asked.TopicFilter.Topic);
            (asked.ProcessSubscription, asked.TopicFilter.Topic) = (
                filter is not null,
                filter ?? asked.TopicFilter.Topic
            );
            asked.Response.ReasonCode = filter is null
                ? MqttSubscribeReasonCode.UnspecifiedError
                : asked.Response.ReasonCode;
            if (filter is not null)
            {
                Subscribed?.Invoke(filter);
            }

            return Task.CompletedTask;
        };

        try
        {
            await server.StartAsync();
        }
        catch (SocketException error)
        {
            throw new IOException(
                $"the embedded broker cannot listen on port {settings.Port} ({error.Message}). "
                    + "If a broker runs there, set mqtt.host to 127.0.0.1; otherwise set another mqtt.port.",
                error
            );
        }
    }

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        if (Delivery - Stopwatch.GetElapsedTime(Volatile.Read(ref lastToDevice)) is { Ticks: > 0 } left)
        {
            await Task.Delay(left, CancellationToken.None);
        }

        if (Retained is not null && server.IsStarted)
        {
            Retained.HandOver(await server.GetRetainedMessagesAsync());
        }

        await server.StopAsync();
    }

    public void Dispose()
    {
        server.Dispose();
        listener.Dispose();
    }

    private static string? UserOf(IDictionary session) => session[UserKey] as string;

    private async Task AdmitAsync(ValidatingConnectionEventArgs attempt)
    {
        if (string.IsNullOrEmpty(attempt.ClientId))
        {
            PacketOf(attempt).ClientId = attempt.AssignedClientIdentifier = Guid.NewGuid().ToString("N");
        }

        if (!access.Admits(attempt.UserName, attempt.Password))
        {
            await Task.Delay(AfterWrongPassword);
            attempt.ReasonCode = MqttConnectReasonCode.BadUserNameOrPassword;
            return;
        }

        var isOwn = access.IsService(attempt.UserName, attempt.ClientId);
        if (!listener.SignIn(attempt.RemoteEndPoint, isOwn ? MostOwnPacketBytes : MostPacketBytes, isOwn))
        {
            attempt.ReasonCode = MqttConnectReasonCode.ServerUnavailable;
            return;
        }

        // Nobody can take over another account's session by using its id.
        PacketOf(attempt).ClientId = $"{attempt.UserName}/{attempt.ClientId}";
        attempt.SessionItems[UserKey] = attempt.UserName;
    }

    /// <summary>
    /// MQTT 3.1.1 lets a client leave its id empty, and mosquitto's do. MQTTnet assigns one only under MQTT 5.
    /// </summary>
    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_connectPacket")]
    private static extern ref MqttConnectPacket PacketOf(ValidatingConnectionEventArgs attempt);
}
