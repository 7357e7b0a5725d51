using System.Diagnostics;
using Hems.Mpc.Planning;
using Hems.Oracles;
using Hems.Solver;

namespace Hems.Benchmarks;

/// <summary>
/// Our solver beside HiGHS's simplex and OSQP, on the first and larger of a plan's two programmes, from a cold start.
/// </summary>
internal static class SolverSpeed
{
    private const int Repeats = 3;

    public static bool Run(int count)
    {
        var requests = RealYear.Requests(count);
        Console.WriteLine(
            "| Steps | Solver | Median ms | Worst ms | Median iterations | Bytes allocated | Memory kB |"
        );
        Console.WriteLine("|---|---|---|---|---|---|---|");
        var agreed = true;
        var notes = new List<string>();
        foreach (var steps in (int[])[48, 192, 1920])
        {
            var sized = requests.ConvertAll(request => RealYear.WithSteps(request, steps));
            var quadratic = sized.ConvertAll(FirstProgram);
            var linear = quadratic.ConvertAll(PiecewiseLinear.Of);
            var highs = linear.ConvertAll(program =>
                Enumerable.Range(0, Repeats).Select(_ => Highs.Solve(program, 60)).MinBy(r => r.Time)!
            );
            var ours = linear.ConvertAll(Measure);
            Print(
                steps,
                "HiGHS, linear",
                highs.ConvertAll(result => new Timing(
                    result.Time.TotalMilliseconds,
                    result.Iterations,
                    result.Objective
                ))
            );
            Print(steps, "Hems, linear", ours);
            var exact = quadratic.ConvertAll(Measure);
            Print(steps, "Hems, quadratic", exact);
            notes.Add(Osqp.IsInstalled ? BesideOsqp(steps, quadratic, exact) : $"{steps} steps: OSQP is not installed.");

            var error = ours.Zip(highs, (a, b) =>
                    Math.Abs(a.Objective - b.Objective) / Math.Max(1, Math.Abs(b.Objective))
                )
                .Max();
            var ratio =
                highs.Select(result => result.Time.TotalMilliseconds).Median()
                / ours.Select(timing => timing.Ms).Median();
            var planner = new Planner();
            var plans = sized.ConvertAll(request => Fastest(() => planner.Plan(request)));
            var fresh = sized.ConvertAll(request =>
                Fastest(() => new Planner().Plan(request with { Previous = null }))
            );
            agreed &= error <= 1e-5 && !ours.Exists(timing => double.IsNaN(timing.Objective));
            notes.Add(
                $"{steps} steps: {ratio:0.0} times as fast as HiGHS, objectives within {error:0.0e0}. A whole plan takes "
                    + $"{plans.Median():0.0} ms (worst {plans.Max():0.0}), and a new planner's first "
                    + $"{fresh.Median():0.0} ms (worst {fresh.Max():0.0})."
            );
        }

        notes.ForEach(Console.WriteLine);
        return agreed;
    }

    private static string BesideOsqp(int steps, List<QuadraticProgram> programs, List<Timing> ours)
    {
        var theirs = programs.ConvertAll(Osqp.Solve);
        Print(steps, "OSQP, quadratic", theirs.ConvertAll(each => new Timing(each.Ms, each.Iterations, each.Objective)));
        var errors = ours.Zip(theirs)
            .Where(pair => pair.Second.Solved)
            .Select(pair => Math.Abs(pair.First.Objective - pair.Second.Objective))
            .ToList();
        var ratio = theirs.Select(each => each.Ms).Median() / ours.Select(each => each.Ms).Median();
        return $"{steps} steps: {ratio:0.0} times as fast as OSQP, which solved {errors.Count} of {programs.Count}, "
            + $"with objectives within {errors.DefaultIfEmpty(double.NaN).Max():0.0e0}.";
    }

    private static QuadraticProgram FirstProgram(PlanRequest request)
    {
        var problem = new Problem();
        problem.Begin(request);
        problem.Build();
        return problem.Program;
    }

    /// <summary>
    /// The solver has seen the programme's shape, as in service, but starts from no earlier solution.
    /// </summary>
    private static Timing Measure(QuadraticProgram program)
    {
        var empty = GC.GetTotalMemory(forceFullCollection: true);
        var solver = new QpSolver();
        solver.Solve(program);
        var held = GC.GetTotalMemory(forceFullCollection: true) - empty;
        var before = GC.GetAllocatedBytesForCurrentThread();
        var solution = solver.Solve(program);
        var allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        return new Timing(
            Fastest(() => solver.Solve(program)),
            solution.Iterations,
            solution.Objective,
            allocated,
            held
        );
    }

    private static double Fastest(Action work) =>
        Enumerable
            .Range(0, Repeats)
            .Min(_ =>
            {
                var started = Stopwatch.GetTimestamp();
                work();
                return Stopwatch.GetElapsedTime(started).TotalMilliseconds;
            });

    private static void Print(int steps, string solver, List<Timing> timings) =>
        Console.WriteLine(
            $"| {steps} | {solver} | {timings.Select(t => t.Ms).Median():0.00} | {timings.Max(t => t.Ms):0.00} "
                + $"| {timings.Select(t => (double)t.Iterations).Median():0} | {timings.Max(t => t.Allocated)} | "
                + $"{timings.Max(t => t.Held) / 1024} |"
        );

    private sealed record Timing(
        double Ms,
        int Iterations,
        double Objective,
        long? Allocated = null,
        long? Held = null
    );
}
