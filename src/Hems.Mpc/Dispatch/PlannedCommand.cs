using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Mpc.Guards;
using Hems.Mpc.Planning;

namespace Hems.Mpc.Dispatch;

/// <summary>A step of a plan as a command.</summary>
internal static class PlannedCommand
{
    public static Command First(PlanRequest request, Plan plan)
    {
        var situation = new Situation(request.Site, request.State, request.Wishes, request.Signals)
        {
            PlannedDewPointC = plan.Steps[0].DewPointC,
        };
        var (command, step) = (Of(situation, plan, 0), plan.Steps[0]);
        command = SecondSources.Apply(command, situation, step, spareKw: null) with
        {
            HeatPump = DewPointGuard
                .Apply(new Decision(command.HeatPump, Reason.Plan), situation, step.OutdoorC)
                .Command,
            Circuit = CircuitChoice.Of(situation, step, trimK: 0),
            Valves = situation.Site.Zones.Count == 1 ? null : [.. step.Zones.Select(zone => zone.HeatKw != 0)],
        };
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
        var spaceKw = situation.SpaceKw(step);
        var heatPump = situation.Running(spaceKw, step.HotWaterKw, step.OutdoorC) with
        {
            SgReady = SgReadyChoice.Of(situation, plan, index, spareKw),
            ElectricKw = spaceKw + step.HotWaterKw > 0 ? step.CompressorKw : 0,
        };
        if (spaceKw > 0 && step is { HotWaterKw: > 0, TankC: { } endC })
        {
            // The unit serves the tank first, so the setpoint decides when it turns to the slab.
            heatPump = heatPump with { TankC = endC };
        }

        return new Command(
            heatPump,
            site is { Battery: { } battery, Grid.IsIsland: false }
                ? BatteryChoice.Of(battery, step)
                : BatteryCommand.Auto
        )
        {
            ExportLimitKw =
                site.Grid.CanCurtail && step.ExportPrice < 0 && situation.MindsPrices ? 0 : site.Grid.MaxExportKw,
        };
    }
}
