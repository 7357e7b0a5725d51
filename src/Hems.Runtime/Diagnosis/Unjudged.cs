using Hems.Model;
using Hems.Model.Sites;
using Hems.Storage.Records;
using NodaTime;
using static Hems.Runtime.Diagnosis.Sentence;

namespace Hems.Runtime.Diagnosis;

/// <summary>What the records of a period cannot tell, so that no finding is not taken for no fault.</summary>
internal static class Unjudged
{
    /// <summary>For a period without a record. Nothing, if there is none in the days before either.</summary>
    public static IEnumerable<Words> OfGap(Site site, Interval period, IReadOnlyList<QuarterRecord> records)
    {
        if (records.LastOrDefault(record => record.Time < period.Start) is { } last)
        {
            var end = last.End.InZone(site.Location.TimeZone).LocalDateTime;
            var (english, german) = ($"{end:uuuu-MM-dd HH:mm}", $"{end:dd.MM.uuuu HH:mm}");
            yield return Say(
                $"Nothing was recorded in this time. The last record before it ends at {english}.",
                $"Aus dieser Zeit gibt es keine Aufzeichnung. Die letzte davor endet am {german}."
            );
        }
    }

    /// <param name="own">The period's records, of which there is at least one.</param>
    public static List<Words> Of(
        Site site,
        List<QuarterRecord> own,
        IReadOnlyList<QuarterRecord> records,
        List<Incident> findings
    )
    {
        var unseen = site.Zones.Select(zone => zone.Name).Where(zone => own.Mean(Recorded.RoomC(zone)) is null);
        var (zones, cost, notes) = (string.Join(", ", unseen), OfCost(site, own, records), new List<Words>());
        var wasCold = findings.Exists(finding => finding.Kind == Complaint.Cold);
        if (zones.Length > 0)
        {
            notes.Add(
                Say(
                    $"Cold cannot be judged: the records have no room temperature under the name {zones}.",
                    $"Kälte lässt sich nicht beurteilen: Unter dem Namen {zones} ist kein Raumwert aufgezeichnet."
                )
            );
        }
        else if (cost is not null && site.Zones.Count > 0 && !wasCold)
        {
            notes.Add(new("The records show no cold spell.", "Die Aufzeichnung zeigt keine Kälte."));
        }

        if (wasCold && own.Mean(Recorded.HeatKw) is null)
        {
            notes.Add(
                new(
                    "What the heat pump gave cannot be judged: the records have no meter for it.",
                    "Was die Wärmepumpe lieferte, lässt sich nicht beurteilen: Es ist kein Zähler aufgezeichnet."
                )
            );
        }

        if (cost is { } unknown)
        {
            notes.Add(unknown);
        }
        else if (zones.Length > 0 && !findings.Exists(finding => finding.Kind == Complaint.Dear))
        {
            notes.Add(new("The records show no dear day.", "Die Aufzeichnung zeigt keinen teuren Tag."));
        }

        return notes;
    }

    private static Words? OfCost(Site site, List<QuarterRecord> own, IReadOnlyList<QuarterRecord> records)
    {
        if (own.Mean(Recorded.CostPerHour) is null)
        {
            return new(
                "The cost cannot be judged: the records lack a meter or prices.",
                "Die Kosten lassen sich nicht beurteilen: Es fehlen Zähler oder Preise."
            );
        }

        var days = DearDays.Comparable(site, records);
        return days.Any(each => each.Day[0].Time <= own[^1].Time && each.Day[^1].Time >= own[0].Time)
            ? null
            : new Words(
                "The cost cannot be judged: that takes a whole metered day, and three in the week before it.",
                "Die Kosten lassen sich nicht beurteilen: Das braucht einen ganzen gemessenen Tag und drei davor."
            );
    }
}
