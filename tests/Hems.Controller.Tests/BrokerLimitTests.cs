using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Hems.Configuration;
using Hems.Mqtt;
using Hems.Testing.Peers;
using MQTTnet;
using MQTTnet.Protocol;

namespace Hems.Controller.Tests;

public sealed class BrokerLimitTests : IAsyncLifetime, IDisposable
{
    private const byte Connect = 0x10;
    private const byte Publish = 0x30;

    /// <summary>Only there to end a test that has already failed.</summary>
    private const int PatienceMs = 60_000;

    private readonly MqttSettings settings = new() { Port = Loopback.FreePort() };
    private readonly ConcurrentQueue<string> refusals = [];
    private readonly List<IDisposable> clients = [];
    private readonly EmbeddedBroker broker;

    public BrokerLimitTests() =>
        broker = new EmbeddedBroker(settings, new BrokerAccess(settings, "home", []))
        {
            Refused = (_, why) => refusals.Enqueue(why),
        };

    public Task InitializeAsync() => broker.StartAsync(default);

    public Task DisposeAsync() => broker.StopAsync(default);

    public void Dispose()
    {
        clients.ForEach(client => client.Dispose());
        broker.Dispose();
    }

    [Theory]
    [InlineData(Connect, BrokerListener.MostBytesToSignIn + 1)]
    [InlineData(Connect, 200_000_000)]
    [InlineData(Publish, 200_000_000)]
    public void Before_signing_in_a_long_packet_is_refused_by_its_header_alone(byte type, int length)
    {
        var socket = Open();

        socket.Send(Header(type, length));

        AssertClosed(socket);
        Assert.Equal(["it announced a packet of over 16384 bytes"], refusals);
    }

    [Fact]
    public void After_signing_in_the_limit_is_one_megabyte()
    {
        var socket = Open();
        Assert.Equal(0, SignIn(socket));
        byte[] topic = [0, 1, (byte)'t'];
        byte[] ping = [0xC0, 0];
        socket.Send(Header(Publish, EmbeddedBroker.MostPacketBytes));
        socket.Send([.. topic, .. new byte[EmbeddedBroker.MostPacketBytes - topic.Length], .. ping]);
        Assert.Equal([0xD0, 0], Receive(socket, 2));

        socket.Send(Header(Publish, EmbeddedBroker.MostPacketBytes + 1));

        AssertClosed(socket);
        Assert.Equal(["it announced a packet of over 1048576 bytes"], refusals);
    }

    [Fact]
    public void Idle_connections_make_room_for_a_client_that_signs_in()
    {
        var idle = Enumerable.Range(0, BrokerListener.MostSigningIn).Select(_ => Open()).ToList();

        Assert.Equal(0, SignIn(Open()));

        AssertClosed(idle[0]);
        Assert.Contains("over 64 clients are waiting to sign in", refusals);
    }

    [Fact]
    public async Task A_full_broker_still_takes_the_service_and_its_long_plan()
    {
        const int ServerUnavailable = 3;
        for (var i = 0; i < BrokerListener.MostSignedIn; i++)
        {
            Assert.Equal(0, SignIn(Open()));
        }

        Assert.Equal(ServerUnavailable, SignIn(Open()));

        using var service = new MqttClientFactory().CreateMqttClient();
        await service.ConnectAsync(Connection.Options(settings).WithClientId(MqttLink.ClientId("home")).Build());
        var plan = new byte[2 * EmbeddedBroker.MostPacketBytes];
        var sent = await service.PublishBinaryAsync("hems/home/plan", plan, MqttQualityOfServiceLevel.AtLeastOnce);
        Assert.True(sent.IsSuccess);
    }

    /// <summary>MQTT writes a length as <see cref="BinaryWriter"/> does.</summary>
    private static byte[] Header(byte type, int length)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(type);
        writer.Write7BitEncodedInt(length);
        return bytes.ToArray();
    }

    /// <summary>With MQTT 3.1.1, a clean session, no keep-alive and an empty id.</summary>
    /// <returns>The broker's return code.</returns>
    private static int SignIn(Socket socket)
    {
        byte[] body = [0, 4, .. "MQTT"u8, 4, 2, 0, 0, 0, 0];
        socket.Send([.. Header(Connect, body.Length), .. body]);
        return Receive(socket, 4)[3];
    }

    private static byte[] Receive(Socket socket, int count)
    {
        using var stream = new NetworkStream(socket, ownsSocket: false);
        var bytes = new byte[count];
        stream.ReadExactly(bytes);
        return bytes;
    }

    private static void AssertClosed(Socket socket)
    {
        var count = socket.Receive(new byte[1], SocketFlags.None, out var error);
        Assert.Equal(0, count);
        Assert.Contains(error, new[] { SocketError.Success, SocketError.ConnectionReset });
    }

    private Socket Open()
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { ReceiveTimeout = PatienceMs };
        clients.Add(socket);
        socket.Connect(IPAddress.Loopback, settings.Port);
        return socket;
    }
}
