using Hems.Model.Control;
using Hems.Model.Series;
using Hems.Storage;
using Hems.Storage.History;
using NodaTime;

namespace Hems.Runtime.Operators;

/// <summary>
/// Sums the time under signals. At each moment the import counts for one signal at most, and so does the feed-in.
/// </summary>
internal sealed class StatementMeter
{
    /// <summary>A reading says nothing of a longer time before it.</summary>
    private static readonly Duration LongestCycle = Duration.FromMinutes(5);

    private static readonly Duration Second = Duration.FromSeconds(1);

    /// <summary>Of signals that overlap, the first kind here counts.</summary>
    private static readonly SignalKind[] Ranking =
    [
        SignalKind.Block,
        SignalKind.ImportLimit,
        SignalKind.Release,
        SignalKind.Force,
        SignalKind.ExportLimit,
    ];

    private readonly Baselines baselines;
    private List<SignalTime> open = [];
    private List<Baseline> inForce;
    private IReadOnlyList<GridSignal>? followed;
    private Instant counted;
    private bool hasStarted;

    /// <param name="recalled">The stored signals. Their time while the service was down counts as unmeasured.</param>
    /// <param name="lastCounted">Where the stored rows end.</param>
    public StatementMeter(Baselines baselines, IReadOnlyList<GridSignal> recalled, Instant? lastCounted)
    {
        this.baselines = baselines;
        inForce = WithBaselines(recalled);
        counted = lastCounted ?? Instant.MinValue;
    }

    /// <summary>Counts the time since the last call for the signals that were known then.</summary>
    /// <param name="gridKw">Null if it is not measured.</param>
    /// <returns>The rows that are complete.</returns>
    public List<SignalTime> Add(Instant time, double? gridKw, IReadOnlyList<GridSignal> signals)
    {
        var (now, complete) = (time.Floor(Second), new List<SignalTime>());
        var measuredKw = hasStarted && now - counted <= LongestCycle ? gridKw : null;
        var from = inForce.Count == 0 ? now : Instant.Max(counted, inForce.Min(each => each.Signal.Start));
        var until = inForce.Count == 0 ? now : Instant.Min(now, inForce.Max(each => each.Signal.End));
        while (from < until)
        {
            var to = NextChange(from, until);
            List<SignalTime> slices =
            [
                .. Slice(from, to, measuredKw, feedIn: false),
                .. Slice(from, to, -measuredKw, feedIn: true),
            ];
            if (slices.Count == open.Count && open.Zip(slices).All(pair => pair.First.GoesOnWith(pair.Second)))
            {
                open = [.. open.Zip(slices, (sum, slice) => sum.With(slice))];
            }
            else
            {
                complete.AddRange(Close());
                open = slices;
            }

            complete.AddRange(to == to.Floor(HistoryMeter.Quarter) ? Close() : []);
            from = to;
        }

        counted = now;
        hasStarted = true;
        if (!ReferenceEquals(signals, followed))
        {
            inForce = WithBaselines(followed = signals);
        }

        // A signal's last row is written at once. Both sides' rows end together, so that a crash leaves one gap.
        var isOver = open.Exists(row =>
            row.End != now || !signals.Any(signal => signal.Id == row.Id && signal.End > now)
        );
        complete.AddRange(isOver ? Close() : []);
        return complete;
    }

    /// <summary>The clock has jumped, and no time has passed.</summary>
    public void Skip(Instant now) => counted = now.Floor(Second);

    public List<SignalTime> Close()
    {
        var rows = open;
        open = [];
        return rows;
    }

    private static IEnumerable<(double Seconds, double Kw)> Steps(StoredPlan plan, Instant from, Instant to) =>
        plan
            .GridKw.Select(
                (kw, i) =>
                    (
                        Seconds: (double)(
                            Math.Min(plan.Times[i + 1], to.ToUnixTimeSeconds())
                            - Math.Max(plan.Times[i], from.ToUnixTimeSeconds())
                        ),
                        Kw: kw
                    )
            )
            .Where(step => step.Seconds > 0);

    /// <summary>In whole seconds. A recalled signal does not count from before it was known.</summary>
    private List<Baseline> WithBaselines(IReadOnlyList<GridSignal> signals) =>
        [
            .. from signal in signals
            let baseline = baselines.Of(signal) ?? new Baseline(signal, signal.Start, signal.End, null)
            let start = hasStarted ? signal.Start : Instant.Max(signal.Start, baseline.Known)
            select baseline with
            {
                Signal = signal with { Start = start.Floor(Second), End = signal.End.Floor(Second) },
            },
        ];

    private Instant NextChange(Instant from, Instant until) =>
        inForce
            .SelectMany(each => new[] { each.Signal.Start, each.Signal.End })
            .Append(from.Floor(HistoryMeter.Quarter) + HistoryMeter.Quarter)
            .Append(until)
            .Where(time => time > from)
            .Min();

    /// <param name="kw">Positive in the direction that is counted.</param>
    private SignalTime[] Slice(Instant from, Instant to, double? kw, bool feedIn)
    {
        var covering = inForce.FindAll(each =>
            each.Signal.Covers(from) && each.Signal.Kind == SignalKind.ExportLimit == feedIn
        );
        if (covering.Count == 0)
        {
            return [];
        }

        var counts = covering.MinBy(each =>
            (Array.IndexOf(Ranking, each.Signal.Kind), each.Signal.LimitKw ?? 0, each.Known)
        )!;
        var row = new SignalTime(counts.Signal.Kind, counts.Signal.Id, from, to);
        if (kw is not { } measuredKw)
        {
            return [row];
        }

        // The oldest plan knows the fewest of them. One from after the counted signal came would not be without it.
        var plan = covering
            .Where(each => each.Known <= counts.Known)
            .OrderBy(each => each.Known)
            .Select(each => each.Plan)
            .Where(each => Baselines.Covers(each, from))
            .MinBy(each => each!.Frozen);
        List<(double Seconds, double Kw)> steps = plan is null ? [] : [.. Steps(plan, from, to)];
        static double Kwh(double kw, double seconds) => Math.Max(0, kw) * seconds / NodaConstants.SecondsPerHour;
        return
        [
            row with
            {
                Frozen = plan is null ? null : Instant.FromUnixTimeSeconds(plan.Frozen),
                MeasuredSeconds = (to - from).TotalSeconds,
                MeasuredKwh = Kwh(measuredKw, (to - from).TotalSeconds),
                ComparedSeconds = steps.Sum(step => step.Seconds),
                ComparedKwh = Kwh(measuredKw, steps.Sum(step => step.Seconds)),
                PlannedKwh = steps.Sum(step => Kwh(feedIn ? -step.Kw : step.Kw, step.Seconds)),
            },
        ];
    }
}
