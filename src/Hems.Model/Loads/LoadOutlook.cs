using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Model.Loads;

/// <summary>What residents can expect of a load that is there and still has a need.</summary>
/// <param name="ReadyAt">When the need will be met. Null where that rests on the sun, or lies beyond the plan.</param>
internal sealed record LoadOutlook(Need Need, Instant? ReadyAt)
{
    private static readonly Duration Slice = Duration.FromMinutes(5);
    private static readonly Duration Farthest = Duration.FromDays(14);

    /// <summary>The start of the first planned step with power. Null without one.</summary>
    public Instant? StartsAt { get; init; }

    /// <summary>The deadline that residents have set cannot be met. <see cref="ReadyAt"/> then says what can.</summary>
    public bool IsLate =>
        Need is { IsPromised: true, IsUpperBound: false } && ReadyAt > Need.By + Duration.FromMinutes(1);

    /// <param name="plan">One that was made under these wishes. Without it, the answer goes by the limits alone.</param>
    /// <returns>Null for a car that is away, and for a load that is to take nothing.</returns>
    public static LoadOutlook? Of(
        Site site,
        ILoad load,
        (Instant Time, LoadState State) now,
        Wishes wishes,
        IReadOnlyList<GridSignal> signals,
        Plan? plan = null
    )
    {
        var isAway = load.ConnectedName is not null && now.State.Session is null;
        if (isAway || load.NeedAt(now.Time, now.State, wishes, site.Location.TimeZone) is not { } need)
        {
            return null;
        }

        var steps = plan?.Steps.Where(step => step.End > now.Time && step.KwOf(load) > 0).ToList() ?? [];
        var startsAt = steps.Count == 0 ? (Instant?)null : Instant.Max(now.Time, steps[0].Time);
        if (need.Haste == Haste.Surplus)
        {
            return new(need, null) { StartsAt = startsAt };
        }

        var earliest = EarliestEnd(site, load, need, signals);
        var planned = PlannedEnd(load, need, steps);
        var isOpen = planned is null && need.Haste == Haste.Planned && !(earliest > need.By);
        return new(need, isOpen ? null : Instant.Max(earliest, planned ?? earliest)) { StartsAt = startsAt };
    }

    /// <summary>At all the power that the connection and the operators' limits leave it alone.</summary>
    private static Instant EarliestEnd(Site site, ILoad load, Need need, IReadOnlyList<GridSignal> signals)
    {
        var ownKw = Math.Min(need.MaxKw, site.Grid.MaxImportKw is > 0 and var kw ? kw : need.MaxKw);
        var (time, leftKwh) = (need.From, need.Kwh);
        var limitsEnd = signals.Count == 0 ? time : Instant.Min(signals.Max(signal => signal.End), time + Farthest);
        for (; time < limitsEnd; time += Slice)
        {
            var orders = GridOrders.At(signals, time);
            var limitKw = GridOrders.Least(orders.SiteKw, load.IsControllable ? orders.ControllableKw : null);
            var nowKw = limitKw < load.MinKw ? 0 : Math.Min(ownKw, limitKw ?? ownKw);
            if (nowKw * Slice.TotalHours >= leftKwh)
            {
                return time + Duration.FromHours(leftKwh / nowKw);
            }

            leftKwh -= nowKw * Slice.TotalHours;
        }

        return time + Duration.FromHours(leftKwh / ownKw);
    }

    /// <summary>In its last step, a load may take all its power and be done before the step ends.</summary>
    private static Instant? PlannedEnd(ILoad load, Need need, List<Step> steps)
    {
        const double SlackKwh = 0.05;
        var leftKwh = need.Kwh;
        foreach (var step in steps)
        {
            var from = Instant.Max(step.Time, need.From);
            var kwh = step.KwOf(load) * (step.End - from).TotalHours;
            if (kwh >= leftKwh - SlackKwh)
            {
                var soonest = from + Duration.FromHours(leftKwh / need.MaxKw);
                var even = Instant.Min(
                    step.End,
                    from + Duration.FromHours(leftKwh / Math.Max(load.MinKw, step.KwOf(load)))
                );
                return even > need.By ? Instant.Max(need.By.Value, soonest) : even;
            }

            leftKwh -= kwh;
        }

        return null;
    }
}
