using System.IO.Compression;
using System.Text.Json;
using Hems.Files;
using NodaTime;

namespace Hems.Storage.Records;

/// <summary>The last 60 days in detail: a row for each quarter hour, and one for each hour's plans. Both are Brotli.</summary>
internal static class RecordTables
{
    public const int Days = 60;

    private const string Quarters = "quarter_records";
    private const string Plans = "plan_records";

    /// <summary>Higher levels take many times as long, and save little.</summary>
    private const int Quality = 5;

    /// <summary>256 kB, which reaches back over the plan before.</summary>
    private const int WindowBits = 18;

    public static byte[] Pack(ReadOnlySpan<byte> text)
    {
        var packed = new byte[BrotliEncoder.GetMaxCompressedLength(text.Length)];
        BrotliEncoder.TryCompress(text, packed, out var length, Quality, WindowBits);
        return packed[..length];
    }

    public static void Add(this Database database, QuarterRecord record) =>
        Insert(database, Quarters, record.Time, Pack(RecordJson.Default.Bytes(record)));

    public static void AddPlans(this Database database, Instant first, byte[] packed) =>
        Insert(database, Plans, first, packed);

    /// <summary>Oldest first. A row that cannot be read is left out, and shows as a gap.</summary>
    public static List<QuarterRecord> Records(this Database database, Interval period) =>
        [.. Select(database, Quarters, period).Select(row => Unpack(row.Packed)).OfType<QuarterRecord>()];

    /// <summary>
    /// As <see cref="Records"/>, but their plans lack the columns of single zones and loads. Those are most of a
    /// block's records, of which weeks would not fit into memory.
    /// </summary>
    public static List<QuarterRecord> BriefRecords(this Database database, Interval period)
    {
        var names = new Dictionary<string, string>();
        string Shared(string name) => names.TryAdd(name, name) ? name : names[name];
        static PlanRecord Brief(PlanRecord plan) =>
            plan with
            {
                Columns = plan.Columns.Where(each => !each.Key.Contains('.', StringComparison.Ordinal)).ToDictionary(),
            };
        return
        [
            .. Select(database, Quarters, period)
                .Select(row => Unpack(row.Packed))
                .OfType<QuarterRecord>()
                .Select(record =>
                    record with
                    {
                        Means = record.Means.ToDictionary(mean => Shared(mean.Key), mean => mean.Value),
                        Plan = record.Plan is null ? null : Brief(record.Plan),
                    }
                ),
        ];
    }

    public static List<(Instant Time, byte[] Packed)> PackedPlans(this Database database, Interval period) =>
        Select(database, Plans, period);

    public static Instant? LastQuarter(this Database database) =>
        Has(database, Quarters) && database.Run($"SELECT max(start) FROM {Quarters}") is [[long start]]
            ? Instant.FromUnixTimeSeconds(start)
            : null;

    /// <summary>By the count of days with a record, so that a wrong clock deletes nothing.</summary>
    public static void ForgetOldRecords(this Database database)
    {
        // Today is not whole, and a local day lies across two of UTC.
        const int Spare = 1;
        foreach (var table in (string[])[Quarters, Plans])
        {
            database.Run(
                $"DELETE FROM {table} WHERE start < 86400 * "
                    + $"(SELECT DISTINCT start / 86400 AS day FROM {table} ORDER BY day DESC LIMIT 1 OFFSET $0)",
                Days + Spare
            );
        }
    }

    private static void Insert(Database database, string table, Instant start, byte[] packed) =>
        database.Run($"INSERT OR REPLACE INTO {table} VALUES ($0, $1)", start.ToUnixTimeSeconds(), packed);

    /// <summary>An older store that is only being read lacks the tables.</summary>
    private static bool Has(Database database, string table) =>
        database.Run("SELECT 1 FROM sqlite_schema WHERE name = $0", table).Count > 0;

    private static List<(Instant Time, byte[] Packed)> Select(Database database, string table, Interval period) =>
        !Has(database, table)
            ? []
            : database
                .Run(
                    $"SELECT start, packed FROM {table} WHERE start >= $0 AND start < $1 ORDER BY start",
                    period.Start.ToUnixTimeSeconds(),
                    period.End.ToUnixTimeSeconds()
                )
                .ConvertAll(row => (Instant.FromUnixTimeSeconds((long)row[0]!), (byte[])row[1]!));

    private static QuarterRecord? Unpack(byte[] packed)
    {
        try
        {
            using var text = new BrotliStream(new MemoryStream(packed), CompressionMode.Decompress);
            return JsonSerializer.Deserialize(text, RecordJson.Default.QuarterRecord);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or InvalidDataException)
        {
            return null;
        }
    }
}
