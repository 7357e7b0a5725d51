using Hems.Model.Control;
using Hems.Model.Planning;

namespace Hems.Mpc.Dispatch;

/// <summary>
/// Where the plan runs on PV and no battery evens out the clouds, the heat pump follows the real surplus.
/// </summary>
internal static class SurplusFollower
{
    private const double NoFlowKw = 0.05;

    public static HeatPumpCommand Apply(HeatPumpCommand command, Situation situation, Step step, double? spareKw)
    {
        var pump = situation.Site.HeatPump;
        var plannedKw = command.HeatKw + command.HotWaterKw ?? 0;
        if (
            situation.Site.Battery is not null
            || plannedKw <= 0
            || step.GridKw > NoFlowKw
            || step.ImportPrice <= step.ExportPrice
            || spareKw is not { } surplusKw
        )
        {
            return command;
        }

        var exporting = step.GridKw - step.CurtailedKw < -NoFlowKw;
        var electricKw = exporting ? Math.Min(step.HeatPumpKw, surplusKw) : surplusKw;
        var wantedKw = Math.Clamp(
            plannedKw * electricKw / step.HeatPumpKw,
            Math.Min(plannedKw, pump.MinHeatKw),
            pump.MaxHeatKw
        );
        var scale = Math.Min(wantedKw / plannedKw, 1.5);
        return command with
        {
            HeatKw = command.HeatKw * scale,
            HotWaterKw = command.HotWaterKw * scale,
            ElectricKw = command.ElectricKw * scale,
            FlowC = command.FlowC is null
                ? null
                : situation.Zone.FlowC(situation.Temperatures.SlabC, command.HeatKw!.Value * scale),
        };
    }
}
