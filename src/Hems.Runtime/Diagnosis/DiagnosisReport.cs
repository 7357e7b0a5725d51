using System.Text.Json.Serialization;
using Hems.Files;
using Hems.Model;
using Hems.Model.Sites;
using Hems.Storage;
using Hems.Storage.Records;
using NodaTime;

namespace Hems.Runtime.Diagnosis;

/// <summary>What Hems saw, planned and sent in a period, and what it makes of that.</summary>
/// <param name="Findings">Also those that began before the period, and reach into it.</param>
/// <param name="Notes">What the records cannot tell, and then what they can.</param>
/// <param name="Plans">The first of each hour.</param>
internal sealed record DiagnosisReport(
    Instant From,
    Instant To,
    string TimeZone,
    string Currency,
    IReadOnlyList<string> Zones,
    IReadOnlyList<Incident> Findings,
    IReadOnlyList<Words> Notes,
    IReadOnlyList<AlarmRecord> Alarms,
    IReadOnlyList<DecisionRecord> Decisions,
    IReadOnlyList<RecordedStep> Steps,
    IReadOnlyList<PlanRecord> Plans
)
{
    /// <summary>Without one, the recorded heat has been worked out from other readings.</summary>
    public bool HasHeatMeter =>
        Zones
            .Select(zone => $"{zone}.heat_kw")
            .Concat(["heat_kw", "thermal_kw"])
            .Any(reading => Steps.Any(step => step.Means.ContainsKey(reading)));

    /// <summary>The period with the days before it that tell what is usual, and the rest of its last day.</summary>
    public static List<QuarterRecord> Read(Database database, Interval period) =>
        database.Records(
            new Interval(period.Start - Duration.FromDays(DearDays.UsualDays + 1), period.End + Duration.FromDays(1))
        );

    /// <param name="records">From <see cref="Read"/>.</param>
    public static DiagnosisReport Of(Site site, Interval period, IReadOnlyList<QuarterRecord> records)
    {
        // A period may begin within a record. The margin is for a length that was rounded up.
        var start = period.Start + Duration.FromMilliseconds(100);
        var own = records.Where(record => record.Time < period.End && record.End > start).ToList();
        var findings = site
            .Zones.SelectMany(zone => new ColdSpells(site, zone, records).Find())
            .Concat(DearDays.Find(site, records))
            .Where(finding => finding.From < period.End && finding.To > period.Start)
            .OrderBy(finding => finding.From)
            .ToList();
        var alarms = own.SelectMany(record => record.Alarms).GroupBy(alarm => (alarm.Kind, alarm.Part, alarm.Since));
        return new(
            period.Start,
            period.End,
            site.Location.TimeZone.Id,
            site.Currency,
            [.. site.Zones.Select(zone => zone.Name)],
            findings,
            own.Count == 0 ? [.. Unjudged.OfGap(site, period, records)] : Unjudged.Of(site, own, records, findings),
            [.. alarms.Select(same => same.Last()).OrderBy(alarm => alarm.Since)],
            [.. own.SelectMany(record => record.Decisions)],
            own.ConvertAll(record => new RecordedStep(record.Time, record.Minutes, record.Means, record.Reasons)),
            [.. own.Select(record => record.Plan).OfType<PlanRecord>()]
        );
    }
}

internal sealed record RecordedStep(
    Instant Time,
    double Minutes,
    Dictionary<string, double> Means,
    Dictionary<string, double> Reasons
);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    GenerationMode = JsonSourceGenerationMode.Metadata,
    Converters = [
        typeof(JsonText.Figures),
        typeof(JsonText.Times),
        typeof(JsonText.Words<Cause>),
        typeof(JsonText.Words<Complaint>),
    ]
)]
[JsonSerializable(typeof(DiagnosisReport))]
[JsonSerializable(typeof(Readiness))]
[JsonSerializable(typeof(ReplayReport))]
internal sealed partial class DiagnosisJson : JsonSerializerContext;
