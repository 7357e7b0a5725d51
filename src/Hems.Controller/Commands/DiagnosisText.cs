using Hems.Model;
using Hems.Model.Sites;
using Hems.Runtime.Diagnosis;
using Hems.Storage.Records;
using NodaTime;

namespace Hems.Controller.Commands;

/// <summary>A diagnosis for the terminal, in the site's local time.</summary>
internal sealed class DiagnosisText(Site site, DiagnosisReport report)
{
    public static string Of(ReplayReport replay)
    {
        var lines = replay
            .Plans.Select(plan =>
                $"{Spelling.Time(plan.Time)}  {(plan.Same ? "same   " : "differs")}  {plan.Recorded}"
                + (plan.Recorded == plan.Replayed ? "" : $"  (now: {plan.Replayed})")
            )
            .Append($"{replay.Plans.Count} plans were made again, and {replay.Differing} differ.")
            .ToList();
        if (replay.MissingFiles > 0)
        {
            lines.Add($"Files of plans that are missing from the archive: {replay.MissingFiles}. Make it anew.");
        }

        if (replay.RecordedBy != replay.ReplayedBy)
        {
            lines.Add($"The archive is from version {replay.RecordedBy}, and this is {replay.ReplayedBy}.");
        }

        return Join(lines);
    }

    public string Whole()
    {
        var title = $"{site.Id}, {Local(report.From)} to {Local(report.To)} ({report.TimeZone})";
        var notes = report.Notes.Select(note => note.English);
        if (report.Steps.Count == 0)
        {
            var unknown =
                "Nothing was recorded in this time or the week before. "
                + $"Hems was not running, or it is beyond the {RecordTables.Days} days that are kept.";
            return Join([title, .. notes.DefaultIfEmpty(unknown)]);
        }

        var findings = report.Findings.SelectMany(Lines).Concat(notes);
        var alarms = report.Alarms.Select(alarm =>
            $"{Local(alarm.Since)} to {Local(alarm.Until)}  {alarm.Kind}  {alarm.Part}: {alarm.Detail}"
        );
        var decisions = report
            .Decisions.Where((each, i) => i == 0 || Gist(each) != Gist(report.Decisions[i - 1]))
            .Select(each => $"{Local(each.Time)}  {Gist(each)}");
        return Join([
            title,
            "",
            .. findings.DefaultIfEmpty("The records show no cold spell and no dear day."),
            "",
            "Alarms",
            .. alarms.DefaultIfEmpty("None."),
            "",
            "By hours, as measured (as in the day's first plan)",
            .. Hours(),
            "",
            "Decisions",
            .. decisions,
        ]);
    }

    /// <summary>Texts from devices and archives must not steer the terminal.</summary>
    private static string Join(IEnumerable<string> lines) =>
        string.Join('\n', lines.Select(line => string.Concat(line.Where(letter => !char.IsControl(letter))).TrimEnd()));

    private static string Gist(DecisionRecord decision) => $"{decision.Mode} {decision.Reason}: {decision.Action}";

    private string Local(Instant time) => $"{time.InZone(site.Location.TimeZone).LocalDateTime:uuuu-MM-dd HH:mm}";

    private LocalDate DateOf(Instant time) => time.InZone(site.Location.TimeZone).Date;

    private IEnumerable<string> Lines(Incident finding) =>
        [
            $"{Local(finding.From)} to {Local(finding.To)}  {finding.Summary.English}",
            $"  Likely cause ({Spelling.Word(finding.Cause)}): {finding.Message.English}",
            .. finding.Evidence.Select(evidence => $"  - {evidence.English}"),
            $"  {finding.Advice.English}",
            .. finding.Further.SelectMany(further =>
                (string[])
                    [
                        $"  Also ({Spelling.Word(further.Cause)}): {further.Message.English}",
                        $"  - {further.Evidence.English}",
                        $"  {further.Advice.English}",
                    ]
            ),
        ];

    private IEnumerable<string> Hours()
    {
        (string Heading, string Measured, string Planned)[] all =
        [
            ("room_c", Recorded.RoomC(report.Zones.Count > 0 ? report.Zones[0] : ""), "room_c"),
            ("outdoor_c", "outdoor_c", "outdoor_c"),
            ("heat_kw", Recorded.HeatKw, "heat_kw"),
            ("flow_c", "flow_c", ""),
            ("grid_kw", "grid_kw", "grid_kw"),
            ("soc", "soc", "soc"),
        ];
        var columns = Array.FindAll(all, column => report.Steps.Any(step => step.Means.ContainsKey(column.Measured)));
        yield return $"{"time",-18}{string.Concat(columns.Select(column => $"{column.Heading,-16}"))}";
        foreach (var hour in report.Steps.GroupBy(step => step.Time.ToUnixTimeSeconds() / 3600))
        {
            var start = hour.First().Time;
            var plan = report.Plans.FirstOrDefault(each => DateOf(each.Time) == DateOf(start));
            var cells = columns.Select(column =>
            {
                var measured = hour.Average(step =>
                    step.Means.TryGetValue(column.Measured, out var v) ? v : (double?)null
                );
                var planned = hour.Average(step => plan?.At(column.Planned, step.Time));
                return $"{measured:0.0}{(planned is null ? "" : $" ({planned:0.0})")}".PadRight(16);
            });
            yield return $"{Local(start),-18}{string.Concat(cells)}";
        }

        if (!report.HasHeatMeter && Array.Exists(columns, column => column.Measured == Recorded.HeatKw))
        {
            yield return "heat_kw is an estimate, since no heat meter is recorded.";
        }
    }
}
