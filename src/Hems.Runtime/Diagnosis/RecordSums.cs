using Hems.Model;
using Hems.Model.Control;
using Hems.Runtime.State;
using Hems.Storage.Records;
using NodaTime;

namespace Hems.Runtime.Diagnosis;

/// <summary>Figures over several records, each of which counts by its length.</summary>
internal static class RecordSums
{
    public static List<QuarterRecord> Within(this IEnumerable<QuarterRecord> records, Instant from, Instant to) =>
        [.. records.Where(record => record.Time >= from && record.Time < to)];

    public static double Hours(this IEnumerable<QuarterRecord> records, Func<QuarterRecord, bool>? when = null) =>
        records.Where(when ?? (_ => true)).Sum(record => record.Minutes) / 60;

    /// <summary>A power's energy, or a share's hours.</summary>
    public static double Total(this IEnumerable<QuarterRecord> records, string name) =>
        records.Sum(record => record.Mean(name) * record.Minutes ?? 0) / 60;

    public static double? Mean(this IReadOnlyList<QuarterRecord> records, string name) =>
        records.Hours(record => record.Means.ContainsKey(name)) is > 0 and var hours
            ? records.Total(name) / hours
            : null;

    public static double HoursUnder(this IReadOnlyList<QuarterRecord> records, params Reason[] reasons) =>
        reasons.Select(Spelling.Word).Sum(word => records.Sum(record => record.Reasons.GetValueOrDefault(word))) / 60;

    public static bool Has(this QuarterRecord record, AlarmKind kind, string? part = null) =>
        record.Alarms.Exists(alarm => alarm.Kind == Spelling.Word(kind) && (part is null || alarm.Part == part));

    public static IEnumerable<(LocalDate Date, List<QuarterRecord> Records)> ByDay(
        this IEnumerable<QuarterRecord> records,
        DateTimeZone zone
    ) => records.GroupBy(record => record.Time.InZone(zone).Date).Select(day => (day.Key, day.ToList()));

    public static double? Median(this IEnumerable<double> values) =>
        values.Order().ToList() is [_, ..] all ? (all[(all.Count - 1) / 2] + all[all.Count / 2]) / 2 : null;
}
