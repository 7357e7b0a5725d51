using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Loads;
using Hems.Mpc.Allocation;
using Hems.Mpc.Dispatch;
using Hems.Mpc.Loads;
using Hems.Mpc.Safety;
using NodaTime;

namespace Hems.Mpc.Control;

/// <summary>
/// One car between plans. It follows the plan and the real surplus, with what the heating leaves, in the powers that a
/// charger can give.
/// </summary>
internal sealed class CarControl(Car car) : IAssetControl
{
    private const string TakesNothing =
        "the car takes no power although it is below its target. Check its own limit and timer, and the charger";

    private const string TakesTooMuch =
        "the car takes more than it is offered. Check that nothing else controls the charger, and min_kw and max_kw";

    /// <summary>A car that is new to Hems is offered all until it has taken this, which shows how fast it charges.</summary>
    private const double ProbeKwh = 0.5;

    private const double RestartShare = 0.9;

    /// <summary>After each stop. Phases change only in it, since a switch under load can harm the car's charger.</summary>
    private static readonly Duration Pause = Duration.FromMinutes(1);

    /// <summary>An offer rises no sooner after its last change, so that the meters have shown what that did.</summary>
    private static readonly Duration Settling = Duration.FromSeconds(30);

    /// <summary>A cloud, or a gap between two, starts and stops nothing unless it lasts this long.</summary>
    private static readonly Duration Patience = Duration.FromMinutes(3);

    /// <summary>A run on one phase lasts this long before it gives way to three, unless it is urgent and no limit began it.</summary>
    private static readonly Duration LeastRun = Duration.FromMinutes(10);

    /// <summary>A car that stays asleep below its target is woken this often.</summary>
    private static readonly Duration WakeAgain = Duration.FromHours(1);

    private double offeredKw;
    private double decidedKw;
    private bool misfits;
    private Duration sinceSwitched = Pause;
    private Duration sinceChanged;
    private Duration misfit;
    private Duration idle;
    private Duration excess;
    private Duration unplanned;
    private Duration plugUnknown;
    private bool wasCut;
    private bool wasWoken;
    private bool isStuck;
    private Demand demand;

    public IEnumerable<Finding> Findings() =>
        isStuck || excess >= Patience
            ? [new(FindingKind.Charger, car.Name, isStuck ? TakesNothing : TakesTooMuch)]
            : [];

    public ControlCycle Want(ControlCycle cycle, CycleContext context)
    {
        var state = context.Loads[car.Name] ?? default;
        Count(context);
        isStuck =
            state is { IsFull: true, Soc: not null }
            && context.NeedOf(car, state with { IsFull = false }) is { IsPromised: true, Kwh: > 2 };
        var wakes = idle >= (wasWoken ? WakeAgain : Patience) && (!wasWoken || isStuck);
        demand = state.Session is null ? WithoutCar(context) : Wanted(state, cycle.Command, context);
        demand = wakes ? default : demand;
        return With(cycle, Fitted(car.MaxKw));
    }

    public PowerRequest Request(Command wanted, CycleContext context) =>
        new(demand.Kw == 0 ? Priority.PlannedCar : demand.Priority, wanted.AssetsKw[car.Name] ?? 0);

    public (ControlCycle Cycle, double TakenKw) Take(ControlCycle cycle, Grant grant, CycleContext context)
    {
        var ceilingKw = grant.Ceilings.Min(each => Usable(each.Limit, each.Kw, context));
        var leftKw = ceilingKw is { } limitKw ? PowerBalance.RoundedDown(limitKw + 1e-9) : car.MaxKw;
        var kw = Fitted(leftKw);

        // Another car would otherwise be started for the minute of this one's pause.
        var pauses = kw == 0 && leftKw >= car.MinKw && (offeredKw > 0 || sinceSwitched < Pause);
        var keptKw = pauses && !demand.FollowsSun ? Math.Min(demand.Kw, leftKw) : kw;
        wasCut = offeredKw > 0 && kw == 0 ? cycle.Command.AssetsKw[car.Name] > 0 : wasCut;
        return (With(cycle, kw), Math.Max(keptKw, context.Readings.KwOf(car) ?? 0));
    }

    public ControlCycle Finish(ControlCycle cycle, CycleContext context)
    {
        decidedKw = cycle.Command.AssetsKw[car.Name] ?? 0;
        return cycle;
    }

    private ControlCycle With(ControlCycle cycle, double kw) => cycle with { Command = cycle.Command.With(car, kw) };

    /// <returns>Null if the limit does not bind it.</returns>
    private double? Usable(Priority limit, double kw, CycleContext context) =>
        limit switch
        {
            Priority.Peak when demand.IsUrgent => null,

            // What it takes beyond its offer is the household's at the connection, but an operator counts it too.
            // At first that may only be an old reading.
            Priority.Operator => kw - (excess > MeterLag.Longest ? ExcessKw(context) : 0),

            // A car may take a little more than it is offered, so one that was just stopped waits for some room.
            _ => offeredKw == 0 && wasCut && sinceSwitched < LeastRun ? RestartShare * kw : kw,
        };

    private double ExcessKw(CycleContext context) => Math.Max(0, context.Metered.KwOf(car) - offeredKw ?? 0);

    /// <summary>A cycle may be decided twice, so a decision counts only once time has passed under it.</summary>
    private void Count(CycleContext context)
    {
        var elapsed = context.Elapsed;
        unplanned = context.Plan is null ? unplanned + elapsed : Duration.Zero;
        plugUnknown = context.Readings.Connected[car.Name] is null ? plugUnknown + elapsed : Duration.Zero;
        if (elapsed == Duration.Zero)
        {
            return;
        }

        var hasSwitched = (decidedKw > 0) != (offeredKw > 0);
        var isIdle = context.Metered.KwOf(car) < CarWatch.IdleKw && context.Loads[car.Name]?.Session is not null;
        wasWoken = isIdle && (wasWoken || (hasSwitched && idle >= Patience));
        sinceChanged = decidedKw == offeredKw ? sinceChanged + elapsed : elapsed;
        offeredKw = decidedKw;
        sinceSwitched = hasSwitched ? elapsed : sinceSwitched + elapsed;
        misfit = misfits && !hasSwitched ? misfit + elapsed : Duration.Zero;
        idle = isIdle && offeredKw > 0 ? idle + elapsed : Duration.Zero;
        excess = ExcessKw(context) > CarWatch.IdleKw + (0.1 * offeredKw) ? excess + elapsed : Duration.Zero;
    }

    /// <summary>A car may have come while the plug's reading is missing. It gets the least power, so as not to stay empty.</summary>
    private Demand WithoutCar(CycleContext context) =>
        plugUnknown >= Patience && context.Wishes.Cars[car.Name]?.Mode is not (CarMode.Off or CarMode.Solar)
            ? new(car.RangeKw(car.PhasesAt(car.MaxKw)).Least, Priority.FullCar)
            : default;

    private Demand Wanted(LoadState state, Command command, CycleContext context)
    {
        if (context.NeedOf(car, state) is not { } need)
        {
            // A full car keeps an offer, so that it can warm its cabin, or wake by itself.
            var keepsOffer =
                state.IsFull && context.NeedOf(car, state with { IsFull = false }) is { Haste: not Haste.Surplus };
            var sunKw =
                state.IsFull && context.Wishes.Cars[car.Name]?.Mode == CarMode.Solar ? SurplusKw(command, context) : 0;
            return keepsOffer
                ? new(car.RangeKw(car.PhasesAt(offeredKw)).Least, Priority.FullCar)
                : new(sunKw, Priority.FullCar, FollowsSun: sunKw > 0);
        }

        var plannedKw = context.Step?.KwOf(car) ?? 0;
        var priority = plannedKw > 0 ? Priority.PlannedCar : Priority.OtherCar;
        var surplusKw = SurplusKw(command, context);
        if (need.Haste == Haste.Surplus)
        {
            return new(context.FreeKw is null ? plannedKw : surplusKw, priority, FollowsSun: true);
        }

        var probes = state is { MostKw: null, Session.Kwh: < ProbeKwh } && !wasWoken;
        if (context.IsUrgent(need) || unplanned >= Pause || context.IsPaused)
        {
            return new(car.MaxKw, priority, IsUrgent: true);
        }

        if (context.Step is not { } step)
        {
            return new(offeredKw, priority);
        }

        var buys = step.MeterKw > PlannedCommand.NoFlowKw || step.BatteryKw < -PlannedCommand.NoFlowKw;
        if (probes || (plannedKw > 0 && (buys || context.FreeKw is null)))
        {
            var kw = Math.Max(Math.Max(plannedKw, surplusKw), car.MinKw);
            return new(probes || kw > need.MaxKw - CarWatch.IdleKw ? car.MaxKw : kw, priority);
        }

        return new(plannedKw > 0 || SunPays(context) ? surplusKw : 0, priority, FollowsSun: true);
    }

    /// <summary>Selling the surplus earns no more than the dearest planned charging costs.</summary>
    private bool SunPays(CycleContext context)
    {
        var (plan, step) = (context.Plan!, context.Step!);
        return Enumerable
                .Range(context.Index, plan.Steps.Count - context.Index)
                .Where(k => plan.Steps[k].KwOf(car) > 0)
                .Select(k =>
                    plan.Steps[k].MeterKw > PlannedCommand.NoFlowKw
                        ? plan.Steps[k].ImportPrice
                        : plan.Steps[k].ExportPrice
                )
                .DefaultIfEmpty(step.ImportPrice)
                .Max() >= step.ExportPrice;
    }

    /// <summary>What the heating, the batteries' planned charge and the other cars leave of the sun.</summary>
    private double SurplusKw(Command command, CycleContext context)
    {
        var othersKw = context
            .Site.Cars.Where(other => other != car && context.Loads[other.Name]?.IsFull == false)
            .Sum(other => command.AssetsKw[other.Name] ?? context.Step?.KwOf(other) ?? 0);
        return Math.Max(0, context.FreeKw - context.Balance.HeatingKw - context.PlannedChargeKw - othersKw ?? 0);
    }

    /// <summary>The nearest power that the charger can give just now.</summary>
    private double Fitted(double ceilingKw)
    {
        var wantedKw = Math.Min(Math.Min(ceilingKw, car.MaxKw), Math.Round(demand.Kw, 2));
        var mayWait = demand.FollowsSun && misfit < Patience;
        var (leastKw, mostKw) = car.RangeKw(car.PhasesAt(offeredKw > 0 ? offeredKw : wantedKw));
        if (offeredKw == 0)
        {
            misfits = wantedKw >= leastKw;
            return misfits && !mayWait && sinceSwitched >= Pause ? Math.Min(wantedKw, mostKw) : 0;
        }

        var needsThree = car.PhasesAt(wantedKw) > car.PhasesAt(offeredKw);
        misfits = needsThree || wantedKw < leastKw;
        var staysOnOne = needsThree && sinceSwitched < LeastRun && (wasCut || !demand.IsUrgent);
        var staysOnThree = !needsThree && !demand.FollowsSun && wantedKw > leastKw / 2;
        var stops = ceilingKw < leastKw || (misfits && !mayWait && !staysOnOne && !staysOnThree);
        return stops ? 0 : Math.Clamp(wantedKw, leastKw, sinceChanged < Settling ? offeredKw : mostKw);
    }

    /// <param name="FollowsSun">The power is a measured surplus, which comes and goes.</param>
    /// <param name="IsUrgent">It is worth a new peak.</param>
    private readonly record struct Demand(double Kw, Priority Priority, bool FollowsSun = false, bool IsUrgent = false);
}
