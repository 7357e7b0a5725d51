using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Mpc.Dispatch;
using Hems.Mpc.Estimation;
using Hems.Mpc.Guards;
using NodaTime;

namespace Hems.Mpc;

/// <summary>
/// The way from readings to a command, which the service, the simulator and co-simulation share. It reads no clock and
/// does no I/O. Call <see cref="Observe"/>, plan from <see cref="State"/> when a plan is due, then <see
/// cref="Decide"/>. Cycles may be seconds or a whole step apart.
/// </summary>
public sealed class Pilot(Site site, Instant? lastDisinfection = null, CompressorState? lastCompressor = null)
{
    private const double FrostC = 8;

    /// <summary>
    /// Powers that are means over a longer time than this tell less about the present than the plan does.
    /// </summary>
    private static readonly Duration Brisk = Duration.FromMinutes(5);

    /// <summary>A plan knows nothing of what has happened since it was made, so it is followed no longer than this.</summary>
    private static readonly Duration PlanLife = Duration.FromHours(6);

    private readonly Estimator estimator = new(site, lastDisinfection, lastCompressor);
    private readonly FlowTrim trim = new();
    private Site site = site;
    private SgReadyTiming sgReady = SgReadyTiming.Settled;
    private Command asked = Command.HandsOff;
    private OperatorGuard? operators;
    private Readings? readings;
    private bool readingsAreBrisk;
    private double? keptAboveC;
    private bool expectsHeat;
    private HeatWatch watch;
    private BatteryWatch battery;

    /// <summary>Its commands reach no device, so it must not count on them.</summary>
    public bool ObservesOnly { get; init; }

    /// <summary>Decides when this home returns after a signal. Neighbours need different ones.</summary>
    public int Seed { get; init; }

    /// <summary>Heat has been asked for two hours, and none was measured.</summary>
    public bool HeatIsMissing => watch.Alarmed;

    /// <summary>The heat that went to slab and tank since the last readings, if a meter tells it.</summary>
    public (double HeatKw, double HotWaterKw)? MeasuredHeat =>
        State is not null && estimator.Heat is { Measured: true } heat ? (heat.HeatKw, heat.HotWaterKw) : null;

    /// <summary>What is wrong with the reading of the battery's power, if anything.</summary>
    public string? BatteryDoubt => battery.Doubt;

    /// <summary>The tank has missed its disinfection by more than a day.</summary>
    public bool DisinfectionIsOverdue =>
        State is { TankC: not null } state
        && (state.Time - state.LastDisinfection)?.TotalDays > site.HotWater?.DisinfectEveryDays + 1;

    /// <summary>Null while the room's temperature is unknown.</summary>
    public HomeState? State => estimator.State;

    /// <summary>Goes on with a learnt building and heat pump.</summary>
    public void Adopt(Site learnt) => estimator.Adopt(site = learnt);

    /// <summary>The clock has jumped by this much while no time passed.</summary>
    public void Shift(Duration jump)
    {
        estimator.Shift(jump);
        sgReady = sgReady with { Since = sgReady.Since + jump };
        readings = readings is null ? null : readings with { Time = readings.Time + jump };
    }

    /// <param name="plan">The plan that was followed until now, for its weather.</param>
    /// <returns>The residents' use in a step that has just ended.</returns>
    public UsageSample? Observe(Readings now, Plan? plan)
    {
        var sample = estimator.Observe(now, plan, asked, keptAboveC);
        if (site.HeatPump.Control == HeatPumpControl.FlowTemperature && estimator.Heat.Measured && readings is not null)
        {
            trim.Learn(
                site.Zones[0],
                asked.HeatPump,
                estimator.Heat.HeatKw,
                Math.Max(0, (now.Time - readings.Time).TotalHours)
            );
        }

        watch = watch.After(now.Time - (readings ?? now).Time, expectsHeat, estimator.Heat);
        battery = battery.After((now.Time - (readings ?? now).Time).TotalHours, now, site.Battery);
        readingsAreBrisk = now.Time - readings?.Time <= Brisk;
        readings = now;
        return sample;
    }

    /// <summary>Takes in the month's peaks from before a restart.</summary>
    public void Recall(Interval month, Peaks peaks) => estimator.Recalled = (month, peaks);

    public ControlCycle Decide(Plan? plan, Wishes wishes, IReadOnlyList<GridSignal> signals)
    {
        var now = readings?.Time ?? throw new InvalidOperationException("Observe comes first.");
        var situation = State is null ? null : new Situation(site, State, wishes, signals);
        var (picture, orders) = (
            new Picture(site, readings, situation, estimator.OutdoorC),
            GridOrders.At(signals, now)
        );
        var paused = now < wishes.PausedUntil;
        var wanted =
            !paused && situation is not null && plan?.IndexAt(now) is { } index && now - plan.Steps[0].Time <= PlanLife
                ? Steered(picture, plan, index, orders)
                : Alone(situation, orders, paused ? wishes.PausedUntil : null);
        var cycle = (operators ??= new OperatorGuard(site, Seed)).Apply(wanted, orders, signals, picture);
        if (
            State?.Zones[0].Temperatures.RoomC < FrostC
            && (
                cycle.Mode == ControlMode.Mpc
                    ? !(cycle.Command.HeatPump.HeatKw > 0)
                    : cycle.Command.HeatPump.SgReady == SgReady.Blocked
            )
        )
        {
            cycle = new ControlCycle(
                cycle.Mode,
                Reason.FrostProtection,
                cycle.Command with
                {
                    HeatPump = HeatPumpCommand.HandsOff,
                }
            );
        }

        var steers = cycle.Mode == ControlMode.Mpc && !ObservesOnly;
        keptAboveC = steers ? situation!.Comfort.LowC : null;
        expectsHeat = steers && HeatWatch.Expects(cycle.Command.HeatPump, situation!);
        return Issue(cycle, now);
    }

    private ControlCycle Alone(Situation? situation, GridOrders orders, Instant? pausedUntil)
    {
        var reason =
            pausedUntil is not null ? Reason.Paused
            : situation is null ? Reason.RoomSensorMissing
            : Reason.NoPlan;
        var decision = OperatorGuard.Force(
            new Decision(HeatPumpCommand.HandsOff, reason, pausedUntil),
            orders,
            situation,
            estimator.OutdoorC
        );
        return new ControlCycle(
            ControlMode.Fallback,
            decision.Reason,
            Command.HandsOff with
            {
                HeatPump = decision.Command,
            }
        )
        {
            Until = decision.Until,
        };
    }

    private ControlCycle Steered(Picture picture, Plan plan, int index, GridOrders orders)
    {
        var (situation, outdoorC) = (picture.Situation!, picture.OutdoorC);
        var spareKw = readingsAreBrisk
            ? picture.Readings.PvKw - picture.Readings.HouseholdLoadKw(site) - situation.State.OtherLoadsKw
            : null;
        var command = PlannedCommand.Of(situation, plan, index, spareKw);
        var heatPump = SurplusFollower.Apply(command.HeatPump, situation, plan, index, spareKw);

        // Each guard outranks those before it. A run or rest that has begun is short, so the stores wait for it.
        var decision = new Decision(heatPump with { FlowC = heatPump.FlowC + trim.OffsetK }, Reason.Plan);
        decision = OperatorGuard.Force(decision, orders, situation, outdoorC);
        decision = Hygiene.Apply(decision, situation, outdoorC);
        decision = Quiet.Apply(decision, situation);
        decision = Boost.Apply(decision, situation, outdoorC);
        decision = ColdRoom.Apply(decision, situation);
        decision = TemperatureLimits.Apply(decision, situation, outdoorC);
        decision = CompressorTiming.Apply(decision, situation, outdoorC);
        if (estimator.CompressorIsOutOfSight && site.HeatPump.Control != HeatPumpControl.SgReady)
        {
            // An order would reach the unit the moment it is back, before we know whether it runs.
            decision = new Decision(new HeatPumpCommand(decision.Command.SgReady), Reason.HeatPumpSilent);
        }

        var battery =
            picture.BatteryIsHeld && command.Battery.Mode != BatteryMode.Charge
                ? new(BatteryMode.Hold)
                : command.Battery;
        var cycle = new ControlCycle(
            ControlMode.Mpc,
            decision.Reason,
            command with
            {
                HeatPump = decision.Command,
                Battery = battery,
            }
        )
        {
            Until = decision.Until,
        };
        return readingsAreBrisk ? PeakHold.Apply(cycle, plan, estimator.Peaks, picture) : cycle;
    }

    private ControlCycle Issue(ControlCycle cycle, Instant now)
    {
        var pump = cycle.Command.HeatPump;
        sgReady = sgReady.Next(pump.SgReady, now, urgent: cycle.Reason is Reason.OperatorForce or Reason.OperatorLimit);
        if (sgReady.State != pump.SgReady)
        {
            cycle = cycle with { Command = cycle.Command with { HeatPump = pump with { SgReady = sgReady.State } } };
            cycle =
                site.HeatPump.Control == HeatPumpControl.SgReady && cycle.Reason == Reason.Plan
                    ? cycle with
                    {
                        Reason = Reason.SgReadyTiming,
                        Until = sgReady.HeldUntil,
                    }
                    : cycle;
        }

        asked = ObservesOnly ? Command.HandsOff : cycle.Command;
        return ObservesOnly ? cycle with { Mode = ControlMode.Observe } : cycle;
    }
}
