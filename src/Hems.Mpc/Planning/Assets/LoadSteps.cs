using Hems.Model.Loads;
using Hems.Solver;

namespace Hems.Mpc.Planning.Assets;

/// <summary>
/// Chooses the steps in which a load is on, since it takes its least power or nothing. Only in its last one may the mean be
/// lower, because it is done before that step ends.
/// </summary>
internal static class LoadSteps
{
    private const double NoKwh = 0.01;

    public static void Choose(LoadAsset asset, Problem problem, in Solution solution)
    {
        if (asset.Need is not { } need)
        {
            return;
        }

        var steps = new Candidate[asset.Ranges.Length];
        var kwh = 0.0;
        for (var k = 0; k < steps.Length; k++)
        {
            var restKw =
                problem.Grid.GridKw(solution, k) - problem.Grid.CurtailedKw(solution, k) - asset.Kw(solution, k);
            steps[k] = new(problem.Slots[k], asset.Ranges[k].MaxKw, asset.Prices[k], asset.Kw(solution, k), restKw);
            kwh += steps[k].RelaxedKw * steps[k].Slot.Hours;
        }

        var leastKw = Math.Min(asset.Load.MinKw, need.MaxKw);
        var on =
            kwh < NoKwh
                ? []
                : need switch
                {
                    { IsUnbroken: true } => Unbroken(steps, need, problem.Grid.OverloadPrice),
                    _ => Cheapest(steps, leastKw, kwh, problem.Grid.OverloadPrice),
                };
        Fix(asset, problem, steps, on, leastKw);
    }

    /// <summary>The cheapest start. A run that is due at once has no choice.</summary>
    private static List<int> Unbroken(Candidate[] steps, Need need, double overloadPrice)
    {
        var (best, leastCost) = (new List<int>(), double.PositiveInfinity);
        for (var first = 0; first < steps.Length && !(need.Haste == Haste.AtOnce && best.Count > 0); first++)
        {
            var (run, leftKwh, cost) = (new List<int>(), need.Kwh, 0.0);
            for (var k = first; k < steps.Length && leftKwh > 1e-6 && steps[k].MostKw > 0; k++)
            {
                var kwh = Math.Min(leftKwh, need.MaxKw * steps[k].Slot.Hours);
                cost += kwh * steps[k].PriceAt(need.MaxKw, overloadPrice);
                leftKwh -= kwh;
                run.Add(k);
            }

            if (leftKwh <= 1e-6 && cost < leastCost)
            {
                (best, leastCost) = (run, cost);
            }
        }

        return best;
    }

    /// <summary>Keeps the steps that have the least power already, and gathers the rest where that is cheapest.</summary>
    private static List<int> Cheapest(Candidate[] steps, double leastKw, double kwh, double overloadPrice)
    {
        var on = new List<int>();
        var order = Enumerable
            .Range(0, steps.Length)
            .Where(k => steps[k].MostKw >= leastKw && !steps[k].Overloads(leastKw))
            .OrderBy(k => steps[k].RelaxedKw < leastKw - Problem.NoFlowKw)
            .ThenBy(k => steps[k].PriceAt(leastKw, overloadPrice));
        foreach (var k in order)
        {
            // What is left to a step that is on anyway must not go to one that is dearer than buying it there.
            var isDearer = on.Exists(other =>
                (steps[other].RoomKw * steps[other].Slot.Hours) >= kwh
                && steps[other].Slot.Outlook.Buy + steps[other].Price < steps[k].PriceAt(leastKw, overloadPrice)
            );
            if (kwh < NoKwh || (steps[k].RelaxedKw < leastKw - Problem.NoFlowKw && isDearer))
            {
                break;
            }

            on.Add(k);
            kwh -= Math.Max(leastKw, steps[k].RelaxedKw) * steps[k].Slot.Hours;
        }

        on.Sort();
        return on;
    }

    private static void Fix(LoadAsset asset, Problem problem, Candidate[] steps, List<int> on, double leastKw)
    {
        Array.Clear(asset.Ranges);
        var leftKwh = asset.Need!.Kwh;
        foreach (var k in on.TakeWhile(_ => leftKwh > 1e-6))
        {
            var hours = steps[k].Slot.Hours;
            var isWhole = leftKwh > (leastKw * hours) + NoKwh && k != on[^1];
            asset.Ranges[k] = new(isWhole && IsSure(asset.Load, problem, k) ? leastKw : 0, steps[k].MostKw);
            leftKwh -= leastKw * hours;
        }
    }

    /// <summary>No limit can take its least power away. Elsewhere a bound could leave the programme without a solution.</summary>
    private static bool IsSure(ILoad load, Problem problem, int k)
    {
        var site = problem.Request.Site;
        var neededKw = site.Cars.Sum(car => car.MinKw) + (site.HasHeating ? site.HeatPump.RatingKw : 0);
        return problem.Island is null && (!load.IsControllable || LoadShares.LeftByHeatingKw(problem, k) >= neededKw);
    }

    /// <param name="RelaxedKw">Its power in the solution that knew no least one.</param>
    /// <param name="RestKw">The grid's power there, without it.</param>
    private readonly record struct Candidate(Slot Slot, double MostKw, double Price, double RelaxedKw, double RestKw)
    {
        public double RoomKw => Math.Min(MostKw, Slot.Outlook.MostImportKw - RestKw) - RelaxedKw;

        public bool Overloads(double kw) => RestKw + kw > Slot.Outlook.MostImportKw + Problem.NoFlowKw;

        /// <summary>Per kWh at this power.</summary>
        public double PriceAt(double kw, double overloadPrice)
        {
            var boughtShare = Math.Clamp((RestKw + kw) / kw, 0, 1);
            return Price
                + double.Lerp(Slot.Outlook.Sell, Slot.Outlook.Buy, boughtShare)
                + (Overloads(kw) ? overloadPrice : 0);
        }
    }
}
