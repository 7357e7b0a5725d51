using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Mpc.Allocation;
using Hems.Mpc.Dispatch;
using NodaTime;

namespace Hems.Mpc.Control;

/// <summary>
/// Makes the heat pump keep to its grant. A unit may also run by itself, so under the connection's or an operator's limit
/// it is told that limit too, or stopped.
/// </summary>
internal sealed class HeatPumpLimiter
{
    private const double ToleranceKw = 0.1;

    /// <summary>A unit that is still over an operator's limit after this cannot go that low.</summary>
    private static readonly Duration Response = Duration.FromSeconds(90);

    /// <summary>Once it is turned down for the connection, it stays limited for this long, or it would swing.</summary>
    private static readonly Duration Hold = Duration.FromMinutes(10);

    private readonly StopBudget budget = new();
    private Duration sinceOverload = Hold;
    private Instant? overSince;
    private Instant? stoppedAt;
    private bool stops;

    public static HeatPumpCommand Blocked { get; } =
        new(SgReady.Blocked)
        {
            HeatKw = 0,
            HotWaterKw = 0,
            ElectricKw = 0,
        };

    /// <inheritdoc cref="StopBudget.IsBreak"/>
    public bool IsOnBreak => budget.IsBreak;

    /// <summary>A plan's block leaves that much less time for a limit to stop the unit.</summary>
    public void CountPlannedBlock() => stops = true;

    /// <summary>In every cycle, also without a limit.</summary>
    public void Observe(CycleContext context)
    {
        sinceOverload += context.Elapsed;
        budget.Count(context.Elapsed, stops);
        stops = context.IsBlocked && context.Site.HeatPump.Limiting != Limiting.Contact;
        if (context.Protects || context.IsBlocked || context.Orders is { ControllableKw: null, SiteKw: null })
        {
            (overSince, stoppedAt) = (null, null);
            budget.EndBreak();
        }
    }

    public ControlCycle Apply(ControlCycle cycle, Grant grant, PowerBalance balance)
    {
        var wanted = cycle.Command.HeatPump;
        if (wanted.SgReady == SgReady.Blocked)
        {
            return cycle;
        }

        var leastKw = balance.LeastElectricKw(wanted);
        var pump =
            grant.Kw == 0 && wanted.ElectricKw > 0 ? balance.Situation!.Resting() : balance.Within(wanted, grant.Kw);
        var reason =
            cycle.Reason == Reason.Plan && grant.Under(Priority.Peak) < wanted.ElectricKw && pump != wanted
                ? Reason.PeakLimit
                : cycle.Reason;
        if (grant.Under(Priority.IslandReserve) < leastKw && pump.ElectricKw == 0)
        {
            // At rest, the unit would otherwise reheat the tank by itself.
            pump = balance.Situation!.Resting() with
            {
                TankC = pump.TankC is null ? null : HotWaterTank.MainsC,
            };
            reason = wanted.ElectricKw > 0 ? Reason.BatteryReserve : reason;
        }

        if (grant.Under(Priority.Operator) is { } allowedKw)
        {
            pump = UnderOperator(pump, allowedKw, leastKw, balance);
        }

        if (grant.Under(Priority.Connection) is { } leftKw && pump.SgReady != SgReady.Blocked)
        {
            var overloads = balance.ExpectedKw(wanted with { LimitKw = pump.LimitKw }) > leftKw + ToleranceKw;
            sinceOverload = overloads ? Duration.Zero : sinceOverload;
            pump = sinceOverload < Hold ? UnderConnection(pump, leftKw, balance) : pump;
            reason = sinceOverload < Hold && pump != wanted ? Reason.ConnectionLimit : reason;
        }

        var until = reason == cycle.Reason ? cycle.Until : null;
        return new ControlCycle(cycle.Mode, reason, cycle.Command with { HeatPump = pump }) { Until = until };
    }

    /// <summary>A raised unit may switch on its heater, and only a power limit would stop that.</summary>
    private static HeatPumpCommand Lowered(HeatPumpCommand command, double kw, PowerBalance balance) =>
        balance.Within(command, PowerBalance.RoundedDown(kw)) with
        {
            SgReady = SgReady.Normal,
        };

    /// <summary>A limit of less would be a block.</summary>
    private static double LimitToRunOn(HeatPumpCommand command, double kw, PowerBalance balance) =>
        Math.Max(PowerBalance.RoundedDown(kw), Math.Ceiling(balance.LeastElectricKw(command) * 10) / 10);

    /// <summary>A unit that takes no limit only loses its raised state. A block would stay if Hems died in it.</summary>
    private static HeatPumpCommand UnderConnection(HeatPumpCommand command, double leftKw, PowerBalance balance) =>
        Lowered(command, leftKw, balance) with
        {
            LimitKw =
                balance.Site.HeatPump.Limiting == Limiting.Power
                    ? GridOrders.Least(command.LimitKw, LimitToRunOn(command, leftKw, balance))
                    : command.LimitKw,
        };

    private HeatPumpCommand UnderOperator(
        HeatPumpCommand command,
        double allowedKw,
        double leastKw,
        PowerBalance balance
    )
    {
        var (now, pump) = (balance.Readings.Time, balance.Site.HeatPump);
        if (pump.Limiting == Limiting.Contact)
        {
            return command with { SgReady = SgReady.Blocked };
        }

        // With neither a limit nor a meter, only its rating tells whether it fits.
        var measuredKw = balance.Readings.HeatPumpKw ?? (pump.Limiting == Limiting.Stop ? pump.RatingKw : null);
        overSince = measuredKw > allowedKw + ToleranceKw && !(overSince > now) ? overSince ?? now : null;
        var tooMuch =
            allowedKw < leastKw || now - overSince >= (pump.Limiting == Limiting.Stop ? Duration.Zero : Response);
        stoppedAt = tooMuch && measuredKw > ToleranceKw ? now : stoppedAt;
        var wouldStop = tooMuch || (now >= stoppedAt && now < stoppedAt + pump.MinimumRest);
        budget.Decide(wouldStop, balance.HeatIsNeeded);
        if (budget.IsBreak)
        {
            // The plan has counted on the limit, so the unit runs by itself, as low as it can.
            var alone = HeatPumpCommand.HandsOff;
            var ownKw = LimitToRunOn(alone, allowedKw + balance.ControllableOthersKw, balance);
            return pump.Limiting == Limiting.Power ? alone with { LimitKw = ownKw } : alone;
        }

        stops = wouldStop;
        var obeys = command.ElectricKw is not null && pump.Control.OrdersHeat() && overSince is null;
        if (wouldStop && !obeys)
        {
            return Blocked;
        }

        command = wouldStop ? balance.Situation!.Resting() : Lowered(command, allowedKw, balance);
        return command with { LimitKw = PowerBalance.RoundedDown(allowedKw) };
    }
}
