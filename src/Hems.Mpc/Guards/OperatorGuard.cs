using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Mpc.Dispatch;
using Hems.Mpc.Safety;
using NodaTime;

namespace Hems.Mpc.Guards;

/// <summary>Makes any command obey the operators' signals, from readings alone, with a plan or without.</summary>
internal sealed class OperatorGuard(Site site, int seed)
{
    private const double StoreMarginK = 0.3;
    private const double TankMarginK = 3;
    private const double LoadToleranceKw = 0.3;

    /// <summary>A load that gets the signal by another way has turned down after this.</summary>
    private static readonly Duration LoadResponse = Duration.FromSeconds(30);

    private readonly ImportLimit limit = new(site);
    private readonly GentleReturn gentle = new(site, seed);
    private readonly BlockWatch block = new();
    private OtherLoad? excessive;
    private Duration excessTime;

    public static HeatPumpCommand Blocked { get; } =
        new(SgReady.Blocked)
        {
            HeatKw = 0,
            HotWaterKw = 0,
            ElectricKw = 0,
        };

    /// <summary>Why the heat pump does not keep to the block or limit in force. Null while it does.</summary>
    public Reason? Overruled { get; private set; }

    /// <summary>Fills a store that has room. It comes before the guards of the compressor and the stores.</summary>
    public static Decision Force(Decision wanted, GridOrders orders, Situation? situation, double outdoorC)
    {
        if (orders.ForcedUntil is not { } until)
        {
            return wanted;
        }

        if (situation is null)
        {
            return new Decision(new HeatPumpCommand(SgReady.Forced), Reason.OperatorForce, until);
        }

        var (mostKw, (roomC, slabC)) = (situation.Site.HeatPump.MaxHeatKw, situation.Temperatures);

        // The slab's heat above the room's is still to arrive there.
        var settledC = double.Lerp(
            roomC,
            slabC,
            situation.Zone.SlabCapacityKwhPerK
                / (situation.Zone.SlabCapacityKwhPerK + situation.Zone.RoomCapacityKwhPerK)
                / 2
        );
        var circuit = situation.Circuit;
        var spaceHasRoom =
            circuit is { Cools: false, Store: null }
                ? settledC < situation.Comfort.HighC - StoreMarginK && situation.SinkLeftK > StoreMarginK
                : situation.SpaceLeftK > 3 * StoreMarginK;
        var tankMarginK =
            wanted.Command.HotWaterKw > 0 || situation.State.Compressor.IsRunning ? StoreMarginK : TankMarginK;

        // A unit that finds its tank hot enough goes on to the rooms.
        var forTank = situation.Running(0, mostKw, outdoorC) with
        {
            FlowC = spaceHasRoom && circuit is { Cools: false, Store: null } ? situation.FlowC(circuit.MostKw) : null,
        };
        var filling =
            situation.State.TankC < situation.Site.HotWater?.MaxC - tankMarginK ? forTank
            : spaceHasRoom ? situation.Running(circuit.MostKw, 0, outdoorC)
            : null;
        return filling is null
            ? wanted
            : new Decision(
                (wanted.Command.ElectricKw is null ? wanted.Command : filling) with
                {
                    SgReady = SgReady.Forced,
                },
                Reason.OperatorForce,
                until
            );
    }

    /// <param name="elapsed">Since the last call.</param>
    public ControlCycle Apply(
        ControlCycle cycle,
        IReadOnlyList<GridSignal> signals,
        Picture picture,
        Duration elapsed,
        Safeguard safety
    )
    {
        var orders = GridOrders.At(signals, picture.Readings.Time);
        var command = cycle.Command;
        if (orders.ForcedUntil is not null && site.Battery is { } battery)
        {
            var full = picture.Readings.Soc >= battery.MaxSoc;
            command = command with
            {
                Battery =
                    battery.GridCharging && !full
                        ? new(BatteryMode.Charge, battery.MaxChargeKw)
                        : new(BatteryMode.Hold),
            };
        }

        if (orders.BlockedUntil is not null && !safety.Protects)
        {
            command = picture.Situation is { } situation ? SecondSources.Shed(command, situation) : command;
            command = command with
            {
                HeatPump = cycle.Mode == ControlMode.Mpc ? picture.Situation!.Resting(SgReady.Blocked) : Blocked,
            };
        }

        // The gentle return is a limit of our own, so a cold room does not wait for it.
        Instant? returned = null;
        var lingering = safety.RoomIsCold ? orders : gentle.Linger(orders, signals, picture.Readings.Time, out returned);
        command = limit.Apply(command, lingering, picture, elapsed, safety.Protects);
        command = LimitExport(command, orders.ExportKw, picture);
        Overruled = Overruling(orders, safety);
        WatchLoads(orders, picture, elapsed);
        var stops = command.HeatPump.SgReady == SgReady.Blocked && site.HeatPump.Limiting != Limiting.Contact;
        block.Observe(elapsed, stops, picture.Readings.HeatPumpKw);
        var (reason, until) = orders switch
        {
            _ when safety.Protects => (cycle.Reason, cycle.Until),
            { BlockedUntil: { } end } => (Reason.OperatorBlock, end),
            _ when Overruled is { } why => (why, null),
            { LimitedUntil: { } end } => (Reason.OperatorLimit, end),
            _ when returned is not null && !limit.IsBreak => (Reason.GentleReturn, returned),
            _ => (cycle.Reason, cycle.Until),
        };
        return new ControlCycle(cycle.Mode, reason, command) { Until = until };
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

    private Reason? Overruling(GridOrders orders, Safeguard safety) =>
        orders switch
        {
            { BlockedUntil: null, LimitedUntil: null } => null,
            _ when safety.Protects => Reason.FrostProtection,
            _ => limit.IsBreak ? Reason.LimitBreak : null,
        };

    /// <summary>Finds the largest of the loads that break a limit between them, with the heat pump off.</summary>
    private void WatchLoads(GridOrders orders, Picture picture, Duration elapsed)
    {
        var ownKw = picture.SpareKw + picture.DischargeKw;
        var allowedKw = GridOrders.Least(orders.ControllableKw + Math.Max(0, ownKw), orders.SiteKw + ownKw);
        excessive =
            picture.ControllableOthersKw > LoadToleranceKw && picture.ControllableOthersKw > allowedKw + LoadToleranceKw
                ? site.OtherLoads.Where(load => load.Controllable)
                    .MaxBy(load => picture.Readings.OtherLoadsKw.GetValueOrDefault(load.Name))
                : null;
        excessTime = excessive is null ? Duration.Zero : excessTime + elapsed;
    }

    /// <summary>The battery takes what it can, also where the inverter cannot be told to curtail.</summary>
    private static Command LimitExport(Command command, double? exportKw, Picture picture)
    {
        if (exportKw is not { } limitKw)
        {
            return command;
        }

        var excessKw = picture.SpareKw - picture.ControllableOthersKw - picture.ExpectedKw(command.HeatPump) - limitKw;
        return command with
        {
            ExportLimitKw = GridOrders.Least(command.ExportLimitKw, limitKw),
            Battery = command.Battery switch
            {
                { Mode: BatteryMode.Discharge } selling when selling.PowerKw > -excessKw => BatteryCommand.Auto,
                { Mode: BatteryMode.LimitCharge or BatteryMode.Charge } slow => slow with
                {
                    PowerKw = Math.Max(slow.PowerKw, excessKw),
                },
                var other => other,
            },
        };
    }
}
