using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Mpc.Allocation;
using Hems.Mpc.Dispatch;
using Hems.Mpc.Safety;
using NodaTime;

namespace Hems.Mpc.Limits;

/// <summary>Turns the operators' signals into limits, from readings alone, and watches whether they are kept.</summary>
internal sealed class OperatorGuard(Site site, int seed)
{
    private const double LoadToleranceKw = 0.3;

    /// <summary>A load that gets the signal by another way has turned down after this.</summary>
    private static readonly Duration LoadResponse = Duration.FromSeconds(30);

    private readonly GentleReturn gentle = new(site, seed);
    private readonly BlockWatch block = new();
    private OtherLoad? excessive;
    private Duration excessTime;
    private Instant? returned;

    /// <summary>Why the heat pump does not keep to the block or limit in force. Null while it does.</summary>
    public Reason? Overruled { get; private set; }

    public static IEnumerable<PowerLimit> Limits(CycleContext context)
    {
        if (context.Orders is { ControllableKw: null, SiteKw: null })
        {
            return [];
        }

        var balance = context.Balance;
        double LeftKw(double ownKw) => AllowedKw(context.Orders, ownKw)!.Value - balance.ControllableOthersKw;
        var helpedKw = balance.SpareKw + balance.DischargeKw;
        return
        [
            new(Priority.Operator, LeftKw(balance.SpareKw))
            {
                HelpKw = LeftKw(helpedKw) - LeftKw(balance.SpareKw),
                LastHelped = Priority.HeatPump,
            },

            // Neither PV nor a battery reaches a heat pump on its own meter.
            new(Priority.Operator, LeftKw(Math.Min(0, helpedKw))) { Meters = Meters.Heating },
        ];
    }

    /// <summary>The gentle return is a limit of our own, so a cold room does not wait for it.</summary>
    public GridOrders Orders(IReadOnlyList<GridSignal> signals, Instant now, bool roomIsCold)
    {
        var orders = GridOrders.At(signals, now);
        returned = null;
        return roomIsCold ? orders : gentle.Linger(orders, signals, now, out returned);
    }

    /// <summary>Gives a finished command the reason that the signals call for.</summary>
    /// <param name="isBreak">The heat pump runs for a while, although the limit leaves it nothing to run on.</param>
    public ControlCycle Review(ControlCycle cycle, CycleContext context, IReadOnlyList<GridSignal> signals, bool isBreak)
    {
        var orders = GridOrders.At(signals, context.Readings.Time);
        Overruled = orders switch
        {
            { BlockedUntil: null, LimitedUntil: null } => null,
            _ when context.Protects => Reason.FrostProtection,
            _ => isBreak ? Reason.LimitBreak : null,
        };
        WatchLoads(orders, context.Balance, context.Elapsed);
        var stops = cycle.Command.HeatPump.SgReady == SgReady.Blocked && site.HeatPump.Limiting != Limiting.Contact;
        block.Observe(context.Elapsed, stops, context.Readings.HeatPumpKw);
        return orders switch
        {
            _ when context.Protects => cycle,
            { BlockedUntil: { } end } => cycle with { Reason = Reason.OperatorBlock, Until = end },
            { LimitedUntil: { } end } when !isBreak => cycle with { Reason = Reason.OperatorLimit, Until = end },
            _ when cycle.Reason == Reason.ConnectionLimit => cycle,
            _ when Overruled is { } why => cycle with { Reason = why, Until = null },
            _ when returned is not null && !isBreak => cycle with { Reason = Reason.GentleReturn, Until = returned },
            _ => cycle,
        };
    }

    public IEnumerable<Finding> Findings()
    {
        if (Overruled is { } why)
        {
            yield return new(FindingKind.SignalOverruled, "grid operator", Describe(why));
        }

        if (block.Finding is { } notKept)
        {
            yield return notKept;
        }

        if (excessive is { } load && excessTime >= LoadResponse)
        {
            yield return new(
                FindingKind.LoadOverLimit,
                load.Name,
                "it takes more than the grid operator's limit allows, and Hems cannot steer it. Wire the operator's "
                    + "signal to it too, or turn it down"
            );
        }
    }

    /// <summary>For the operator and the installer.</summary>
    public static string Describe(Reason overruled) =>
        overruled == Reason.FrostProtection
            ? "the heat pump is neither blocked nor limited for now, since a room has come down to control.protect_c"
            : "the limit leaves the heat pump nothing to run on, and has stopped it for as long as blocks may. It runs "
                + "for now, since the home needs heat";

    /// <param name="ownKw">The home's own power beyond the household's load.</param>
    private static double? AllowedKw(GridOrders orders, double ownKw) =>
        GridOrders.Least(orders.ControllableKw + Math.Max(0, ownKw), orders.SiteKw + ownKw);

    /// <summary>Finds the largest of the loads that break a limit between them, with the heat pump off.</summary>
    private void WatchLoads(GridOrders orders, PowerBalance balance, Duration elapsed)
    {
        var allowedKw = AllowedKw(orders, balance.SpareKw + balance.DischargeKw);
        excessive =
            balance.ControllableOthersKw > LoadToleranceKw && balance.ControllableOthersKw > allowedKw + LoadToleranceKw
                ? site.OtherLoads.Where(load => load.Controllable)
                    .MaxBy(load => balance.Readings.OtherLoadsKw.GetValueOrDefault(load.Name))
                : null;
        excessTime = excessive is null ? Duration.Zero : excessTime + elapsed;
    }
}
