using System.Buffers.Binary;

namespace Hems.Drivers.Modbus;

/// <summary>Requests and replies for function codes 1 to 6, 15 and 16, apart from how they are framed.</summary>
internal static class ModbusPdu
{
    public static byte[] Read(Table table, int address, int count) =>
        [(byte)(table + 1), .. Word(address), .. Word(count)];

    public static byte[] Write(Table table, int address, ushort[] words, bool alwaysMultiple)
    {
        if (words.Length == 1 && !alwaysMultiple)
        {
            return table == Table.Coil
                ? [5, .. Word(address), .. Word(words[0] == 0 ? 0 : 0xFF00)]
                : [6, .. Word(address), .. Word(words[0])];
        }

        byte[] data =
            table == Table.Coil
                ? [.. words.Chunk(8).Select(bits => (byte)bits.Select((bit, i) => (bit == 0 ? 0 : 1) << i).Sum())]
                : [.. words.SelectMany(word => Word(word))];
        return
        [
            (byte)(table == Table.Coil ? 15 : 16),
            .. Word(address),
            .. Word(words.Length),
            (byte)data.Length,
            .. data,
        ];
    }

    /// <returns>The words that were read, or none for a write.</returns>
    public static ushort[] Answer(byte[] request, byte[] reply)
    {
        if (reply.Length == 2 && reply[0] == (request[0] | 0x80))
        {
            // Codes 10 and 11 come from a gateway whose device is gone. 4 is a failure, and 5 and 6 mean busy.
            throw new DeviceException($"address {WordAt(request, 1)} gave Modbus exception {reply[1]}")
            {
                Refused = reply[1] < 10,
                MayPass = reply[1] is 4 or 5 or 6,
            };
        }

        var (reads, bits, count) = (request[0] <= 4, request[0] <= 2, WordAt(request, 3));
        var size = bits ? (count + 7) / 8 : 2 * count;
        var fits = reads
            ? reply.Length == size + 2 && reply[0] == request[0] && reply[1] == size
            : reply.AsSpan().SequenceEqual(request.AsSpan(0, 5));
        return !fits ? throw new DeviceException("its reply does not fit the request")
            : !reads ? []
            :
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(i => bits ? (ushort)((reply[2 + (i / 8)] >> (i % 8)) & 1) : WordAt(reply, 2 + (2 * i))),
            ];
    }

    public static byte[] Word(int value) => [(byte)(value >> 8), (byte)value];

    public static ushort WordAt(byte[] bytes, int offset) => BinaryPrimitives.ReadUInt16BigEndian(bytes.AsSpan(offset));
}
