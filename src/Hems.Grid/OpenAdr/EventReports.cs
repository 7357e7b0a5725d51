using System.Text.Json;
using System.Text.Json.Nodes;
using Hems.Configuration;
using Hems.Files;
using Hems.Model;
using Hems.Model.Planning;
using Hems.Model.Series;
using Hems.Storage.History;
using NodaTime;

namespace Hems.Grid.OpenAdr;

/// <param name="Key">Tells it from all others.</param>
internal sealed record DueReport(VtnEvent Event, string Key, Func<JsonObject> Body);

/// <summary>
/// The reports that an event asks for, of the import that the main meter has counted or the plan expects.
/// </summary>
/// <param name="read">The history between two instants.</param>
/// <param name="plan">Forecasts wait while there is none.</param>
internal sealed class EventReports(
    VenSettings settings,
    Func<Instant, Instant, IEnumerable<HistoryRow>> read,
    Plan? plan
)
{
    /// <summary>An interval of which less is known is marked.</summary>
    private const double LeastCovered = 0.95;

    private static readonly Dictionary<string, double> PerKilo = new()
    {
        ["K"] = 1,
        [""] = 1000,
        ["M"] = 0.001,
    };

    /// <summary>What cannot be reported is noted on the event.</summary>
    public IEnumerable<DueReport> Due(VtnEvent sent, Instant now)
    {
        foreach (var (index, descriptor) in sent.ReportRequests.Index())
        {
            if (Understand(sent, descriptor) is not { } request)
            {
                continue;
            }

            var schedule = new ReportSchedule(sent.Timing, descriptor, request.IsForecast);
            if (schedule.IsNeverDue)
            {
                sent.Note("it asks for a report after an interval that never ends");
            }

            foreach (var turn in request.IsForecast && plan is null ? [] : schedule.Due(sent.FirstSeen, now))
            {
                var time = request.IsForecast ? turn.Due : sent.Timing[turn.Last].End;
                var key = $"{sent.Id}/{index}/{time.ToUnixTimeSeconds()}";
                yield return new DueReport(sent, key, () => Report(sent, request, turn));
            }
        }
    }

    private static Request? Understand(VtnEvent sent, JsonElement descriptor)
    {
        var type = VtnEvent.Text(descriptor, "payloadType") ?? "";
        var reading = VtnEvent.Text(descriptor, "readingType");
        var isPower = type is "DEMAND" or "READING";
        var unit = isPower ? "W" : "WH";
        var units = VtnEvent.Text(descriptor, "units") ?? $"K{unit}";
        var isForecast =
            type == "USAGE_FORECAST"
            || reading == "FORECAST"
            || VtnEvent.Text(descriptor, "historical") == bool.FalseString;
        var isKnownReading =
            reading is null or "DIRECT_READ" or "ESTIMATED" or "FORECAST" or "SUMMED"
            || (isPower && reading is "MEAN" or "AVERAGE" or "PEAK");
        if (type is not ("USAGE" or "USAGE_FORECAST" or "DEMAND" or "READING"))
        {
            sent.Note($"it asks for a report of {Typed.Quote(type)}, which Hems does not have");
        }
        else if (
            !units.EndsWith(unit, StringComparison.Ordinal)
            || !PerKilo.TryGetValue(units[..^unit.Length], out var factor)
        )
        {
            sent.Note($"it asks for {type} in {Typed.Quote(units)}, and Hems has it in K{unit}");
        }
        else if (!isKnownReading)
        {
            sent.Note($"it asks for {type} as {Typed.Quote(reading!)}, which Hems does not have");
        }
        else
        {
            return new Request(type, units, factor, isPower, reading == "PEAK", isForecast);
        }

        return null;
    }

    private static JsonObject Payload(string type, JsonNode value) =>
        new() { ["type"] = type, ["values"] = new JsonArray(value) };

    private JsonObject Report(VtnEvent sent, Request request, ReportTurn turn)
    {
        var entries = new List<JsonNode>();
        for (var index = turn.First; index <= turn.Last; index++)
        {
            if (sent.Timing[index] is var interval && interval.End > interval.Start)
            {
                entries.Add(Entry(request, interval));
            }
        }

        var descriptor = new JsonObject
        {
            ["objectType"] = "REPORT_PAYLOAD_DESCRIPTOR",
            ["payloadType"] = request.Type,
            ["readingType"] = request.ReadingType,
            ["units"] = request.Units,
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

    /// <summary>A quarter hour or a step that the interval covers in part counts in part.</summary>
    private JsonObject Entry(Request request, EventInterval interval)
    {
        var hours = (interval.End - interval.Start).TotalHours;
        var parts = (
            from part in request.IsForecast ? Planned() : Metered(interval)
            let within = (Instant.Min(interval.End, part.End) - Instant.Max(interval.Start, part.Start)).TotalHours
            where within > 0
            select (Hours: within, part.Kw, part.Known)
        ).ToList();
        var payloads = new List<JsonNode>();
        if (parts.Count > 0)
        {
            var kwh = parts.Sum(part => part.Kw * part.Hours);
            var value = request.IsPeak ? parts.Max(part => part.Kw) : kwh / (request.IsPower ? hours : 1);
            payloads.Add(Payload(request.Type, Math.Round(Math.Round(value, 3) * request.Factor, 6)));
        }

        if (parts.Sum(part => part.Hours * part.Known) < LeastCovered * hours)
        {
            payloads.Add(Payload("DATA_QUALITY", parts.Count == 0 ? "MISSING" : "BAD"));
        }

        return new JsonObject
        {
            ["id"] = interval.Id,
            ["intervalPeriod"] = new JsonObject
            {
                ["start"] = Spelling.Time(interval.Start),
                ["duration"] = $"PT{(interval.End - interval.Start).TotalSeconds:0}S",
            },
            ["payloads"] = new JsonArray([.. payloads]),
        };
    }

    private IEnumerable<Import> Planned() =>
        plan!.Steps.Select(step => new Import(step.Time, step.End, Math.Max(0, step.MeterKw), 1));

    private IEnumerable<Import> Metered(EventInterval interval) =>
        from row in read(interval.Start.Floor(HistoryMeter.Quarter), interval.End)
        where row[Figure.ImportKwh] is not null
        select new Import(
            row.Start,
            row.Start + HistoryMeter.Quarter,
            row[Figure.ImportKwh]!.Value / HistoryMeter.Quarter.TotalHours,
            row.Minutes / HistoryMeter.Quarter.TotalMinutes
        );

    /// <param name="Known">The share of its time for which the service ran.</param>
    private sealed record Import(Instant Start, Instant End, double Kw, double Known);

    /// <param name="Factor">From kW or kWh to its units.</param>
    private sealed record Request(string Type, string Units, double Factor, bool IsPower, bool IsPeak, bool IsForecast)
    {
        /// <summary>What the values are, whatever was asked for.</summary>
        public string ReadingType =>
            this switch
            {
                { IsForecast: true } => "FORECAST",
                { IsPeak: true } => "PEAK",
                { IsPower: true } => "MEAN",
                _ => "DIRECT_READ",
            };
    }
}
