using System.Buffers;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using MQTTnet.Channel;
using MQTTnet.Exceptions;

namespace Hems.Mqtt;

/// <summary>
/// One client of the embedded broker. MQTTnet reserves whatever length a packet states, up to 256 MB, so this follows
/// the packets' headers and ends the connection before MQTTnet has seen a length that is over the limit.
/// </summary>
/// <param name="refused">Told why the connection is ended.</param>
internal sealed class BrokerConnection(Socket socket, Action<string> refused) : IMqttChannel
{
    /// <summary>A length has seven bits in each byte, the lowest first. The eighth says that another follows.</summary>
    private const int LengthBits = 7;
    private const int MoreLength = 1 << LengthBits;

    private Stream stream = new NetworkStream(socket, ownsSocket: true);

    /// <summary>How many bytes of the present packet's header have come, or 0 once that is complete.</summary>
    private int headerBytes;
    private long statedLength;
    private long bodyLeft;

    /// <summary>The longest packet that the client may send next.</summary>
    public required int MostBytes { get; set; }

    public X509Certificate2? ClientCertificate => null;

    public EndPoint RemoteEndPoint { get; } = socket.RemoteEndPoint!;

    public EndPoint LocalEndPoint { get; } = socket.LocalEndPoint!;

    public bool IsSecureConnection => stream is SslStream;

    public Task SecureAsync(X509Certificate2 certificate)
    {
        var secure = new SslStream(stream);
        stream = secure;
        return secure.AuthenticateAsServerAsync(certificate);
    }

    public Task ConnectAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task DisconnectAsync(CancellationToken cancellationToken)
    {
        Close();
        return Task.CompletedTask;
    }

    public async Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken)
    {
        var read = await stream.ReadAsync(buffer.AsMemory(offset, count), cancellationToken);
        Follow(buffer.AsSpan(offset, read));
        return read;
    }

    public async Task WriteAsync(ReadOnlySequence<byte> buffer, bool isEndOfPacket, CancellationToken cancellationToken)
    {
        foreach (var segment in buffer)
        {
            await stream.WriteAsync(segment, cancellationToken);
        }
    }

    /// <summary>Any thread may call this. It ends a read that is under way.</summary>
    public void Close() => socket.Dispose();

    public void Dispose() => stream.Dispose();

    private void Follow(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            var ofBody = (int)Math.Min(bodyLeft, bytes.Length);
            if (ofBody == 0)
            {
                FollowHeader(bytes[0]);
                bytes = bytes[1..];
            }
            else
            {
                bodyLeft -= ofBody;
                bytes = bytes[ofBody..];
            }
        }
    }

    private void FollowHeader(byte next)
    {
        headerBytes++;
        if (headerBytes == 1)
        {
            statedLength = 0;
            return;
        }

        statedLength += (long)(next % MoreLength) << (LengthBits * (headerBytes - 2));
        if (statedLength > MostBytes)
        {
            var reason = $"it announced a packet of over {MostBytes} bytes";
            refused(reason);
            throw new MqttProtocolViolationException(reason);
        }

        if (next < MoreLength)
        {
            bodyLeft = statedLength;
            headerBytes = 0;
        }
    }
}
