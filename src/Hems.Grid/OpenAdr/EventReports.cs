using System.Text.Json.Nodes;
using Hems.Configuration;
using Hems.Model;
using Hems.Model.Series;
using Hems.Storage.History;
using NodaTime;

namespace Hems.Grid.OpenAdr;

/// <summary>The reports that an event asks for, of what the main meter has counted.</summary>
/// <param name="read">The history between two instants.</param>
internal sealed class EventReports(VenSettings settings, Func<Instant, Instant, IEnumerable<HistoryRow>> read)
{
    /// <summary>A report that could not be sent by then is given up.</summary>
    public static readonly Duration Overdue = Duration.FromDays(3);

    /// <summary>Those whose intervals are over and in the history, each with a key that tells it from the others.</summary>
    public IEnumerable<(string Key, Instant Due, Func<JsonObject> Report)> Due(VtnEvent sent, Instant now)
    {
        foreach (var (index, request) in sent.ReportRequests.Index())
        {
            int Whole(string name) => VtnEvent.Field(request, name)?.GetInt32() ?? -1;
            var type = VtnEvent.Text(request, "payloadType");
            if (type is not ("USAGE" or "DEMAND") || VtnEvent.Text(request, "historical") == bool.FalseString)
            {
                continue;
            }

            // A report ends at an interval, and reaches back over a number of them.
            var (count, all) = (Whole("numIntervals"), sent.Intervals);
            var every =
                Whole("frequency") > 0 ? Whole("frequency")
                : count > 0 ? count
                : all.Count;
            var repeats = VtnEvent.Field(request, "repeat")?.GetInt32() ?? 1;
            var last =
                Whole("startInterval") >= 0 ? Whole("startInterval")
                : repeats == 1 ? all.Count - 1
                : every - 1;
            for (
                var made = 0;
                last >= 0 && last < all.Count && made != repeats;
                made++, last += Math.Min(every, all.Count)
            )
            {
                var covered = all.Take(last + 1).TakeLast(count > 0 ? count : all.Count);
                var due =
                    (all[last].End + HistoryMeter.Quarter - Duration.Epsilon).Floor(HistoryMeter.Quarter)
                    + Duration.FromMinutes(1);
                if (due <= now && now < due + Overdue)
                {
                    yield return ($"{sent.Id}/{index}/{all[last].End.ToUnixTimeSeconds()}", due, () =>
                        Report(sent, type, covered)
                    );
                }
            }
        }
    }

    private JsonObject Report(VtnEvent sent, string type, IEnumerable<EventInterval> intervals)
    {
        var measured = intervals
            .Select(interval => (interval, Value: Measure(type, interval)))
            .Where(each => each.Value is not null);
        var entries = measured.Select(each => new JsonObject
        {
            ["id"] = each.interval.Id,
            ["intervalPeriod"] = new JsonObject
            {
                ["start"] = Spelling.Time(each.interval.Start),
                ["duration"] = $"PT{(each.interval.End - each.interval.Start).TotalSeconds:0}S",
            },
            ["payloads"] = new JsonArray(
                new JsonObject { ["type"] = type, ["values"] = new JsonArray(Math.Round(each.Value!.Value, 3)) }
            ),
        });
        var descriptor = new JsonObject
        {
            ["objectType"] = "REPORT_PAYLOAD_DESCRIPTOR",
            ["payloadType"] = type,
            ["units"] = type == "DEMAND" ? "KW" : "KWH",
        };
        var report = new JsonObject
        {
            ["eventID"] = sent.Id,
            ["clientName"] = settings.Name,
            ["payloadDescriptors"] = new JsonArray(descriptor),
            ["resources"] = new JsonArray(
                new JsonObject { ["resourceName"] = settings.Name, ["intervals"] = new JsonArray([.. entries]) }
            ),
        };
        if (!settings.Is31)
        {
            report["programID"] = sent.ProgramId;
        }

        return report;
    }

    /// <summary>A quarter hour that the interval covers in part counts in part.</summary>
    private double? Measure(string type, EventInterval interval)
    {
        var rows = read(interval.Start.Floor(HistoryMeter.Quarter), interval.End)
            .Where(row => row[Figure.ImportKwh] is not null)
            .ToList();
        var kwh = rows.Sum(row =>
            row[Figure.ImportKwh]
            * (
                (Instant.Min(interval.End, row.Start + HistoryMeter.Quarter) - Instant.Max(interval.Start, row.Start))
                / HistoryMeter.Quarter
            )
        );
        return rows.Count == 0 ? null
            : type == "DEMAND" ? kwh / (interval.End - interval.Start).TotalHours
            : kwh;
    }
}
