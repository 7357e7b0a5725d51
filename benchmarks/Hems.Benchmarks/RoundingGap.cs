using Hems.Mpc.Planning;
using Hems.Oracles;
using Hems.Solver;

namespace Hems.Benchmarks;

/// <summary>
/// What the planner's either-or decisions cost against HiGHS's mixed-integer search. Both are priced in one and the
/// same programme: ours by fixing its switches as the plan has them.
/// </summary>
internal static class RoundingGap
{
    private const double SearchSeconds = 10;

    /// <summary>A smaller objective counts as this, so that 1 % is never less than 0.02 EUR.</summary>
    private const double LeastSize = 2;

    public static bool Run(int count)
    {
        var gaps = RealYear.Requests(count).AsParallel().Select(Measure).ToList();
        void Print(string name, Func<Gap, double> of)
        {
            double Share(Gap gap) => of(gap) / Math.Max(LeastSize, Math.Abs(gap.Best));
            Console.WriteLine(
                $"above {name}: mean {gaps.Average(Share):0.00%} or {gaps.Average(of):0.000} EUR; worst "
                    + $"{gaps.Max(Share):0.0%} or {gaps.Max(of):0.00} EUR"
            );
        }

        Print("the best that HiGHS found", gap => gap.Ours - gap.Best);
        Print("HiGHS's lower bound", gap => gap.Ours - gap.Bound);
        Console.WriteLine(
            $"HiGHS proved {gaps.Count(gap => gap.Proven)} of {count} optimal within {SearchSeconds} s each"
        );
        return gaps.TrueForAll(gap => double.IsFinite(gap.Ours));
    }

    private static Gap Measure(PlanRequest request)
    {
        var solver = new QpSolver();
        var planner = new Planner
        {
            Substitute = (program, tolerance, _) => PiecewiseLinear.Solve(solver, program, tolerance),
        };
        var plan = planner.Plan(request);
        var problem = planner.Problem;
        foreach (ref var slot in problem.Slots)
        {
            slot.Choices = new Choices { Exporting = slot.Choices.Exporting };
        }

        problem.Batteries.ForEach(battery => battery.Begin(problem));
        problem.Build();
        var exact = new MixedInteger(problem);
        var best = Highs.Solve(exact.Program, SearchSeconds, exact.Integers);
        foreach (var (step, (heat, water, charging)) in plan.Steps.Zip(exact.Switches))
        {
            static Column Fixed(bool on) => new(on ? 1 : 0, on ? 1 : 0);
            exact.Program[heat] = Fixed(step.HeatKw > 0);
            exact.Program[water] = Fixed(step.HotWaterKw > 0);
            exact.Program[charging] = Fixed(step.BatteryKw > request.Site.Battery!.StandbyW / 1000);
        }

        var ours = Highs.Solve(exact.Program, 60, exact.Integers);
        var cost = ours.Status == SolveStatus.Optimal && plan.Steps.Count > 0 ? ours.Objective : double.NaN;
        return new Gap(cost, Math.Min(cost, best.Objective), best.Bound, best.Status == SolveStatus.Optimal);
    }

    private sealed record Gap(double Ours, double Best, double Bound, bool Proven);
}
