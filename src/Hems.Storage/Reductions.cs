using System.Globalization;
using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Storage.History;
using NodaTime;

namespace Hems.Storage;

/// <summary>A minute, or part of one, under one signal, with the mean powers that were measured.</summary>
internal sealed record Reduction(GridSignal Signal, Instant Start, Instant End)
{
    public double? GridKw { get; init; }

    public double? ControllableKw { get; init; }

    public double? HeatPumpKw { get; init; }

    public double? BatteryKw { get; init; }

    public double? CarsKw { get; init; }

    /// <summary>Why the heat pump was let run at some time in it, against the signal.</summary>
    public Reason? Overruled { get; init; }
}

/// <summary>Sums the cycles under each block and limit into minutes.</summary>
internal sealed class ReductionMeter(Site site)
{
    private static readonly Duration Minute = Duration.FromMinutes(1);

    private readonly Dictionary<string, Reduction> open = [];
    private Instant? before;

    /// <returns>The minutes that are complete.</returns>
    /// <param name="overruled">Why the heat pump has not kept to them since the last readings, if it has not.</param>
    public List<Reduction> Add(Readings readings, IReadOnlyList<GridSignal> signals, Reason? overruled)
    {
        var (now, from) = (readings.Time, before);
        before = now;
        foreach (var signal in from <= now && now - from <= Minute * 5 ? signals : [])
        {
            var (start, end) = (Instant.Max(from!.Value, signal.Start), Instant.Min(now, signal.End));
            if (start < end && signal.Kind is SignalKind.Block or SignalKind.ImportLimit or SignalKind.ExportLimit)
            {
                var key = $"{signal.Start} {signal.Id}";
                var sum = open.GetValueOrDefault(key) ?? new Reduction(signal, start, start);
                double? Mean(double? so, double? kw) =>
                    so + ((kw - so) * ((end - start) / (end - sum.Start))) ?? kw ?? so;
                open[key] = new Reduction(signal, sum.Start, end)
                {
                    GridKw = Mean(sum.GridKw, readings.SiteImportKw(site)),
                    ControllableKw = Mean(sum.ControllableKw, ControllableKw(readings)),
                    HeatPumpKw = Mean(sum.HeatPumpKw, readings.HeatPumpKw),
                    BatteryKw = Mean(sum.BatteryKw, readings.BatteryKw),
                    CarsKw = Mean(sum.CarsKw, CarsKw(readings)),
                    Overruled = signal.Kind == SignalKind.ExportLimit ? null : sum.Overruled ?? overruled,
                };
            }
        }

        return Close(sum => sum.End < now || sum.End > now || sum.Start < now.Floor(Minute));
    }

    public List<Reduction> Close(Func<Reduction, bool> over) =>
        [.. open.Where(sum => over(sum.Value)).ToList().Where(sum => open.Remove(sum.Key)).Select(sum => sum.Value)];

    private double? CarsKw(Readings readings) => readings.MeasuredKw(site.Loads.Where(load => load.IsControllable));

    /// <summary>Without a meter on the heat pump, it is what the other controllable devices are measured to draw.</summary>
    private double? ControllableKw(Readings readings)
    {
        var measuresOthers =
            readings.BatteryKw is not null
            || CarsKw(readings) is not null
            || site.OtherLoads.Any(load => load.Controllable && readings.OtherLoadsKw.ContainsKey(load.Name));
        return (measuresOthers ? readings with { HeatPumpKw = readings.HeatPumpKw ?? 0 } : readings).ControllableDrawKw(
            site
        );
    }
}

/// <summary>The proof that § 14a asks the owner to keep for two years.</summary>
internal static class ReductionTable
{
    private const int MostDeletedAtOnce = 2000;

    private static readonly Duration KeptFor = Duration.FromDays(800);

    private static readonly string[] Columns =
        "start,end,id,kind,scope,limit_kw,grid_kw,controllable_kw,heat_pump_kw,battery_kw,overruled,cars_kw".Split(',');

    public static void Add(this Database database, Reduction minute) =>
        database.Run(
            "INSERT INTO reductions VALUES ($0, $1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)",
            minute.Start.ToUnixTimeSeconds(),
            minute.End.ToUnixTimeSeconds(),
            minute.Signal.Id,
            Spelling.Word(minute.Signal.Kind),
            minute.Signal.Kind == SignalKind.ImportLimit ? Spelling.Word(minute.Signal.Scope) : null,
            minute.Signal.LimitKw,
            minute.GridKw,
            minute.ControllableKw,
            minute.HeatPumpKw,
            minute.BatteryKw,
            minute.Overruled is { } reason ? Spelling.Word(reason) : null,
            minute.CarsKw
        );

    /// <summary>
    /// Only once the history has 800 days after them, so that a wrong clock deletes no proof. The
    /// statement's rows go with them.
    /// </summary>
    public static void ForgetOldReductions(this Database database) =>
        database.Run(
            """
            DELETE FROM reductions WHERE rowid IN (SELECT rowid FROM reductions WHERE end <
                (SELECT start FROM history WHERE start % 3600 = 0 ORDER BY start DESC LIMIT 1 OFFSET $0) LIMIT $1);
            DELETE FROM signal_times WHERE start <
                (SELECT start FROM history WHERE start % 3600 = 0 ORDER BY start DESC LIMIT 1 OFFSET $0)
            """,
            (long)KeptFor.TotalHours,
            MostDeletedAtOnce
        );

    public static string Cell(object? value) =>
        value switch
        {
            long seconds => Spelling.Time(Instant.FromUnixTimeSeconds(seconds)),
            double kw => (Math.Round(kw, 3) + 0.0).ToString(CultureInfo.InvariantCulture),

            // An operator's id must not become a spreadsheet's formula.
            string text =>
                $"\"{(text is [var first, ..] && !char.IsLetterOrDigit(first) ? "'" : "")}{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
            _ => "",
        };

    public static string ReductionsCsv(this Database database, Instant from, Instant to)
    {
        var rows = database.Run(
            "SELECT * FROM reductions WHERE start >= $0 AND start < $1 ORDER BY start, id",
            from.ToUnixTimeSeconds(),
            to.ToUnixTimeSeconds()
        );

        // A store that no service has migrated yet lacks the last columns. The cars' is there only if one was measured.
        var columns = rows.Exists(row => row.ElementAtOrDefault(Columns.Length - 1) is not null)
            ? Columns
            : Columns[..^1];
        string Line(object?[] row) => string.Join(',', columns.Select((_, i) => Cell(row.ElementAtOrDefault(i))));
        return $"{string.Join(',', columns)}\n{string.Concat(rows.Select(row => $"{Line(row)}\n"))}";
    }
}
