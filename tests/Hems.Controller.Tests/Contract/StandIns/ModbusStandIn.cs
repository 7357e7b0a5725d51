using System.Net;
using System.Net.Sockets;
using Hems.Drivers;

namespace Hems.Controller.Tests.Contract.StandIns;

/// <summary>Modbus TCP on loopback, or the same registers without a connection.</summary>
internal sealed class ModbusStandIn : StandIn
{
    /// <summary>In the order of the function codes that read them.</summary>
    private const string Tables = "cdhi";

    /// <summary>On a Waveshare board, the coils from here close a relay for tenths of a second.</summary>
    private const int TimedOn = 0x0200;

    private readonly TcpListener listener = new(IPAddress.Loopback, 0);

    public ModbusStandIn(DeviceCase known)
        : base(known)
    {
        listener.Start();
        _ = Task.Run(AcceptAsync);
    }

    public override string Address => Case.Bus == "gpio" ? "" : $"modbus: \"tcp://{listener.LocalEndpoint}\"";

    public override Fault[] Faults => [Fault.Silent, Fault.Slow, Fault.Garbled, Fault.Oversized];

    public IBus Bus => new DirectBus(this, Case.Unit!.Value);

    public bool HasTimers { get; init; } = true;

    public override void Dispose() => listener.Dispose();

    private static byte[] Bytes(int word) => [(byte)(word >> 8), (byte)word];

    private ushort[]? Read(int unit, char table, int address, int count)
    {
        var words = Enumerable.Range(address, count).Select(each => ValueOf($"{unit}/{table}{each}")).ToList();
        return words.Contains(null) ? null : [.. words.Select(word => (ushort)RawPoints.Whole(word!))];
    }

    private bool Write(int unit, char table, int address, IEnumerable<ushort> words) =>
        Take(words.Index().ToDictionary(each => $"{unit}/{table}{address + each.Index}", each => $"{each.Item}"));

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = ServeAsync(await listener.AcceptTcpClientAsync());
        }
    }

    /// <summary>Ends, by an exception that nobody needs, when the client closes.</summary>
    private async Task ServeAsync(TcpClient client)
    {
        using var connection = client;
        client.NoDelay = true;
        var (stream, header) = (client.GetStream(), new byte[7]);
        while (true)
        {
            await stream.ReadExactlyAsync(header);
            var request = new byte[header[5] - 1];
            await stream.ReadExactlyAsync(request);
            var fault = Fault;
            if (fault == Fault.Silent)
            {
                continue;
            }

            var reply = fault switch
            {
                Fault.Garbled => [0x55, 0xAA, 0x55],
                Fault.Oversized => [request[0], .. new byte[5000]],
                _ => Answer(header[6], request),
            };
            await Task.Delay(fault == Fault.Slow ? SlowBy : TimeSpan.Zero);
            await stream.WriteAsync((byte[])[.. header[..4], .. Bytes(reply.Length + 1), header[6], .. reply]);
        }
    }

    private byte[] Answer(int unit, byte[] request)
    {
        ushort Word(int offset) => (ushort)((request[offset] << 8) | request[offset + 1]);
        var (function, address, second) = (request[0], Word(1), Word(3));
        byte[] refusal = [(byte)(function | 0x80), 2];
        if (function <= 4)
        {
            return Read(unit, Tables[function - 1], address, second) switch
            {
                null => refusal,
                var bits when function <= 2 => [function, 1, (byte)bits.Select((bit, i) => bit << i).Sum()],
                var words => [function, (byte)(2 * words.Length), .. words.SelectMany(word => Bytes(word))],
            };
        }

        var isTaken = function switch
        {
            5 when address >= TimedOn && HasTimers => Take(
                new() { [$"{unit}/c{address - TimedOn}"] = "1" },
                (TimeSpan.FromSeconds(second / 10.0), "0")
            ),
            5 => Write(unit, 'c', address, [(ushort)(second == 0xFF00 ? 1 : 0)]),
            6 when (Case.Profile, address) is ("keba", 5052) => Take(
                new() { [$"{unit}/h5052"] = $"{second}", [$"{unit}/h1553"] = second == 0 ? "1" : "3" }
            ),
            6 => Case.Profile != "lambda" && Write(unit, 'h', address, [second]),
            16 => Write(unit, 'h', address, Enumerable.Range(0, second).Select(i => Word(6 + (2 * i)))),
            _ => false,
        };
        return isTaken ? request[..5] : refusal;
    }

    private sealed class DirectBus(ModbusStandIn device, int unit) : IBus
    {
        public Task<ushort[]> ReadAsync(Table table, int address, int count, CancellationToken cancellation) =>
            Task.FromResult(device.Read(unit, Tables[(int)table], address, count) ?? throw Refusal(address));

        public Task WriteAsync(Table table, int address, ushort[] words, CancellationToken cancellation) =>
            device.Write(unit, Tables[(int)table], address, words) ? Task.CompletedTask : throw Refusal(address);

        public IBus ForUnit(int other) => new DirectBus(device, other);

        public void Dispose() { }

        private static DeviceException Refusal(int address) => new($"{address} is refused") { Refused = true };
    }
}
