using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Mpc.Allocation;
using Hems.Mpc.Dispatch;
using Hems.Mpc.Limits;

namespace Hems.Mpc.Control;

/// <summary>One battery. It charges with what the other assets leave, and discharges where they pass a limit.</summary>
internal sealed class BatteryControl(Battery battery) : IAssetControl
{
    /// <summary>With less left under a limit, another asset has just been cut, and there is no reason to hold.</summary>
    private const double TightKw = 0.1;

    /// <summary>
    /// A hybrid inverter is kept this share of its power below that, which is about the error of its meters.
    /// </summary>
    private const double ProbeShare = 0.02;

    private static readonly BatteryCommand Hold = new(BatteryMode.Hold);

    private readonly BatteryPacing? pacing = battery.Wears ? new(battery) : null;

    public ControlCycle Want(ControlCycle cycle, CycleContext context) => With(cycle, Wanted(context));

    public PowerRequest Request(Command wanted, CycleContext context) =>
        new(Priority.Charging, wanted.Of(battery) is { Mode: BatteryMode.Charge } charge ? charge.PowerKw : 0);

    public (ControlCycle Cycle, double TakenKw) Take(ControlCycle cycle, Grant grant, CycleContext context)
    {
        var command = Limited(cycle.Command.Of(battery), grant, context);
        var takenKw = command.Mode switch
        {
            BatteryMode.Charge => command.PowerKw,
            BatteryMode.Discharge => -Math.Min(command.PowerKw, context.Balance.DischargeKwOf(battery)),
            _ => 0,
        };
        return (With(cycle, command), takenKw);
    }

    public ControlCycle Finish(ControlCycle cycle, CycleContext context)
    {
        var command = UnderExportLimit(cycle.Command, context);
        return With(cycle, battery.Lacks.Contains(command.Mode) ? BatteryCommand.Auto : command);
    }

    private ControlCycle With(ControlCycle cycle, BatteryCommand own) =>
        cycle.Command.Of(battery) == own ? cycle : cycle with { Command = cycle.Command.With(battery, own) };

    private BatteryCommand Wanted(CycleContext context)
    {
        var planned = context.Step is { } step
            ? PlannedCommand.Battery(context.Site, battery, step)
            : BatteryCommand.Auto;
        planned = planned.Mode != BatteryMode.Charge && WouldFeedCar(context) ? Hold : planned;
        planned =
            pacing?.Next(battery.Lacks.Contains(planned.Mode) ? BatteryCommand.Auto : planned, context.Elapsed)
            ?? planned;
        if (context.Orders.ForcedUntil is not null)
        {
            var isFull = context.Readings.Socs[battery.Key] >= battery.MaxSoc;
            return battery.GridCharging && !isFull ? new(BatteryMode.Charge, battery.MaxChargeKw) : Hold;
        }

        if (context.Step is null)
        {
            return planned == Hold && !context.IsPaused ? Hold : BatteryCommand.Auto;
        }

        return context.Balance.BatteryIsHeld && planned.Mode != BatteryMode.Charge
            ? Hold
            : WithClippedPv(planned, context);
    }

    /// <summary>A car that may not have the battery's charge takes more than the sun gives it.</summary>
    private static bool WouldFeedCar(CycleContext context)
    {
        const double ToleranceKw = 0.5;
        var carsKw = context.Readings.LoadsKw(context.Site, load => !load.FromBattery);
        return carsKw > ToleranceKw && carsKw > context.Balance.SpareKw + ToleranceKw && !context.Site.Grid.IsIsland;
    }

    /// <summary>
    /// No meter shows PV that is clipped, so the limit on charging rises while the inverter is at its power.
    /// </summary>
    private BatteryCommand WithClippedPv(BatteryCommand planned, CycleContext context)
    {
        if (
            planned.Mode is not (BatteryMode.LimitCharge or BatteryMode.Charge)
            || battery.HybridInverterKw is not { } inverterKw
            || context is not { ReadingsAreFresh: true, Readings.PvKw: { } pvKw }
        )
        {
            return planned;
        }

        var stepKw = ProbeShare * inverterKw;
        var isSaturated = !(pvKw - context.Readings.KwOf(battery) < inverterKw - stepKw);
        var clippedKw = pvKw - inverterKw + (isSaturated ? 2 * stepKw : stepKw);
        return planned with { PowerKw = Math.Max(planned.PowerKw, Math.Min(clippedKw, battery.MaxChargeKw)) };
    }

    private BatteryCommand Limited(BatteryCommand wanted, Grant grant, CycleContext context)
    {
        var (operatorKw, peakKw) = (grant.Under(Priority.Operator), grant.Under(Priority.Peak));
        var hardKw = GridOrders.Least(
            operatorKw,
            grant.Under(Priority.Connection) ?? grant.Under(Priority.DoubtedConnection)
        );
        var charges = wanted.Mode == BatteryMode.Charge;
        if (context.Balance.BatteryIsHeld && (hardKw < TightKw || peakKw < 0))
        {
            return charges || operatorKw < TightKw ? Hold : wanted;
        }

        if (hardKw < 0 || (hardKw < TightKw && context.Balance.DischargeKwOf(battery) == 0))
        {
            return wanted.Mode == BatteryMode.Discharge && wanted.PowerKw >= -hardKw ? wanted : BatteryCommand.Auto;
        }

        var keepsReserve = peakKw is not null && PeakLimit.IsInReserve(battery, context);
        if (!charges && wanted.Mode != BatteryMode.Hold && !keepsReserve)
        {
            return wanted;
        }

        if (peakKw is < 0 and var leftKw)
        {
            return new(BatteryMode.Discharge, Math.Min(-leftKw, battery.MaxDischargeKw));
        }

        var chargeKw = hardKw < wanted.PowerKw ? Math.Min(grant.Kw, PowerBalance.RoundedDown(hardKw.Value)) : grant.Kw;
        return charges && chargeKw > 0 ? wanted with { PowerKw = chargeKw } : Hold;
    }

    /// <summary>It takes its share of what may not be exported, also where no inverter can be told to curtail.</summary>
    private BatteryCommand UnderExportLimit(Command command, CycleContext context)
    {
        var (own, balance) = (command.Of(battery), context.Balance);
        if (context.Orders.ExportKw is not { } limitKw)
        {
            return own;
        }

        var share = battery.CapacityKwh / context.Site.Batteries.Sum(each => each.CapacityKwh);
        var excessKw =
            share * (balance.SpareKw - balance.ControllableOthersKw - balance.ExpectedKw(command.HeatPump) - limitKw);
        return own.Mode switch
        {
            BatteryMode.Discharge when own.PowerKw > -excessKw => BatteryCommand.Auto,
            BatteryMode.LimitCharge or BatteryMode.Charge => own with
            {
                PowerKw = Math.Max(own.PowerKw, excessKw + battery.ClippedKw(context.Readings.PvKw ?? 0)),
            },
            _ => own,
        };
    }
}
