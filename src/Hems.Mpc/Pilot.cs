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
    private SgReadyTiming sgReady = SgReadyTiming.Settled;
    private Command asked = Command.HandsOff;
    private Readings? readings;
    private bool readingsAreBrisk;
    private double? keptAboveC;
    private bool expectsHeat;
    private HeatWatch watch;
    private BatteryWatch battery;

    /// <summary>Its commands reach no device, so it must not count on them.</summary>
    public bool ObservesOnly { get; init; }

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

    public ControlCycle Decide(Plan? plan, Wishes wishes, IReadOnlyList<GridSignal> signals)
    {
        var now = readings?.Time ?? throw new InvalidOperationException("Observe comes first.");
        (expectsHeat, keptAboveC) = (false, null);
        var block = Situation.BlockAmong(signals, now);
        var frost = State?.Zones[0].Temperatures.RoomC < FrostC;
        var paused = now < wishes.PausedUntil;
        if (paused || State is null || plan?.IndexAt(now) is not { } index || now - plan.Steps[0].Time > PlanLife)
        {
            var alone = new Decision(
                HeatPumpCommand.HandsOff,
                paused ? Reason.Paused
                    : State is null ? Reason.RoomSensorMissing
                    : Reason.NoPlan,
                paused ? wishes.PausedUntil : null
            );
            var blocked = new HeatPumpCommand(SgReady.Blocked)
            {
                HeatKw = 0,
                HotWaterKw = 0,
                ElectricKw = 0,
            };
            var fallback = block is null || frost ? alone : new Decision(blocked, Reason.OperatorBlock, block.End);
            return Issue(ControlMode.Fallback, fallback, Command.HandsOff, now);
        }

        var situation = new Situation(site, State, wishes, signals);
        var spareKw = readingsAreBrisk ? readings.PvKw - readings.HouseholdLoadKw(site) : null;
        var command = PlannedCommand.Of(situation, plan, index, spareKw);
        var heatPump = SurplusFollower.Apply(command.HeatPump, situation, plan, index, spareKw);

        // Each guard outranks those before it. A run or rest that has begun is short, so the stores wait for it.
        var decision = new Decision(heatPump with { FlowC = heatPump.FlowC + trim.OffsetK }, Reason.Plan);
        decision = Hygiene.Apply(decision, situation, estimator.OutdoorC);
        decision = Quiet.Apply(decision, situation);
        decision = Boost.Apply(decision, situation, estimator.OutdoorC);
        decision = ColdRoom.Apply(decision, situation);
        decision = TemperatureLimits.Apply(decision, situation, estimator.OutdoorC);
        decision = CompressorTiming.Apply(decision, situation, estimator.OutdoorC);
        if (estimator.CompressorIsOutOfSight && site.HeatPump.Control != HeatPumpControl.SgReady)
        {
            // An order would reach the unit the moment it is back, before we know whether it runs.
            decision = new Decision(new HeatPumpCommand(decision.Command.SgReady), Reason.HeatPumpSilent);
        }

        decision = block is null ? decision : new(situation.Resting(SgReady.Blocked), Reason.OperatorBlock, block.End);
        if (frost && !(decision.Command.HeatKw > 0))
        {
            decision = new Decision(HeatPumpCommand.HandsOff, Reason.FrostProtection);
        }

        keptAboveC = ObservesOnly ? null : situation.Comfort.LowC;
        expectsHeat = !ObservesOnly && HeatWatch.Expects(decision.Command, situation);
        return Issue(ControlMode.Mpc, decision, command, now);
    }

    private ControlCycle Issue(ControlMode mode, Decision decision, Command others, Instant now)
    {
        sgReady = sgReady.Next(decision.Command.SgReady, now);
        if (sgReady.State != decision.Command.SgReady)
        {
            var held = decision.Command with { SgReady = sgReady.State };
            decision =
                site.HeatPump.Control == HeatPumpControl.SgReady && decision.Reason == Reason.Plan
                    ? new Decision(held, Reason.SgReadyTiming, sgReady.HeldUntil)
                    : decision with
                    {
                        Command = held,
                    };
        }

        var command = others with { HeatPump = decision.Command };
        (asked, mode) = ObservesOnly ? (Command.HandsOff, ControlMode.Observe) : (command, mode);
        return new ControlCycle(mode, decision.Reason, command) { Until = decision.Until };
    }
}
