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
                var safeKw = SafeDischargeKw(problem, k) * Share(asset, problem, solution, k, charging: false);
                limits.DischargeKw = Tightened(limits.DischargeKw, gridKw - ownKw, safeKw, everywhere);
            }

            if (buys || (everywhere && mayNotBuy))
            {
                var safeKw = SafeChargeKw(problem, k) * Share(asset, problem, solution, k, charging: true);
                limits.ChargeKw = Tightened(limits.ChargeKw, ownKw - gridKw, safeKw, everywhere);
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

    /// <summary>
    /// Its part of what those that may not trade do in this step. Equal parts would leave some to an empty or full one.
    /// </summary>
    private static double Share(BatteryAsset asset, Problem problem, in Solution solution, int k, bool charging)
    {
        const double EvenKw = 1e-4;
        var (ownKw, allKw) = (0.0, 0.0);
        foreach (var each in problem.Batteries)
        {
            var kw = EvenKw + (charging ? each.ChargeKw(solution, k) : each.DischargeKw(solution, k));
            allKw += (charging ? each.Battery.GridCharging : each.Battery.GridExport) ? 0 : kw;
            ownKw = each == asset ? kw : ownKw;
        }

        return ownKw / allKw;
    }

    /// <summary>What the household takes for sure from the batteries that may not sell.</summary>
    private static double SafeDischargeKw(Problem problem, int k)
    {
        var outlook = problem.Slots[k].Outlook;
        var soldKw = problem.Batteries.Sum(each => each.Battery.GridExport ? each.Battery.MaxDischargeKw : 0);
        return outlook.HouseholdKw - outlook.PvKw - soldKw;
    }

    /// <summary>The PV that no load can take from the batteries that may not buy.</summary>
    private static double SafeChargeKw(Problem problem, int k)
    {
        var site = problem.Request.Site;
        var boughtKw = problem.Batteries.Sum(each => each.Battery.GridCharging ? each.Battery.MaxChargeKw : 0);
        var heatingKw = site.HasHeating ? problem.Heating.MostElectricKw(problem.Program, k) : 0;
        var loadsKw = problem.Loads.Sum(load => load.Ranges[k].MaxKw);
        return problem.Slots[k].Outlook.SparePvKw - (heatingKw + loadsKw + site.BatteryStandbyKw + boughtKw);
    }
}
