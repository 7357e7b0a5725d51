using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;
using Hems.Controller.Sites;
using Microsoft.Extensions.Hosting;
using MQTTnet.Packets;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace Hems.Controller.Mqtt;

/// <summary>
/// A broker for sites that have none. It listens on loopback only, and asks for the site's account if it has one.
/// </summary>
internal sealed class EmbeddedBroker(MqttSettings settings) : IHostedService, IDisposable
{
    private readonly MqttServer server = new MqttServerFactory().CreateMqttServer(
        new MqttServerOptionsBuilder()
            .WithDefaultEndpoint()
            .WithDefaultEndpointBoundIPAddress(IPAddress.Loopback)
            .WithDefaultEndpointBoundIPV6Address(IPAddress.None)
            .WithDefaultEndpointPort(settings.Port)
            .Build()
    );

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        server.ValidatingConnectionAsync += attempt =>
        {
            var known =
                settings.Username is null
                || (
                    attempt.UserName == settings.Username
                    && CryptographicOperations.FixedTimeEquals(
                        attempt.RawPassword,
                        Encoding.UTF8.GetBytes(settings.Password ?? "")
                    )
                );
            if (string.IsNullOrEmpty(attempt.ClientId))
            {
                PacketOf(attempt).ClientId = attempt.AssignedClientIdentifier = Guid.NewGuid().ToString("N");
            }

            attempt.ReasonCode = known ? MqttConnectReasonCode.Success : MqttConnectReasonCode.BadUserNameOrPassword;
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

    /// <summary>
    /// MQTT 3.1.1 lets a client leave its id empty, and mosquitto's do. MQTTnet assigns one only under MQTT 5.
    /// </summary>
    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_connectPacket")]
    private static extern ref MqttConnectPacket PacketOf(ValidatingConnectionEventArgs attempt);
}
