using System.Collections;
using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using System.Security.Authentication;
using Hems.Controller.Sites;
using Microsoft.Extensions.Hosting;
using MQTTnet.Packets;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace Hems.Controller.Mqtt;

/// <summary>A broker for sites that have none.</summary>
internal sealed class EmbeddedBroker(MqttSettings settings, BrokerAccess access) : IHostedService, IDisposable
{
    private const int MostBytes = 1 << 20;
    private const string UserKey = "user";

    /// <summary>Slows down guessing.</summary>
    private static readonly TimeSpan AfterWrongPassword = TimeSpan.FromSeconds(1);

    private readonly MqttServer server = new MqttServerFactory().CreateMqttServer(Options(settings));

    /// <summary>Told of each filter that a client is granted.</summary>
    public Action<string>? Subscribed { get; init; }

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        server.ValidatingConnectionAsync += AdmitAsync;
        server.InterceptingPublishAsync += sent =>
        {
            var message = sent.ApplicationMessage;
            sent.ProcessPublish =
                (message.Payload.Length <= MostBytes || message.Topic == access.PlanTopic)
                && access.MayPublish(UserOf(sent.SessionItems), message.Topic);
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

    public Task StopAsync(CancellationToken cancellationToken) => server.StopAsync();

    public void Dispose() => server.Dispose();

    private static string? UserOf(IDictionary session) => session[UserKey] as string;

    private static MqttServerOptions Options(MqttSettings settings)
    {
        var (v4, v6) =
            settings.Listen.AddressFamily == AddressFamily.InterNetwork
                ? (settings.Listen, IPAddress.None)
                : (settings.Listen.Equals(IPAddress.IPv6Any) ? IPAddress.Any : IPAddress.None, settings.Listen);
        var options = new MqttServerOptionsBuilder();
        options = settings.Tls
            ? options
                .WithEncryptedEndpoint()
                .WithEncryptedEndpointBoundIPAddress(v4)
                .WithEncryptedEndpointBoundIPV6Address(v6)
                .WithEncryptedEndpointPort(settings.Port)
                .WithEncryptionCertificate(settings.Certificate)
                .WithEncryptionSslProtocol(SslProtocols.None)
            : options
                .WithDefaultEndpoint()
                .WithDefaultEndpointBoundIPAddress(v4)
                .WithDefaultEndpointBoundIPV6Address(v6)
                .WithDefaultEndpointPort(settings.Port);
        return options.Build();
    }

    private async Task AdmitAsync(ValidatingConnectionEventArgs attempt)
    {
        var known = access.Admits(attempt.UserName, attempt.Password);
        await Task.Delay(known ? TimeSpan.Zero : AfterWrongPassword);
        if (string.IsNullOrEmpty(attempt.ClientId))
        {
            PacketOf(attempt).ClientId = attempt.AssignedClientIdentifier = Guid.NewGuid().ToString("N");
        }

        // Nobody can take over another account's session by using its id.
        PacketOf(attempt).ClientId = $"{attempt.UserName}/{attempt.ClientId}";
        attempt.SessionItems[UserKey] = attempt.UserName;
        attempt.ReasonCode = known ? MqttConnectReasonCode.Success : MqttConnectReasonCode.BadUserNameOrPassword;
    }

    /// <summary>
    /// MQTT 3.1.1 lets a client leave its id empty, and mosquitto's do. MQTTnet assigns one only under MQTT 5.
    /// </summary>
    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_connectPacket")]
    private static extern ref MqttConnectPacket PacketOf(ValidatingConnectionEventArgs attempt);
}
