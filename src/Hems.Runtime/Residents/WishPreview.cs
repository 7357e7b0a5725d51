using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Mpc.Planning;
using Hems.Runtime.State;
using NodaTime;

namespace Hems.Runtime.Residents;

/// <summary>
/// Tells what a wish would cost before it is made, by planning with and without it. It has a planner and a thread of
/// its own, works on one wish at a time, and keeps nothing between them but one plan.
/// </summary>
internal sealed class WishPreview(SiteState shared, ServiceClock clock)
{
    /// <summary>This many may come at once, and then one each <see cref="Pace"/>.</summary>
    public const int Burst = 12;

    public static readonly Duration Pace = Duration.FromSeconds(5);

    private readonly Lock gate = new();
    private bool isBusy;
    private Duration paidUntil = Duration.MinValue / 2;
    private (PlanRequest Request, Wishes Wishes, Plan Plan)? unchanged;

    /// <returns>Null while another is being worked out, and when too many have come.</returns>
    public Task<PlanDifference?>? TryStart(Wishes present, Wishes changed)
    {
        lock (gate)
        {
            var now = clock.Steady;
            if (isBusy || paidUntil > now + (Pace * (Burst - 1)))
            {
                return null;
            }

            isBusy = true;
            paidUntil = Duration.Max(paidUntil, now) + Pace;
        }

        return Task.Factory.StartNew(
            () => CompareAndFree(present, changed),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }

    private PlanDifference? CompareAndFree(Wishes present, Wishes changed)
    {
        try
        {
            return Compare(present, changed);
        }
        finally
        {
            lock (gate)
            {
                isBusy = false;
            }
        }
    }

    /// <returns>Null without a current plan to start from, and if either plan fails.</returns>
    private PlanDifference? Compare(Wishes present, Wishes changed)
    {
        if (shared.Plan is not { Outdated: false, PresentRequest: { } request } inForce)
        {
            return null;
        }

        var planner = new Planner();
        Plan PlanFor(Wishes wishes) => planner.Plan(request with { Wishes = wishes, Previous = inForce.Plan });
        var before =
            unchanged is { } kept && ReferenceEquals(kept.Request, request) && ReferenceEquals(kept.Wishes, present)
                ? kept.Plan
                : PlanFor(present);
        unchanged = (request, present, before);
        return before.Status == PlanStatus.Optimal && PlanFor(changed) is { Status: PlanStatus.Optimal } after
            ? PlanDifference.Of(request.Site, before.Steps, after.Steps)
            : null;
    }
}
