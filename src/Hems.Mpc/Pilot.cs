using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Mpc.Dispatch;
using Hems.Mpc.Estimation;
using Hems.Mpc.Guards;
using Hems.Mpc.Safety;
using NodaTime;

namespace Hems.Mpc;

/// <summary>
/// The way from readings to a command, which the service, the simulator and co-simulation share. It reads no clock and
/// does no I/O. Call <see cref="Observe"/>, plan from <see cref="State"/> when a plan is due, then <see
/// cref="Decide"/>. Cycles may be seconds or a whole step apart.
/// </summary>
public sealed class Pilot(Site site, Instant? lastDisinfection = null, CompressorState? lastCompressor = null)
{
    private const string NotDisinfected =
        "the tank has not reached 60 °C in time. Check the heat pump's hot-water limit";

    private const string Reversed =
        "it reads negative while the home is heated, and is not used. Swap its probes, or give its sensor sign: -1";

    private const string Overloaded =
        "the home has taken more than grid.max_import_kw for an hour without the heat pump, so that is no longer "
        + "turned down for it. Check the limit, and the meters' units";

    /// <summary>
    /// Powers that are means over a longer time than this tell less about the present than the plan does.
    /// </summary>
    private static readonly Duration Brisk = Duration.FromMinutes(5);

    /// <summary>A plan knows nothing of what has happened since it was made, so it is followed no longer than this.</summary>
    private static readonly Duration PlanLife = Duration.FromHours(6);

    /// <summary>Of a longer time between two readings, the guards count only this much.</summary>
    private static readonly Duration LongestCycle = Duration.FromHours(1);

    private readonly Estimator estimator = new(site, lastDisinfection, lastCompressor);
    private readonly FlowTrim trim = new();
    private readonly ValveChoice valves = new(site.Zones.Count);
    private readonly Safeguard safety = new(site);
    private readonly HeatMeterWatch heatMeter = new();
    private readonly ConnectionGuard connection = new(site);
    private Site site = site;
    private SgReadyTiming sgReady = SgReadyTiming.Settled;
    private Command asked = Command.HandsOff;
    private OperatorGuard? operators;
    private Readings? readings;
    private bool readingsAreBrisk;
    private Wishes wished = Wishes.None;
    private bool steered;
    private Duration undecided;
    private BatteryWatch battery;

    /// <summary>Its commands reach no device, so it must not count on them.</summary>
    public bool ObservesOnly { get; init; }

    /// <summary>Decides when this home returns after a signal. Neighbours need different ones.</summary>
    public int Seed { get; init; }

    /// <summary>Heat has been asked for two hours, and none was measured.</summary>
    public bool HeatIsMissing => safety.Delivery.IsMissing;

    /// <summary>What each zone got since the last readings, with cooling negative: by its meter, or by its valve.</summary>
    public IReadOnlyList<double>? ZoneHeatKw => estimator.ZonesKw;

    /// <summary>The heat pump's heat for rooms and tank since the last readings, if a meter tells it. Cold is negative.</summary>
    public (double HeatKw, double HotWaterKw)? MeasuredHeat =>
        State is not null && estimator.Heat is { Measured: true } heat
            ? (State.Cools ? -heat.HeatKw : heat.HeatKw, heat.HotWaterKw)
            : null;

    /// <summary>What is wrong with the reading of the battery's power, if anything.</summary>
    public string? BatteryDoubt => battery.Doubt;

    /// <summary>The tank has missed its disinfection by more than a day.</summary>
    public bool DisinfectionIsOverdue =>
        State is { TankC: not null } state
        && (state.Time - state.LastDisinfection)?.TotalDays > site.HotWater?.DisinfectEveryDays + 1;

    /// <summary>Null while the room's temperature is unknown.</summary>
    public HomeState? State => estimator.State;

    /// <summary>Why the heat pump does not keep to the operator's block or limit. Null while it does.</summary>
    internal Reason? Overruled => ObservesOnly ? null : operators?.Overruled;

    /// <summary>All that does not answer as it should, as of the last decision.</summary>
    internal IEnumerable<Finding> Findings()
    {
        var findings = safety.Findings().Concat(ObservesOnly ? [] : operators?.Findings() ?? []).ToList();
        if (BatteryDoubt is { } doubt)
        {
            findings.Add(new(FindingKind.Meter, "battery power", doubt));
        }

        if (heatMeter.IsReversed)
        {
            findings.Add(new(FindingKind.Meter, "heat meter", Reversed));
        }

        if (connection.DoubtsMeter)
        {
            findings.Add(new(FindingKind.Meter, "grid power", Overloaded));
        }

        if (DisinfectionIsOverdue && !ObservesOnly)
        {
            findings.Add(new(FindingKind.Disinfection, "hot water", NotDisinfected));
        }

        return findings;
    }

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
        var elapsed = now.Time - (readings ?? now).Time;
        now = heatMeter.Check(WithUnmeteredHeaters(now), elapsed.TotalHours, State?.Cools ?? true, estimator.OutdoorC);
        var sample = estimator.Observe(now, plan, asked, wished, steered);
        if (readings is not null && State is not null && estimator.ZonesKw is { } zonesKw)
        {
            var (circuit, hours) = (Circuit.Of(site, State), (now.Time - readings.Time).TotalHours);
            Trim(circuit, hours);
            if (asked.Valves is not null && plan?.IndexAt(readings.Time) is { } index)
            {
                valves.Book(circuit, plan.Steps[index], zonesKw, hours);
            }
        }

        undecided += Duration.Max(Duration.Zero, Duration.Min(elapsed, LongestCycle));
        safety.Delivery.Observe(elapsed.TotalHours, estimator.Heat);
        battery = battery.After(elapsed.TotalHours, now, site.Battery);
        readingsAreBrisk = now.Time - readings?.Time <= Brisk;
        readings = now;
        return sample;
    }

    /// <summary>Takes in the month's peaks from before a restart.</summary>
    public void Recall(Interval month, Peaks peaks) => estimator.Recalled = (month, peaks);

    public ControlCycle Decide(Plan? plan, Wishes wishes, IReadOnlyList<GridSignal> signals)
    {
        var now = readings?.Time ?? throw new InvalidOperationException("Observe comes first.");
        var index = plan?.IndexAt(now) is { } at && now - plan.Steps[0].Time <= PlanLife ? at : (int?)null;
        var step = index is null ? null : plan!.Steps[index.Value];
        var situation = State is null
            ? null
            : new Situation(site, State, wished = wishes, signals) { PlannedDewPointC = step?.DewPointC };
        var (picture, orders) = (
            new Picture(site, readings, situation, estimator.OutdoorC),
            GridOrders.At(signals, now)
        );
        var paused = now < wishes.PausedUntil;
        var elapsed = undecided;
        undecided = Duration.Zero;
        safety.Observe(elapsed.TotalHours, situation, readings, estimator, inCharge: !paused && !ObservesOnly);
        var unplanned = Unplanned(paused, situation is not null, index is not null);
        var cycle = unplanned is { } why
            ? Alone(situation, orders, why, why == Reason.Paused ? wishes.PausedUntil : null)
            : Steered(picture, plan!, index!.Value, orders);
        cycle = (operators ??= new OperatorGuard(site, Seed)).Apply(cycle, signals, picture, elapsed, safety);
        cycle = connection.Apply(cycle, picture, elapsed, safety.Protects);
        if (site.Zones.Count > 1 && step is not null && (unplanned is null || safety.SharesHeat))
        {
            cycle = cycle with { Command = valves.Apply(cycle.Command, situation!, step, safety.KeepsOpen) };
        }

        steered = cycle.Mode == ControlMode.Mpc && !ObservesOnly;
        var mostKw = site.MostHeatKw(estimator.OutdoorC) + site.HeatPump.BackupHeaterKw;
        safety.Order(cycle.Command.HeatPump, steered ? situation : null, mostKw);
        return Issue(cycle, now);
    }

    /// <summary>Why no plan is followed. Null while one is.</summary>
    private Reason? Unplanned(bool paused, bool knowsRoom, bool hasPlan)
    {
        if (paused && !safety.Protects)
        {
            return Reason.Paused;
        }

        if (!knowsRoom)
        {
            return Reason.RoomSensorMissing;
        }

        return safety.HandsOff ?? (hasPlan ? null : Reason.NoPlan);
    }

    /// <summary>A heater without a meter is taken to do as it was told, or it would count as the household's.</summary>
    private Readings WithUnmeteredHeaters(Readings now) =>
        (asked.HeaterKw ?? asked.DirectKw) is null
            ? now
            : now with
            {
                HeaterKw = now.HeaterKw ?? asked.HeaterKw,
                DirectKw = now.DirectKw ?? asked.DirectKw,
            };

    /// <summary>Whichever setpoint decides the rooms' heat is trimmed: the mixing valve's, or the heat pump's.</summary>
    private void Trim(Circuit circuit, double hours)
    {
        var askedKw =
            !circuit.IsDirect ? asked.Circuit is { FlowC: not null } mixer ? mixer.Kw : 0
            : site.HeatPump.Control == HeatPumpControl.FlowTemperature && asked.HeatPump.HotWaterKw == 0
                ? asked.HeatPump.HeatKw ?? 0
            : 0;
        if (estimator.Heat.Measured)
        {
            trim.Learn(circuit, askedKw, circuit.IsDirect ? estimator.Heat.HeatKw : estimator.Paths.RoomsKw, hours);
        }
    }

    private ControlCycle Alone(Situation? situation, GridOrders orders, Reason reason, Instant? until)
    {
        var decision = new Decision(HeatPumpCommand.HandsOff, reason, until);
        decision = safety.Protects ? decision : OperatorGuard.Force(decision, orders, situation, estimator.OutdoorC);
        var command = Command.HandsOff with { HeatPump = decision.Command };
        if (reason != Reason.Paused && safety.RoomIsCold)
        {
            command = SecondSources.Help(command, situation!);
        }

        return new ControlCycle(ControlMode.Fallback, decision.Reason, command) { Until = decision.Until };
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
        var decision = new Decision(heatPump, Reason.Plan);
        decision = OperatorGuard.Force(decision, orders, situation, outdoorC);
        decision = Hygiene.Apply(decision, situation, outdoorC);
        decision = HeatFloor.Apply(decision, situation, outdoorC);
        if (decision.Reason == Reason.Plan && situation.Circuit.IsDirect)
        {
            decision = decision with { Command = decision.Command with { FlowC = decision.Command.FlowC + trim.OffsetK } };
        }

        decision = ObservesOnly ? decision : FullLoad.Apply(decision, situation, plan.Steps[index].OutdoorC);
        decision = Quiet.Apply(decision, situation);
        decision = Boost.Apply(decision, situation, outdoorC);
        decision = ColdRoom.Apply(decision, situation);
        decision = TemperatureLimits.Apply(decision, situation, outdoorC);
        decision = IslandGuard.Apply(decision, picture);
        decision = CompressorTiming.Apply(decision, situation, outdoorC);
        decision = DewPointGuard.Apply(decision, situation, outdoorC);
        if (estimator.CompressorIsOutOfSight && site.HeatPump.Control != HeatPumpControl.SgReady)
        {
            // An order would reach the unit the moment it is back, before we know whether it runs.
            decision = new Decision(new HeatPumpCommand(decision.Command.SgReady), Reason.HeatPumpSilent);
        }

        if (site.HeatPump.HeatsByItself && !situation.Circuit.Cools)
        {
            decision = new Decision(HeatPumpCommand.HandsOff, Reason.Plan);
        }

        var battery =
            picture.BatteryIsHeld && command.Battery.Mode != BatteryMode.Charge
                ? new(BatteryMode.Hold)
                : command.Battery;
        command = command with
        {
            HeatPump = decision.Command,
            Battery = battery,
            Circuit = CircuitChoice.Of(situation, plan.Steps[index], trim.OffsetK),
        };
        command = IslandGuard.Share(SecondSources.Apply(command, situation, plan.Steps[index], spareKw), picture);
        var cycle = new ControlCycle(ControlMode.Mpc, decision.Reason, command) { Until = decision.Until };
        return readingsAreBrisk ? PeakHold.Apply(cycle, plan, estimator.Peaks, picture) : cycle;
    }

    private ControlCycle Issue(ControlCycle cycle, Instant now)
    {
        var pump = cycle.Command.HeatPump;
        if (cycle.Mode == ControlMode.Mpc && State!.Cools && !pump.Cools)
        {
            // A changeover contact must not follow every guard that replaces the command.
            cycle = cycle with { Command = cycle.Command with { HeatPump = pump = pump with { Cools = true } } };
        }

        var urgent = cycle.Reason is Reason.OperatorForce or Reason.OperatorLimit or Reason.ConnectionLimit;
        sgReady = sgReady.Next(pump.SgReady, now, urgent);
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

        if (site.Battery?.Lacks.Contains(cycle.Command.Battery.Mode) == true)
        {
            cycle = cycle with { Command = cycle.Command with { Battery = BatteryCommand.Auto } };
        }

        asked = ObservesOnly ? Command.HandsOff : cycle.Command;
        return ObservesOnly ? cycle with { Mode = ControlMode.Observe } : cycle;
    }
}
