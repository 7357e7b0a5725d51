namespace Hems.Drivers.Modbus;

/// <summary>One request and its reply, in the framing of Modbus TCP or of Modbus RTU.</summary>
internal static class Frames
{
    private const int LongestPdu = 253;

    public static byte[] Tcp(ushort transaction, byte unit, byte[] pdu) =>
        [.. ModbusPdu.Word(transaction), 0, 0, .. ModbusPdu.Word(pdu.Length + 1), unit, .. pdu];

    public static byte[] Rtu(byte unit, byte[] pdu)
    {
        var crc = Crc([unit, .. pdu]);
        return [unit, .. pdu, (byte)crc, (byte)(crc >> 8)];
    }

    /// <returns>The reply's PDU.</returns>
    public static async Task<byte[]> ReadTcpAsync(Stream stream, byte[] request, CancellationToken cancellation)
    {
        var header = await ReadAsync(stream, 7, cancellation);
        var length = ModbusPdu.WordAt(header, 4) - 1;
        return header.AsSpan(0, 4).SequenceEqual(request.AsSpan(0, 4)) && length is >= 2 and <= LongestPdu
            ? await ReadAsync(stream, length, cancellation)
            : throw new DeviceException("its reply is not Modbus TCP, or belongs to another request");
    }

    /// <summary>
    /// USB adapters and gateways blur the pauses that end a frame, so its length is taken from its content.
    /// </summary>
    public static async Task<byte[]> ReadRtuAsync(Stream stream, byte[] request, CancellationToken cancellation)
    {
        var head = await ReadAsync(stream, 3, cancellation);
        var rest =
            head[1] >= 0x80 ? 0
            : head[1] <= 4 ? head[2]
            : 3;
        byte[] frame = [.. head, .. await ReadAsync(stream, rest + 2, cancellation)];
        return Crc(frame) != 0 ? throw new DeviceException("its reply is garbled. Check baud rate, parity and wiring")
            : frame[0] != request[0]
                ? throw new DeviceException($"unit {frame[0]} answered a request to unit {request[0]}")
            : frame[1..^2];
    }

    private static async Task<byte[]> ReadAsync(Stream stream, int count, CancellationToken cancellation)
    {
        var bytes = new byte[count];
        await stream.ReadExactlyAsync(bytes, cancellation);
        return bytes;
    }

    /// <summary>CRC-16 with the reflected polynomial 0xA001.</summary>
    public static int Crc(ReadOnlySpan<byte> bytes, int start = 0xFFFF)
    {
        var crc = start;
        foreach (var next in bytes)
        {
            crc ^= next;
            for (var bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0xA001);
            }
        }

        return crc;
    }
}
