using System.Net.Sockets;

namespace Hems.Drivers.Modbus;

/// <summary>
/// One unit over Modbus TCP, for one caller at a time. Any failure drops the connection, so a late reply can never be
/// taken for the next request's; the next request connects again.
/// </summary>
/// <param name="alwaysMultiple">For devices that take function 16 only.</param>
public sealed class ModbusTcpBus(
    string host,
    int port,
    byte unit,
    bool alwaysMultiple = false,
    TimeSpan? timeout = null
) : IBus
{
    private const int HeaderLength = 7;
    private const int LongestPdu = 253;

    private readonly TimeSpan timeout = timeout ?? TimeSpan.FromSeconds(3);
    private TcpClient? client;
    private ushort transaction;

    public Task<ushort[]> ReadAsync(Table table, int address, int count, CancellationToken cancellation) =>
        ExchangeAsync(ModbusPdu.Read(table, address, count), cancellation);

    public Task WriteAsync(Table table, int address, ushort[] words, CancellationToken cancellation) =>
        ExchangeAsync(ModbusPdu.Write(table, address, words, alwaysMultiple), cancellation);

    public void Dispose()
    {
        client?.Dispose();
        client = null;
    }

    private async Task<ushort[]> ExchangeAsync(byte[] request, CancellationToken cancellation)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(timeout);
        try
        {
            return ModbusPdu.Answer(request, await SendAsync(request, deadline.Token));
        }
        catch (Exception error)
            when (error
                    is SocketException
                        or IOException
                        or OperationCanceledException
                        or DeviceException { Refused: false }
            )
        {
            Dispose();
            cancellation.ThrowIfCancellationRequested();
            throw new DeviceException(
                $"{host}:{port}: {(error is OperationCanceledException ? "no answer in time" : error.Message)}",
                error
            );
        }
    }

    private async Task<byte[]> SendAsync(byte[] request, CancellationToken cancellation)
    {
        // Devices close idle connections. Between requests, one that can be read from is closed or out of step.
        if (client is null || client.Client.Poll(0, SelectMode.SelectRead))
        {
            Dispose();
            client = new TcpClient { NoDelay = true };
            await client.ConnectAsync(host, port, cancellation);
        }

        var stream = client.GetStream();
        byte[] frame =
        [
            .. ModbusPdu.Word(++transaction),
            0,
            0,
            .. ModbusPdu.Word(request.Length + 1),
            unit,
            .. request,
        ];
        await stream.WriteAsync(frame, cancellation);
        var header = new byte[HeaderLength];
        await stream.ReadExactlyAsync(header, cancellation);
        var length = ModbusPdu.WordAt(header, 4) - 1;
        if (!header.AsSpan(0, 4).SequenceEqual(frame.AsSpan(0, 4)) || length is < 2 or > LongestPdu)
        {
            throw new DeviceException("its reply is not Modbus TCP, or belongs to another request");
        }

        var reply = new byte[length];
        await stream.ReadExactlyAsync(reply, cancellation);
        return reply;
    }
}
