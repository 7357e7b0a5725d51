using Hems.Model.Control;
using Hems.Model.Sites;
using Hems.Mpc.Dispatch;
using NodaTime;

namespace Hems.Mpc.Guards;

/// <summary>Makes any command obey the operators' signals, from readings alone, with a plan or without.</summary>
internal sealed class OperatorGuard(Site site, int seed)
{
    private const double StoreMarginK = 0.3;
    private const double TankMarginK = 3;

    private readonly ImportLimit limit = new(site);
    private readonly GentleReturn gentle = new(site, seed);

    public static HeatPumpCommand Blocked { get; } =
        new(SgReady.Blocked)
        {
            HeatKw = 0,
            HotWaterKw = 0,
            ElectricKw = 0,
        };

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
        var filling =
            situation.State.TankC < situation.Site.HotWater?.MaxC - tankMarginK ? situation.Running(0, mostKw, outdoorC)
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

    public ControlCycle Apply(ControlCycle cycle, GridOrders orders, IReadOnlyList<GridSignal> signals, Picture picture)
    {
        if (signals.Count == 0)
        {
            return cycle;
        }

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

        if (orders.BlockedUntil is not null)
        {
            command = cycle.Mode == ControlMode.Mpc ? SecondSources.Shed(command, picture.Situation!) : command;
            command = command with
            {
                HeatPump = cycle.Mode == ControlMode.Mpc ? picture.Situation!.Resting(SgReady.Blocked) : Blocked,
            };
        }

        var lingering = gentle.Linger(orders, signals, picture.Readings.Time, out var returned);
        var limited = LimitExport(limit.Apply(command, lingering, picture), orders.ExportKw, picture);
        (Reason Reason, Instant? Until) why =
            orders.BlockedUntil is { } blocked ? (Reason.OperatorBlock, blocked)
            : orders.LimitedUntil is { } until ? (Reason.OperatorLimit, until)
            : returned is not null ? (Reason.GentleReturn, returned)
            : (cycle.Reason, cycle.Until);
        return new ControlCycle(cycle.Mode, why.Reason, limited) { Until = why.Until };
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
