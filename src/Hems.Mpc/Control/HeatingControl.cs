using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Mpc.Allocation;
using Hems.Mpc.Dispatch;
using Hems.Mpc.Estimation;
using Hems.Mpc.Guards;
using Hems.Mpc.Safety;
using NodaTime;

namespace Hems.Mpc.Control;

/// <summary>The heat pump, its mixing valve, the zones' valves and the collectors' station.</summary>
/// <param name="observesOnly">Its commands reach no device.</param>
internal sealed class HeatingControl(Site site, Estimator estimator, Safeguard safety, bool observesOnly)
    : IAssetControl
{
    private readonly ValveChoice valves = new(site.Zones.Count);
    private readonly HeatPumpLimiter limiter = new();
    private readonly OrderGuard orders = new();
    private readonly StartPromise promise = new();
    private readonly TankRefusal refusal = new();
    private FlowTrim trim = new();
    private bool trimsCold;
    private UnitOrder? order;
    private SgReadyTiming sgReady = SgReadyTiming.Settled with
    {
        IsSparing = site.HeatPump is { Control: HeatPumpControl.Offset } or { RaisingWears: true },
    };

    /// <inheritdoc cref="StopBudget.IsBreak"/>
    public bool IsOnBreak => limiter.IsOnBreak;

    public void Shift(Duration jump)
    {
        sgReady = sgReady.Shifted(jump);
        promise.Drop();
    }

    /// <summary>Compares the heat that came with the command that was given.</summary>
    /// <param name="step">The plan's, for that time.</param>
    public void Observe(Circuit circuit, Command asked, Step? step, double hours)
    {
        if (circuit.Cools != trimsCold)
        {
            (trim, trimsCold) = (new(), circuit.Cools);
        }

        if (estimator.Heat.Measured)
        {
            var gotKw = circuit.IsDirect ? estimator.Heat.HeatKw : estimator.Paths.RoomsKw;
            trim.Learn(circuit, AskedByFlowKw(circuit, asked), gotKw, hours);
        }

        if (asked.Valves is not null && step is not null)
        {
            valves.Book(circuit, step, estimator.ZonesKw!, hours);
        }
    }

    public ControlCycle Want(ControlCycle cycle, CycleContext context)
    {
        limiter.Observe(context);
        order = null;
        var command = cycle.Command;
        var decision = new Decision(HeatPumpCommand.HandsOff, cycle.Reason, cycle.Until);
        if (context is { Step: { } step, Situation: { } situation })
        {
            decision = Guarded(situation, context);
            command = command with
            {
                Circuit = CircuitChoice.Of(situation, step, trim.OffsetK),
                CollectorToBuffer = PlannedCommand.CollectorToBuffer(site, step),
            };
        }
        else if (!context.Protects)
        {
            decision = OperatorForce.Apply(decision, context.Orders, context.Situation, estimator.OutdoorC);
        }

        if (context.Plan is null)
        {
            promise.Drop();
        }

        var pump = decision.Command;
        if (context.IsBlocked)
        {
            pump = context.Plan is null ? HeatPumpLimiter.Blocked : context.Situation!.Resting(SgReady.Blocked);
        }

        return new ControlCycle(cycle.Mode, decision.Reason, command with { HeatPump = pump })
        {
            Until = decision.Until,
        };
    }

    public PowerRequest Request(Command wanted, CycleContext context) =>
        new(context.ForRooms(Priority.HeatPump), wanted.HeatPump.ElectricKw ?? 0)
        {
            LeastKw = context.Balance.LeastElectricKw(wanted.HeatPump),
            LeastPriority = CompressorTiming.MustRun(context.Situation)
                ? Priority.MinimumRun
                : Priority.RunningCompressor,
            Meter = context.Balance.HeatingMeter,
        };

    public (ControlCycle Cycle, double TakenKw) Take(ControlCycle cycle, Grant grant, CycleContext context)
    {
        cycle = limiter.Apply(cycle, grant, context.Balance);
        return (cycle, context.Balance.ExpectedKw(cycle.Command.HeatPump));
    }

    public ControlCycle Finish(ControlCycle cycle, CycleContext context)
    {
        var pump = cycle.Command.HeatPump;
        if (site.Zones.Count > 1 && context.ValveStep is { } step)
        {
            cycle = cycle with { Command = valves.Apply(cycle.Command, context.Situation!, step, safety.KeepsOpen) };
        }

        var mostKw = context.Site.MostHeatKw(estimator.OutdoorC) + site.HeatPump.BackupHeaterKw;
        safety.Order(cycle.Command.HeatPump, context.Plan is null || observesOnly ? null : context.Situation, mostKw);
        var urgent = cycle.Reason is Reason.OperatorForce or Reason.OperatorLimit or Reason.ConnectionLimit;
        urgent |= sgReady.IsSparing && context.Plan is null;
        sgReady = sgReady.Next(pump.SgReady, context.Readings.Time, urgent);
        if (sgReady.State != pump.SgReady && !site.HeatPump.Control.OrdersHeat() && cycle.Reason == Reason.Plan)
        {
            cycle = cycle with { Reason = Reason.SgReadyTiming, Until = sgReady.HeldUntil };
        }

        if (cycle.Reason == Reason.Plan && pump is { HeatKw: 0, HotWaterKw: 0 } && promise.Start is { } start)
        {
            cycle = cycle with { Until = start };
        }

        if (pump.BlockMustExpire)
        {
            limiter.CountPlannedBlock();
        }

        // A changeover contact must not follow every guard that replaces the command.
        var cools = pump.Cools || (context.Plan is not null && context.Situation!.State.Cools);
        var final = CurveShift.Apply(
            cycle.Command.HeatPump with
            {
                SgReady = sgReady.State,
                Cools = cools,
            },
            site,
            order
        );
        return final == cycle.Command.HeatPump
            ? cycle
            : cycle with
            {
                Command = cycle.Command with { HeatPump = final },
            };
    }

    /// <summary>
    /// The heat that was asked through the setpoint which decides it: the mixing valve's, or the heat pump's.
    /// </summary>
    private double AskedByFlowKw(Circuit circuit, Command asked)
    {
        if (!circuit.IsDirect)
        {
            return asked.Circuit is { FlowC: not null } mixer ? mixer.Kw : 0;
        }

        // Cold is asked for by the flow also from a unit that heats by its own curve.
        var control = site.HeatPump.Control;
        var setsFlow = control == HeatPumpControl.FlowTemperature || (circuit.Cools && !control.OrdersHeat());
        return setsFlow && asked.HeatPump.HotWaterKw == 0 ? asked.HeatPump.HeatKw ?? 0 : 0;
    }

    private Decision Guarded(Situation situation, CycleContext context)
    {
        if (site.HeatPump.HeatsByItself && !situation.Circuit.Cools)
        {
            return new Decision(HeatPumpCommand.HandsOff, Reason.Plan);
        }

        var (plan, outdoorC, surplusKw) = (context.Plan!, estimator.OutdoorC, context.SurplusKw);
        var planned = PlannedCommand.HeatPump(situation, plan, context.Index, surplusKw);

        // Each guard outranks those before it. A run or rest that has begun is short, so the stores wait for it.
        var decision = new Decision(
            SurplusFollower.Apply(planned, situation, plan, context.Index, surplusKw),
            Reason.Plan
        );
        decision = site.HeatPump.Control.OrdersHeat() ? promise.Apply(decision, context, outdoorC) : decision;
        decision = TankStart.Apply(decision, situation, outdoorC);
        decision = OperatorForce.Apply(decision, context.Orders, situation, outdoorC);
        var disinfecting = Hygiene.Apply(decision, situation, outdoorC);
        var isWanted = disinfecting.Reason == Reason.Disinfection || situation.State.Time < situation.Wishes.BoostUntil;
        var isRefused = refusal.Refuses(isWanted, context);
        decision = isRefused ? decision : disinfecting;
        decision = HeatFloor.Apply(decision, situation, outdoorC);
        if (decision.Reason == Reason.Plan && situation.Circuit.IsDirect)
        {
            decision = decision with
            {
                Command = decision.Command with { FlowC = decision.Command.FlowC + trim.OffsetK },
            };
        }

        decision = observesOnly ? decision : FullLoad.Apply(decision, situation, context.Step!.OutdoorC);
        decision = Quiet.Apply(decision, situation);
        decision = isRefused ? decision : Boost.Apply(decision, situation, outdoorC);
        decision = ColdRoom.Apply(decision, situation);
        decision = TemperatureLimits.Apply(decision, situation, outdoorC);
        if (context.Step!.Order is { } plannedOrder && !situation.Circuit.Cools)
        {
            // The unit minds its own times.
            order = orders.Apply(plannedOrder, decision, context, outdoorC);
            var command = order.Value.IsBlocked
                ? situation.Resting() with
                {
                    BlockMustExpire = true,
                }
                : decision.Command;
            return decision with { Command = command with { SgReady = order.Value.State } };
        }

        decision = CompressorTiming.Apply(decision, situation, outdoorC);
        decision = SummerRaise.Apply(decision, situation, sgReady, outdoorC);
        decision = DewPointGuard.Apply(decision, situation, outdoorC);

        // An order would reach a silent unit the moment it is back, before we know whether it runs.
        return estimator.CompressorIsOutOfSight && site.HeatPump.Control.OrdersHeat()
            ? new Decision(new HeatPumpCommand(decision.Command.SgReady), Reason.HeatPumpSilent)
            : decision;
    }
}
