using System.Buffers.Binary;
using System.Text;

namespace Hems.Grid.Eebus.Mdns;

internal enum RecordType : ushort
{
    A = 1,
    Ptr = 12,
    Txt = 16,
    Srv = 33,
    Any = 255,
}

/// <summary>A record, or with only its name and type a question.</summary>
/// <param name="Seconds">How long it holds. 0 takes it back.</param>
internal sealed record DnsRecord(string Name, RecordType Type, uint Seconds = 0)
{
    /// <summary>The name that a PTR or SRV points to.</summary>
    public string Target { get; init; } = "";

    public ushort Port { get; init; }

    public IReadOnlyList<string> Texts { get; init; } = [];

    /// <summary>Of an A record that is sent.</summary>
    public byte[] Address { get; init; } = [];
}

/// <summary>As much of a DNS message (RFC 1035) as finding a service needs.</summary>
internal sealed record DnsPacket(bool IsResponse, IReadOnlyList<DnsRecord> Questions, IReadOnlyList<DnsRecord> Records)
{
    /// <summary>By RFC 6762.</summary>
    public const int MostBytes = 9000;

    private const int MostEntries = 128;
    private const int LongestName = 255;
    private const int HeaderBytes = 12;
    private const ushort ResponseFlags = 0x8400;
    private const ushort Internet = 1;

    /// <summary>Tells the others to forget what they had under that name.</summary>
    private const ushort CacheFlush = 0x8000;

    /// <summary>Stands for a dot within a label. Every other character of a name is one byte.</summary>
    private const char InnerDot = '\u2024';

    /// <returns>Null for what is malformed or too large.</returns>
    public static DnsPacket? Parse(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length is < HeaderBytes or > MostBytes)
        {
            return null;
        }

        var questions = Word(bytes, 4);
        var count = questions + Word(bytes, 6) + Word(bytes, 8) + Word(bytes, 10);
        var entries = new List<DnsRecord>();
        for (var at = HeaderBytes; entries.Count < count;)
        {
            if (count > MostEntries || Entry(bytes, ref at, isQuestion: entries.Count < questions) is not { } entry)
            {
                return null;
            }

            entries.Add(entry);
        }

        return new(bytes[2] >= 0x80, entries[..questions], entries[questions..]);
    }

    public byte[] ToBytes()
    {
        List<byte> bytes = [.. Words(0, IsResponse ? ResponseFlags : 0, Questions.Count, Records.Count, 0, 0)];
        foreach (var question in Questions)
        {
            bytes.AddRange([.. Labels(question.Name), .. Words((int)question.Type, Internet)]);
        }

        foreach (var record in Records)
        {
            byte[] data = record.Type switch
            {
                RecordType.Ptr => [.. Labels(record.Target)],
                RecordType.Srv => [.. Words(0, 0, record.Port), .. Labels(record.Target)],
                RecordType.Txt => [.. record.Texts.SelectMany(text => Counted(Encoding.UTF8.GetBytes(text)))],
                _ => record.Address,
            };
            var kind = record.Type == RecordType.Ptr ? Internet : Internet | CacheFlush;
            var head = Words((int)record.Type, kind, (int)(record.Seconds >> 16), (int)record.Seconds, data.Length);
            bytes.AddRange([.. Labels(record.Name), .. head, .. data]);
        }

        return [.. bytes];
    }

    private static ushort Word(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadUInt16BigEndian(bytes[at..]);

    private static IEnumerable<byte> Words(params int[] words) =>
        words.SelectMany(word => (byte[])[(byte)(word >> 8), (byte)word]);

    private static byte[] Counted(byte[] bytes) => [(byte)bytes.Length, .. bytes];

    private static IEnumerable<byte> Labels(string name) =>
        name.Split('.')
            .SelectMany(label => Counted(Encoding.Latin1.GetBytes(label.Replace(InnerDot, '.'))))
            .Append<byte>(0);

    private static DnsRecord? Entry(ReadOnlySpan<byte> bytes, ref int at, bool isQuestion)
    {
        var headBytes = isQuestion ? 4 : 10;
        if (Name(bytes, ref at) is not { } name || at + headBytes > bytes.Length)
        {
            return null;
        }

        var head = bytes.Slice(at, headBytes);
        var start = at + headBytes;
        at = start + (isQuestion ? 0 : Word(head, 8));
        var entry = new DnsRecord(name, (RecordType)Word(head, 0));
        if (isQuestion || at > bytes.Length)
        {
            return isQuestion ? entry : null;
        }

        entry = entry with { Seconds = BinaryPrimitives.ReadUInt32BigEndian(head[4..]) };
        var targetAt = entry.Type == RecordType.Srv ? start + 6 : start;
        return entry.Type switch
        {
            RecordType.Txt => entry with { Texts = Texts(bytes[start..at]) },
            not (RecordType.Ptr or RecordType.Srv) => entry,
            _ when Name(bytes[..at], ref targetAt) is { } target => entry with
            {
                Target = target,
                Port = entry.Type == RecordType.Srv ? Word(bytes, start + 4) : default,
            },
            _ => null,
        };
    }

    private static List<string> Texts(ReadOnlySpan<byte> data)
    {
        var texts = new List<string>();
        while (data is [var length, .. var rest] && length <= rest.Length)
        {
            texts.Add(Encoding.UTF8.GetString(rest[..length]));
            data = rest[length..];
        }

        return texts;
    }

    /// <summary>The limit on steps ends a circle of pointers.</summary>
    private static string? Name(ReadOnlySpan<byte> bytes, ref int at)
    {
        const int Pointer = 0xC0;
        const int LongestLabel = 63;
        var name = new StringBuilder();
        int? end = null;
        for (
            int next = at, steps = 0;
            next < bytes.Length && steps < LongestName / 2 && name.Length <= LongestName;
            steps++
        )
        {
            switch (bytes[next..])
            {
                case [0, ..]:
                    at = end ?? next + 1;
                    return name.ToString().TrimEnd('.');
                case [>= Pointer and var high, var low, ..]:
                    end ??= next + 2;
                    next = ((high - Pointer) << 8) + low;
                    break;
                case [<= LongestLabel and var length, .. var rest] when length <= rest.Length:
                    name.Append(Encoding.Latin1.GetString(rest[..length]).Replace('.', InnerDot)).Append('.');
                    next += 1 + length;
                    break;
                default:
                    return null;
            }
        }

        return null;
    }
}
