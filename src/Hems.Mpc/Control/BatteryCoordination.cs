using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Mpc.Allocation;
using Hems.Mpc.Dispatch;
using NodaTime;

namespace Hems.Mpc.Control;

/// <summary>
/// Keeps batteries from charging one another, and to the plan's choice among them. Each one's own control goes by the grid meter, where it takes another's
/// charging for a load and its discharging for sun. So where that can happen, all get modes of one direction.
/// </summary>
internal sealed class BatteryCoordination : IAssetControl
{
    /// <summary>Above the standby draw, and the error of an inverter's meter.</summary>
    private const double FlowingKw = 0.15;

    /// <summary>Batteries that have been seen to feed one another are kept apart for this long.</summary>
    private static readonly Duration Memory = Duration.FromMinutes(30);

    /// <summary>After the grid has had to step in, no battery is kept idle for this long.</summary>
    private static readonly Duration AllNeeded = Duration.FromMinutes(10);

    private static readonly BatteryCommand NoDischarge = new(BatteryMode.Hold);
    private static readonly BatteryCommand NoCharge = new(BatteryMode.LimitCharge);

    private Duration sinceCrossing = Memory;
    private Duration sinceGridFlow = AllNeeded;
    private bool homeLacksPower;

    public ControlCycle Want(ControlCycle cycle, CycleContext context) => cycle;

    public PowerRequest Request(Command wanted, CycleContext context) => new(Priority.Charging, 0);

    public (ControlCycle Cycle, double TakenKw) Take(ControlCycle cycle, Grant grant, CycleContext context) =>
        (cycle, 0);

    public ControlCycle Finish(ControlCycle cycle, CycleContext context)
    {
        var (batteries, command) = (context.Site.Batteries, Unforced(cycle.Command, context));
        var crosses = Observe(context);
        var charges = batteries.Any(battery => command.Of(battery).Mode == BatteryMode.Charge);
        var discharges = batteries.Any(battery => command.Of(battery).Mode == BatteryMode.Discharge);
        var sells = batteries.Any(battery => battery.GridExport && command.Of(battery).Mode == BatteryMode.Discharge);

        // Hands off stays hands off.
        var areApart = context.Plan is not null && sinceCrossing < Memory;
        foreach (var battery in batteries)
        {
            var own = command.Of(battery);
            own = own.Mode switch
            {
                BatteryMode.Charge when discharges => NoCharge,
                BatteryMode.Charge or BatteryMode.Discharge => own,
                BatteryMode.Hold when !sells => own,
                _ when discharges => NoCharge,
                _ when charges || (areApart && crosses) => NoDischarge,
                BatteryMode.Auto when areApart => homeLacksPower ? NoCharge : NoDischarge,
                BatteryMode.Auto when sinceGridFlow >= AllNeeded && context.Step is not null => AsPlanned(battery, context),
                _ => own,
            };
            command = command.With(battery, own);
        }

        return cycle with { Command = command };
    }

    /// <summary>A battery whose charge no longer arrives may take no order either, and would follow a forced one.</summary>
    private static Command Unforced(Command command, CycleContext context)
    {
        var batteries = context.Site.Batteries;
        if (batteries.All(battery => context.Readings.Socs[battery.Key] is not null))
        {
            return command;
        }

        return batteries.Aggregate(command, (all, battery) => all.Of(battery).Mode switch
        {
            BatteryMode.Charge => all.With(battery, NoDischarge),
            BatteryMode.Discharge => all.With(battery, BatteryCommand.Auto),
            _ => all,
        });
    }

    /// <summary>
    /// A plan may spare one battery for its wear or its losses. One that is empty or full needs no order.
    /// </summary>
    private static BatteryCommand AsPlanned(Battery battery, CycleContext context)
    {
        const double IdleKw = 0.01;
        const double NearLimit = 0.01;
        const double MinorShare = 0.25;
        var step = context.Step!;
        var soc = step.Socs[battery.Key];

        // On automatic, the fastest inverter takes the whole load, however small its part in the plan.
        var minorKw = MinorShare * context.Site.Batteries.Max(each => Math.Abs(step.AcFlowKw(each)));
        return step.BatteryKw switch
        {
            _ when Math.Abs(step.AcFlowKw(battery)) > Math.Max(IdleKw, minorKw) => BatteryCommand.Auto,
            < -IdleKw when soc > battery.MinSoc + NearLimit => NoDischarge,
            > IdleKw when soc < battery.MaxSoc - NearLimit && battery.HybridInverterKw is null => NoCharge,
            _ => BatteryCommand.Auto,
        };
    }

    /// <returns>Whether one battery charges while another discharges.</returns>
    private bool Observe(CycleContext context)
    {
        var readings = context.Readings;
        var flowsKw = context
            .Site.Batteries.Select(battery => readings.KwOf(battery) - battery.ClippedKw(readings.PvKw ?? 0))
            .ToList();
        var crosses = context.ReadingsAreFresh && flowsKw.Max() > FlowingKw && flowsKw.Min() < -FlowingKw;
        sinceCrossing = crosses ? Duration.Zero : Duration.Min(Memory, sinceCrossing + context.Elapsed);
        var gridStepsIn = context.ReadingsAreFresh && readings.GridKw is > 2 * FlowingKw or < -2 * FlowingKw;
        sinceGridFlow = gridStepsIn ? Duration.Zero : Duration.Min(AllNeeded, sinceGridFlow + context.Elapsed);

        // Within the noise, the direction stays as it is.
        var lackKw = readings.GridKw - flowsKw.Sum() ?? -flowsKw.Sum();
        homeLacksPower = lackKw > FlowingKw || (homeLacksPower && !(lackKw < -FlowingKw));
        return crosses;
    }
}
