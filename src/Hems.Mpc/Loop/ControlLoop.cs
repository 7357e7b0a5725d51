using Hems.Model.Control;
using Hems.Model.Series;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Mpc.Loop;

/// <summary>
/// The one control loop, which the service, the demo, the simulator and co-simulation only feed. It reads no clock and
/// does no I/O. In each cycle call <see cref="Observe"/>, <see cref="AsksForPlan"/> and <see cref="Decide"/>, and decide
/// once more when the plan has come.
/// </summary>
internal sealed class ControlLoop(Site site, Pilot pilot)
{
    private Readings? readings;
    private UsageSample? lastSample;
    private Occasion? plannedFor;
    private PlanInForce? awaitsSuccessorOf;
    private PlanInForce? replaced;
    private GridOrders decidedUnder;

    public Pilot Pilot => pilot;

    /// <summary>The last decision.</summary>
    public ControlCycle? Cycle { get; private set; }

    /// <summary>
    /// Set where the plan that was last asked for need not be made: the home is on this one's <see cref="Course"/>, so
    /// <see cref="PlanInForce.From"/> will do.
    /// </summary>
    public PlanInForce? PlanToKeep { get; private set; }

    /// <summary>A boost ends when the tank is hot. Whoever keeps the wishes asks this after each cycle.</summary>
    public static bool BoostIsDone(Site site, Wishes wishes, HomeState? state) =>
        state?.Time < wishes.BoostUntil && state.TankC >= site.HotWater?.BoostedC;

    /// <summary>The clock has jumped by this much while no time passed.</summary>
    public void Shift(Duration jump)
    {
        pilot.Shift(jump);
        plannedFor = null;
    }

    /// <returns>What there is to learn from a step that has just ended.</returns>
    public UsageSample? Observe(Readings now, LoopInputs inputs)
    {
        readings = now;
        pilot.Adopt(inputs.Model.Site);
        if (pilot.Observe(now, inputs.FollowedPlan) is not { } sample || !inputs.ClockIsSet)
        {
            return null;
        }

        lastSample = sample;
        // A holiday says nothing about the residents' habits.
        var allAreAway = site.HasHeating && site.Zones.All(zone => inputs.Wishes.IsAway(zone, now.Time));
        return allAreAway ? sample with { HouseholdKw = null, HotWaterDrawKw = null } : sample;
    }

    /// <summary>Says yes once for each <see cref="Occasion"/>.</summary>
    public bool AsksForPlan(LoopInputs inputs)
    {
        var before = plannedFor;
        plannedFor = pilot.State is { } state && inputs.ClockIsSet ? OccasionOf(state, inputs) : null;
        if (plannedFor is not { } occasion || occasion == before)
        {
            return false;
        }

        var isRoutine = before is { } last && last with { Step = occasion.Step } == occasion;
        var isOnCourse =
            isRoutine
            && Cycle?.Mode == ControlMode.Mpc
            && inputs.Plan is { Outdated: false, OnEstimates: false, Request: { } request } inForce
            && !ReferenceEquals(inForce, replaced)
            && Course.Holds(request, inForce.Plan, pilot.State!, lastSample);
        (PlanToKeep, replaced) = isOnCourse ? (inputs.Plan, replaced) : (null, inputs.Plan);
        awaitsSuccessorOf = isRoutine && !isOnCourse ? inputs.Plan : null;
        return true;
    }

    /// <summary>
    /// At a new step, the last command holds for one cycle while the plan is made. The old plan would otherwise switch
    /// devices for a moment. Wishes and signals never wait.
    /// </summary>
    public ControlCycle Decide(LoopInputs inputs)
    {
        var orders = GridOrders.At(inputs.Signals, readings!.Time);
        var waits =
            awaitsSuccessorOf is not null && ReferenceEquals(awaitsSuccessorOf, inputs.Plan) && orders == decidedUnder;
        awaitsSuccessorOf = null;
        if (waits && Cycle is not null)
        {
            return Cycle;
        }

        decidedUnder = orders;
        pilot.Adopt(inputs.Model.Site);
        var cycle = pilot.Decide(inputs.FollowedPlan, inputs.Wishes, inputs.Signals);
        var reason = Qualified(cycle.Reason, inputs);
        return Cycle = reason == cycle.Reason ? cycle : cycle with { Reason = reason };
    }

    private Occasion OccasionOf(HomeState state, LoopInputs inputs) =>
        new(
            state.Time.Floor(site.Control.Step),
            (state.TankC is null, state.BufferC is null, state.ColdStoreC is null, state.Socs.Entries.Length),
            site.Zones.Count == 1 ? 1 : readings!.Zones.Count(zone => zone.Value.RoomC is not null),
            state.Cools,
            site.Loads.Count == 0 ? "" : LoadsDigest(state),
            inputs.Signals.Count == 0 ? 0 : inputs.Signals.Count(signal => signal.End <= state.Time),
            (inputs.Wishes, inputs.Signals, inputs.Quotes, inputs.Edition)
        );

    /// <summary>Changes when a load comes, goes, is done, or shows its charge or a lower power.</summary>
    private string LoadsDigest(HomeState state) =>
        string.Concat(
            site.Loads.Select(load =>
                state.Loads[load.Key] is { Session: { End: null } } own
                    ? $"{own.IsFull} {own.Soc is null} {own.MostKw < 0.8 * load.MaxKw};"
                    : ";"
            )
        );

    /// <summary>Says what a plan rests on, when that is less than it should be.</summary>
    private Reason Qualified(Reason reason, LoopInputs inputs) =>
        reason switch
        {
            Reason.NoPlan when !inputs.ClockIsSet => Reason.ClockUnset,
            not Reason.Plan => reason,
            _ when inputs.Plan is { Outdated: true } => Reason.LastGoodPlan,
            _ when LacksRoom() => Reason.RoomEstimated,
            _ when inputs.Plan is { OnEstimates: true } => Reason.EstimatedForecast,
            _ => inputs.ForecastIsOld ? Reason.StoredForecast : reason,
        };

    private bool LacksRoom()
    {
        for (var i = 0; i < site.Zones.Count; i++)
        {
            if (readings!.Zones.TryGetValue(site.Zones[i].Name, out var zone) && zone.RoomC is null)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A change in any of these needs a new plan.</summary>
    /// <param name="Stores">Which of them have a reading.</param>
    /// <param name="EndedSignals">A plan would hold a limit until the next step, and all homes would return together.</param>
    private readonly record struct Occasion(
        Instant Step,
        (bool, bool, bool, int) Stores,
        int MeasuredZones,
        bool Cools,
        string Loads,
        int EndedSignals,
        (Wishes, IReadOnlyList<GridSignal>, IReadOnlyList<Quote>, int) Inputs
    );
}
