using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Storage;
using NodaTime;

namespace Hems.Runtime.Operators;

/// <summary>A signal, and the plan that was in force when it first became known.</summary>
/// <param name="Plan">Null if none was being followed.</param>
internal sealed record Baseline(GridSignal Signal, Instant Known, Instant KeptUntil, StoredPlan? Plan);

/// <summary>
/// Freezes the plan for each signal before the planner hears of it. A signal that changes or continues another keeps
/// that one's plan, since all later plans already expect it, and the catching up after it.
/// </summary>
internal sealed class Baselines
{
    private const string Name = "baselines";
    private const int MostKept = 400;

    /// <summary>A signal that follows another within this continues it.</summary>
    private static readonly Duration Pause = Duration.FromMinutes(15);

    private volatile Baseline[] all;
    private (WeakReference<Plan> Plan, StoredPlan Frozen)? last;

    /// <summary>They reach the disk in the same write as their signals.</summary>
    public Baselines(Store store)
    {
        var stored = store.Find<StoredBaselines>(Name);
        all = stored is null ? [] : [.. stored.Signals.Select(each => Recall(each, stored.Plans))];
        store.Track(Name, () => all.Length == 0 ? null : ToStore(all));
    }

    public static bool Covers(StoredPlan? plan, Instant time) =>
        plan is not null && plan.Times[0] <= time.ToUnixTimeSeconds() && time.ToUnixTimeSeconds() < plan.Times[^1];

    public Baseline? Of(GridSignal signal) => Array.Find(all, each => each.Signal.Id == signal.Id);

    /// <summary>For the intake alone.</summary>
    /// <param name="plan">The one that was followed before the signal was taken, or null.</param>
    public void Freeze(GridSignal signal, Plan? plan, Instant now)
    {
        var kept = Array.FindAll(all, each => now < each.KeptUntil);
        var earlier = kept.Where(each => Continues(signal, each, now)).MinBy(each => each.Known);

        // No two are known at the same time, so that their order is never in doubt.
        var next = kept.Select(each => each.Known + Duration.FromMilliseconds(1)).Where(time => time < now + Pause);
        var known = earlier?.Signal.Id == signal.Id ? earlier.Known : next.Append(now).Max();
        var baseline = new Baseline(
            signal,
            known,
            signal.End + Pause,
            earlier is null ? Frozen(plan, now) : earlier.Plan
        );
        all =
        [
            .. kept.Where(each => each.Signal.Id != signal.Id).OrderByDescending(each => each.KeptUntil).Take(MostKept),
            baseline,
        ];
    }

    /// <summary>For the intake alone.</summary>
    public void Cancel(string id, Instant now) =>
        all = Array.ConvertAll(
            all,
            each => each.Signal.Id == id ? each with { KeptUntil = Instant.Min(each.KeptUntil, now + Pause) } : each
        );

    private static bool Continues(GridSignal signal, Baseline earlier, Instant now)
    {
        var old = earlier.Signal;
        var gap = Instant.Max(old.Start, signal.Start) - Instant.Min(old.End, signal.End);
        var isSame = old.Id == signal.Id;
        if (
            gap <= Pause
            && (isSame || (old.Kind, old.Scope, old.LimitKw) == (signal.Kind, signal.Scope, signal.LimitKw))
        )
        {
            return true;
        }

        // For new terms or a new time, the present plan will do if the older one does not reach so far.
        var changes = isSame ? old.End > now : gap < Duration.Zero && old.Kind == signal.Kind;
        return changes && Covers(earlier.Plan, Instant.Max(now, signal.Start));
    }

    private static Baseline Recall(StoredBaseline stored, StoredPlan[] plans) =>
        new(
            new GridSignal(
                stored.Id,
                stored.Kind,
                Instant.FromUnixTimeSeconds(stored.Start),
                Instant.FromUnixTimeSeconds(stored.End)
            )
            {
                Scope = stored.Scope,
                LimitKw = stored.LimitKw,
            },
            Instant.FromUnixTimeMilliseconds(stored.KnownMs),
            Instant.FromUnixTimeSeconds(stored.KeptUntil),
            plans.ElementAtOrDefault(stored.Plan ?? -1)
        );

    private static StoredBaselines ToStore(Baseline[] baselines)
    {
        StoredPlan[] plans = [.. baselines.Select(each => each.Plan).OfType<StoredPlan>().Distinct()];
        return new(
            plans,
            Array.ConvertAll(
                baselines,
                each => new StoredBaseline(
                    each.Signal.Id,
                    each.Signal.Kind,
                    each.Signal.Scope,
                    each.Signal.LimitKw,
                    each.Signal.Start.ToUnixTimeSeconds(),
                    each.Signal.End.ToUnixTimeSeconds(),
                    each.Known.ToUnixTimeMilliseconds(),
                    each.KeptUntil.ToUnixTimeSeconds(),
                    each.Plan is null ? null : Array.IndexOf(plans, each.Plan)
                )
            )
        );
    }

    /// <summary>Signals that come under the same plan share it.</summary>
    private StoredPlan? Frozen(Plan? plan, Instant now)
    {
        if (plan is not { Steps: [.., var final] })
        {
            return null;
        }

        if (last is not { } known || !known.Plan.TryGetTarget(out var before) || !ReferenceEquals(before, plan))
        {
            long[] times =
            [
                .. plan.Steps.Select(step => step.Time).Append(final.End).Select(time => time.ToUnixTimeSeconds()),
            ];
            last = (
                new(plan),
                new StoredPlan(
                    now.ToUnixTimeSeconds(),
                    times,
                    [.. plan.Steps.Select(step => Math.Round(step.GridKw, 3))]
                )
            );
        }

        return last!.Value.Frozen;
    }
}
