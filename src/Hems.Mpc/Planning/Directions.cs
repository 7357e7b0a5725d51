using Hems.Solver;

namespace Hems.Mpc.Planning;

/// <summary>Closes the flows that a convex programme may combine and a real battery may not.</summary>
internal static class Directions
{
    /// <summary>A flow below this is the solver's residue.</summary>
    public const double NoFlowKw = 0.005;

    /// <summary>Sides each step with the flow that the solution prefers. Only the next programme is affected.</summary>
    public static void ChooseGridSide(Problem problem, in Solution solution)
    {
        for (var k = 0; k < problem.Slots.Length; k++)
        {
            problem.Slots[k].Choices.Exporting = problem.Grid.GridKw(solution, k) < -NoFlowKw;
        }
    }

    /// <param name="everywhere">Also closes steps that are in order now, so that no clash can move there.</param>
    /// <returns>Whether any step had flows that clash.</returns>
    public static bool Fix(Problem problem, in Solution solution, bool everywhere)
    {
        if (problem.Battery is not { } asset)
        {
            return false;
        }

        var battery = problem.Request.Site.Battery!;
        var (clashed, hasGrid) = (false, problem.Island is null);
        for (var k = 0; k < problem.Slots.Length; k++)
        {
            ref var choices = ref problem.Slots[k].Choices;
            var outlook = problem.Slots[k].Outlook;
            var (chargeKw, dischargeKw) = (asset.ChargeKw(solution, k), asset.DischargeKw(solution, k));
            var netKw = chargeKw - dischargeKw;
            var gridKw = problem.Grid.GridKw(solution, k) - problem.Grid.CurtailedKw(solution, k);
            var both = Math.Min(chargeKw, dischargeKw) > NoFlowKw / 5;
            var sells = hasGrid && !battery.GridExport && Math.Min(-netKw, -gridKw) > NoFlowKw;
            var buys = hasGrid && !battery.GridCharging && Math.Min(netKw, gridKw) > NoFlowKw;
            clashed |= both || sells || buys;
            if (both || everywhere)
            {
                (netKw >= 0 ? ref choices.DischargeLimitKw : ref choices.ChargeLimitKw) = 0;
            }

            // The first limit takes away only the clash. If the heat pump then moves, the second leaves no way to one.
            if (sells || (everywhere && hasGrid && !battery.GridExport))
            {
                var safeKw = Math.Max(0, outlook.HouseholdKw - outlook.PvKw);
                choices.DischargeLimitKw =
                    choices.DischargeLimitKw is null && !everywhere
                        ? Math.Max(0, gridKw - netKw)
                        : Math.Min(safeKw, choices.DischargeLimitKw ?? safeKw);
            }

            if (buys || (everywhere && hasGrid && !battery.GridCharging))
            {
                var mostKw = problem.MostElectricKw(k) + (battery.StandbyW / 1000);
                var safeKw = Math.Max(0, outlook.SparePvKw - mostKw);
                choices.ChargeLimitKw =
                    choices.ChargeLimitKw is null && !everywhere
                        ? Math.Max(0, netKw - gridKw)
                        : Math.Min(safeKw, choices.ChargeLimitKw ?? safeKw);
            }
        }

        return clashed;
    }
}
