using Hems.Model;
using Hems.Model.Control;
using NodaTime;

namespace Hems.Storage;

/// <summary>
/// A stretch of time that counts for one signal. Energy is import, and under an export limit it is feed-in.
/// </summary>
internal sealed record SignalTime(SignalKind Kind, string Id, Instant Start, Instant End)
{
    /// <summary>When the plan was frozen that it is compared with.</summary>
    public Instant? Frozen { get; init; }

    public double MeasuredSeconds { get; init; }

    public double MeasuredKwh { get; init; }

    /// <summary>The part of the measured time that the frozen plan covers. The next two are over this alone.</summary>
    public double ComparedSeconds { get; init; }

    public double ComparedKwh { get; init; }

    public double PlannedKwh { get; init; }

    public bool GoesOnWith(SignalTime next) => (Kind, Id, End) == (next.Kind, next.Id, next.Start);

    public SignalTime With(SignalTime next) =>
        this with
        {
            End = next.End,
            Frozen = Frozen ?? next.Frozen,
            MeasuredSeconds = MeasuredSeconds + next.MeasuredSeconds,
            MeasuredKwh = MeasuredKwh + next.MeasuredKwh,
            ComparedSeconds = ComparedSeconds + next.ComparedSeconds,
            ComparedKwh = ComparedKwh + next.ComparedKwh,
            PlannedKwh = PlannedKwh + next.PlannedKwh,
        };
}

/// <summary>No row crosses a quarter hour, and so none a local month.</summary>
internal static class SignalTimeTable
{
    private static readonly Dictionary<string, SignalKind> Kinds = Enum.GetValues<SignalKind>()
        .ToDictionary(Spelling.Word);

    public static void Add(this Database database, SignalTime row) =>
        database.Run(
            "INSERT INTO signal_times VALUES ($0, $1, $2, $3, $4, $5, $6, $7, $8, $9)",
            row.Start.ToUnixTimeSeconds(),
            row.End.ToUnixTimeSeconds(),
            Spelling.Word(row.Kind),
            row.Id,
            row.Frozen?.ToUnixTimeSeconds(),
            row.MeasuredSeconds,
            row.MeasuredKwh,
            row.ComparedSeconds,
            row.ComparedKwh,
            row.PlannedKwh
        );

    public static List<SignalTime> SignalTimes(this Database database, Interval period) =>
        database
            .Run(
                "SELECT * FROM signal_times WHERE start >= $0 AND start < $1 ORDER BY start",
                period.Start.ToUnixTimeSeconds(),
                period.End.ToUnixTimeSeconds()
            )
            .ConvertAll(Parse);

    /// <summary>The row that was written last.</summary>
    public static SignalTime? LastSignalTime(this Database database) =>
        database.Run("SELECT * FROM signal_times ORDER BY rowid DESC LIMIT 1") is [var row] ? Parse(row) : null;

    private static SignalTime Parse(object?[] row) =>
        new(
            Kinds[(string)row[2]!],
            (string)row[3]!,
            Instant.FromUnixTimeSeconds((long)row[0]!),
            Instant.FromUnixTimeSeconds((long)row[1]!)
        )
        {
            Frozen = row[4] is long frozen ? Instant.FromUnixTimeSeconds(frozen) : null,
            MeasuredSeconds = (double)row[5]!,
            MeasuredKwh = (double)row[6]!,
            ComparedSeconds = (double)row[7]!,
            ComparedKwh = (double)row[8]!,
            PlannedKwh = (double)row[9]!,
        };
}
