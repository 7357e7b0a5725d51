using Hems.Model.Assets;
using Hems.Solver;

namespace Hems.Mpc.Planning.Assets;

/// <summary>
/// A real battery cannot charge and discharge at once, must not feed another, and trades with the grid only if it may.
/// </summary>
internal static class BatteryDirections
{
    /// <inheritdoc cref="IAssetPlan.FixClashes"/>
    public static bool Fix(BatteryAsset asset, Problem problem, in Solution solution, bool everywhere)
    {
        var mayNotSell = problem.Island is null && !asset.Battery.GridExport;
        var mayNotBuy = problem.Island is null && !asset.Battery.GridCharging;
        var clashed = false;
        for (var k = 0; k < problem.Slots.Length; k++)
        {
            ref var limits = ref asset.Limits[k];
            var (chargeKw, dischargeKw) = AllFlows(problem, solution, k);
            var ownKw = asset.FlowKw(solution, k);
            var gridKw = problem.Grid.GridKw(solution, k) - problem.Grid.CurtailedKw(solution, k);
            var both = Math.Min(chargeKw, dischargeKw) > Problem.NoFlowKw / 5;
            var sells = mayNotSell && Math.Min(-ownKw, -gridKw) > Problem.NoFlowKw;
            var buys = mayNotBuy && Math.Min(ownKw, gridKw) > Problem.NoFlowKw;
            clashed |= both || sells || buys;
            if (both || everywhere)
            {
                limits = chargeKw >= dischargeKw ? limits with { DischargeKw = 0 } : limits with { ChargeKw = 0 };
            }

            if (sells || (everywhere && mayNotSell))
            {
                limits.DischargeKw = Tightened(limits.DischargeKw, gridKw - ownKw, SafeDischargeKw(problem, k), everywhere);
            }

            if (buys || (everywhere && mayNotBuy))
            {
                limits.ChargeKw = Tightened(limits.ChargeKw, ownKw - gridKw, SafeChargeKw(problem, k), everywhere);
            }
        }

        return clashed;
    }

    /// <summary>
    /// The first limit takes away only the clash. If other loads then move, the second leaves no way to one.
    /// </summary>
    private static double Tightened(double? limitKw, double withoutClashKw, double safeKw, bool everywhere) =>
        Math.Max(0, limitKw is null && !everywhere ? withoutClashKw : Math.Min(safeKw, limitKw ?? safeKw));

    private static (double ChargeKw, double DischargeKw) AllFlows(Problem problem, in Solution solution, int k)
    {
        var (chargeKw, dischargeKw) = (0.0, 0.0);
        foreach (var each in problem.Batteries)
        {
            chargeKw += each.ChargeKw(solution, k);
            dischargeKw += each.DischargeKw(solution, k);
        }

        return (chargeKw, dischargeKw);
    }

    /// <summary>What the household takes for sure, shared among the batteries that may not sell.</summary>
    private static double SafeDischargeKw(Problem problem, int k)
    {
        var (outlook, all) = (problem.Slots[k].Outlook, problem.Request.Site.Batteries);
        var soldKw = all.Where(battery => battery.GridExport).Sum(battery => battery.MaxDischargeKw);
        return (outlook.HouseholdKw - outlook.PvKw - soldKw) / all.Count(battery => !battery.GridExport);
    }

    /// <summary>The PV that no load can take, shared among the batteries that may not buy.</summary>
    private static double SafeChargeKw(Problem problem, int k)
    {
        var site = problem.Request.Site;
        var boughtKw = site.Batteries.Where(battery => battery.GridCharging).Sum(battery => battery.MaxChargeKw);
        var heatingKw = site.HasHeating ? problem.Heating.MostElectricKw(problem.Program, k) : 0;
        var mostKw = heatingKw + site.BatteryStandbyKw + boughtKw;
        return (problem.Slots[k].Outlook.SparePvKw - mostKw) / site.Batteries.Count(battery => !battery.GridCharging);
    }
}
