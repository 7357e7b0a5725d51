using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Mpc.Planning;

namespace Hems.Mpc.Dispatch;

/// <summary>A step of a plan as a command.</summary>
internal static class PlannedCommand
{
    public static Command First(PlanRequest request, Plan plan)
    {
        var situation = new Situation(request.Site, request.State, request.Wishes, request.Signals);
        var command = Of(situation, plan, 0);
        return GridOrders.At(request.Signals, request.State.Time).BlockedUntil is null
            ? command
            : command with
            {
                HeatPump = situation.Resting(SgReady.Blocked),
            };
    }

    public static Command Of(Situation situation, Plan plan, int index, double? spareKw = null)
    {
        var (site, step) = (situation.Site, plan.Steps[index]);
        var heatPump = situation.Running(step.HeatKw, step.HotWaterKw, step.OutdoorC) with
        {
            SgReady = SgReadyChoice.Of(situation, plan, index, spareKw),
            ElectricKw = step.HeatKw + step.HotWaterKw > 0 ? step.HeatPumpKw : 0,
        };
        if (step is { HeatKw: > 0, HotWaterKw: > 0, TankC: { } endC })
        {
            // The unit serves the tank first, so the setpoint decides when it turns to the slab.
            heatPump = heatPump with { TankC = endC };
        }

        return new Command(
            heatPump,
            site.Battery is { } battery ? BatteryChoice.Of(battery, step) : BatteryCommand.Auto
        )
        {
            ExportLimitKw =
                site.Grid.CanCurtail && step.ExportPrice < 0 && situation.MindsPrices ? 0 : site.Grid.MaxExportKw,
        };
    }
}
