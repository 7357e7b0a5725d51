using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Hems.Drivers;

namespace Hems.Controller.Demo;

/// <summary>
/// Registers behind Modbus TCP on loopback, for a simulated device. Unassigned addresses give exception 2.
/// </summary>
internal sealed class ModbusServer : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource closing = new();
    private readonly ConcurrentDictionary<(Table, int), ushort> words = [];

    public ModbusServer()
    {
        listener.Start();
        _ = AcceptAsync(closing.Token);
    }

    public int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    /// <summary>Told of each request, with its function code and first address.</summary>
    public event Action<int, int>? Requested;

    /// <summary>Given the address and the value of function 5, it tells whether it has dealt with the request.</summary>
    public Func<int, ushort, bool>? TakesCoilWord { get; set; }

    public ushort this[Table table, int address]
    {
        get => words[(table, address)];
        set => words[(table, address)] = value;
    }

    public void Dispose()
    {
        closing.Cancel();
        closing.Dispose();
        listener.Dispose();
    }

    private async Task AcceptAsync(CancellationToken cancellation)
    {
        while (true)
        {
            _ = ServeAsync(await listener.AcceptTcpClientAsync(cancellation), cancellation);
        }
    }

    /// <summary>Ends, by an exception that nobody needs, when either side closes.</summary>
    private async Task ServeAsync(TcpClient client, CancellationToken cancellation)
    {
        using var connection = client;
        client.NoDelay = true;
        var (stream, header) = (client.GetStream(), new byte[7]);
        while (true)
        {
            await stream.ReadExactlyAsync(header, cancellation);
            var request = new byte[header[5] - 1];
            await stream.ReadExactlyAsync(request, cancellation);
            var reply = Answer(request);
            await stream.WriteAsync(
                (byte[])[.. header[..5], (byte)(reply.Length + 1), header[6], .. reply],
                cancellation
            );
        }
    }

    private byte[] Answer(byte[] request)
    {
        ushort Word(int offset) => BinaryPrimitives.ReadUInt16BigEndian(request.AsSpan(offset));
        var (function, first) = (request[0], Word(1));
        if (function == 5 && TakesCoilWord?.Invoke(first, Word(3)) == true)
        {
            Requested?.Invoke(function, first);
            return request;
        }

        var table = function switch
        {
            1 or 5 => Table.Coil,
            4 => Table.Input,
            _ => Table.Holding,
        };
        var addresses = Enumerable.Range(first, function is 5 or 6 ? 1 : Word(3)).ToList();
        if (
            function is not (1 or 3 or 4 or 5 or 6 or 16)
            || !addresses.TrueForAll(address => words.ContainsKey((table, address)))
        )
        {
            return [(byte)(function | 0x80), 2];
        }

        foreach (var address in function > 4 ? addresses : [])
        {
            this[table, address] = function switch
            {
                5 => (ushort)Math.Sign(Word(3)),
                6 => Word(3),
                _ => Word(6 + (2 * (address - first))),
            };
        }

        var values = addresses.Select(address => this[table, address]).ToList();
        Requested?.Invoke(function, first);
        byte[] data =
            function == 1
                ? [.. values.Chunk(8).Select(bits => (byte)bits.Select((bit, i) => bit << i).Sum())]
                : [.. values.SelectMany(word => new[] { (byte)(word >> 8), (byte)word })];
        return function > 4 ? request[..5] : [function, (byte)data.Length, .. data];
    }
}
