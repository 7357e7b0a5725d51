using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Planning;

namespace Hems.Mpc.Dispatch;

/// <summary>
/// Where no battery evens out the clouds, the heat pump follows the real PV surplus until the next plan: it modulates with
/// it, stops when a surplus that the plan counted on fails, and starts on one that the plan did not expect.
/// </summary>
internal static class SurplusFollower
{
    private const double NoFlowKw = 0.05;
    private const double SurpriseKw = 0.3;
    private const double MostRaise = 1.5;

    // The surplus at which it starts and stops, as shares of the electricity at minimum load.
    private const double StartShare = 0.9;
    private const double StopShare = 0.4;

    // How far from its limit a store must be for the plan to be overruled.
    private const double RoomMarginK = 0.3;
    private const double TankMarginK = 5;

    /// <param name="spareKw">PV less household load as measured, where that is known.</param>
    public static HeatPumpCommand Apply(
        HeatPumpCommand planned,
        Situation situation,
        Plan plan,
        int index,
        double? spareKw
    )
    {
        var (site, step) = (situation.Site, plan.Steps[index]);
        if (
            site.Battery is not null
            || step.HeatPumpPrice is not null
            || !site.HeatPump.Control.OrdersHeat()
            || spareKw is not { } surplusKw
            || (situation.MindsPrices && (step.Surplus || step.ImportPrice <= step.ExportPrice))
        )
        {
            return planned;
        }

        var followed =
            planned.ElectricKw > 0 ? Running(planned, situation, step, surplusKw - step.DirectKw - step.CoolerKw)
            : surplusKw > step.PvKw + step.CurtailedKw - step.HouseholdKw + SurpriseKw
                ? Resting(situation, plan, index, surplusKw)
            : null;
        return followed is null
            ? planned
            : followed with
            {
                SgReady = followed.ElectricKw > 0 ? planned.SgReady : SgReady.Normal,
            };
    }

    private static HeatPumpCommand? Running(HeatPumpCommand planned, Situation situation, Step step, double surplusKw)
    {
        var (pump, heatKw) = (situation.Site.HeatPump, situation.SpaceKw(step) + step.HotWaterKw);
        var least = Math.Min(1, pump.LeastHeatKw(step.OutdoorC) / heatKw);
        var covered = situation.ScaleFor(planned, surplusKw);
        var canWait =
            step.HotWaterKw > 0
                ? situation.State.TankC > situation.Site.HotWater?.MinC - situation.State.TankSlackK + TankMarginK
                : situation.SlackK > RoomMarginK;
        var gridKw = step.GridKw - step.CurtailedKw;
        if (gridKw <= NoFlowKw && covered < StopShare * least && canWait)
        {
            return situation.Resting();
        }

        // A plan that imports wants at least its heat, and one that exports wants no more.
        var most = Math.Max(1, Math.Min(MostRaise, pump.MostHeatKw(step.OutdoorC) / heatKw));
        var scale = Math.Clamp(covered, gridKw > NoFlowKw ? 1 : least, gridKw < -NoFlowKw ? 1 : most);
        return situation.Scaled(planned, scale);
    }

    /// <summary>The surplus goes to a store for which the plan would otherwise buy power later.</summary>
    private static HeatPumpCommand? Resting(Situation situation, Plan plan, int index, double surplusKw)
    {
        var outdoorC = plan.Steps[index].OutdoorC;
        var leastKw = situation.Site.HeatPump.LeastHeatKw(outdoorC);
        var bought = plan
            .Steps.Skip(index)
            .Where(step => step.GridKw > NoFlowKw && step.ImportPrice > step.ExportPrice);
        var command =
            situation.SpaceLeftK > RoomMarginK && bought.Any(step => situation.SpaceKw(step) > 0)
                ? situation.Running(leastKw, 0, outdoorC)
            : situation.State.TankC < situation.TankTopC - TankMarginK && bought.Any(step => step.HotWaterKw > 0)
                ? situation.Running(0, leastKw, outdoorC)
            : null;
        return surplusKw >= StartShare * command?.ElectricKw ? command : null;
    }
}
