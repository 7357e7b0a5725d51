using Hems.Model.Planning;
using Hems.Mpc.Dispatch;
using Hems.Solver;

namespace Hems.Mpc.Planning;

/// <summary>
/// Solves without the either-or rules, decides those from the solution, solves again and verifies. Keep one for many
/// plans; it serves one thread at a time.
/// </summary>
public sealed class Planner(TimeProvider? clock = null)
{
    /// <summary>Enough for a solution that only guides the choices.</summary>
    private const double RoughTolerance = 1e-4;

    private const int GentleRounds = 3;

    private readonly TimeProvider clock = clock ?? TimeProvider.System;
    private readonly QpSolver solver = new(clock);
    private readonly EuroPlanning euros = new();

    /// <summary>The last programme that was solved, with its costs in euros. It holds until the next plan.</summary>
    public QuadraticProgram Program => Problem.Program;

    internal Problem Problem { get; } = new();

    /// <summary>Lets a benchmark put its own version of each programme in front of the solver.</summary>
    internal Func<QuadraticProgram, double, TimeSpan, Solution>? Substitute { get; init; }

    public Plan Plan(PlanRequest request) => euros.Plan(request, PlanInEuros);

    private Plan PlanInEuros(PlanRequest request)
    {
        var started = clock.GetTimestamp();
        Problem.Begin(request);
        var (solution, solveMs) = Solve(RoughTolerance, started);
        if (solution.Status == SolveStatus.Optimal && request is { Previous: null, Site.HasHeating: true })
        {
            Problem.Heating.LineariseAround(Problem, solution);
            (solution, solveMs) = Solve(RoughTolerance, started);
        }

        if (solution.Status == SolveStatus.Optimal)
        {
            Problem.Choose(solution);
            var round = 0;
            do
            {
                (solution, solveMs) = Solve(QpSolver.DefaultTolerance, started);
            } while (
                solution.Status == SolveStatus.Optimal
                && round <= GentleRounds
                && Problem.FixClashes(solution, everywhere: round++ == GentleRounds)
            );
        }

        return solution.Status switch
        {
            SolveStatus.Optimal => Read(solution, solveMs),
            SolveStatus.TimeLimit => new Plan { Status = PlanStatus.TimeLimit, Failure = "the solver ran out of time" },
            _ => new Plan { Status = PlanStatus.Failed, Failure = $"the solver ended with {solution.Status}" },
        };
    }

    private (Solution Solution, double Ms) Solve(double tolerance, long started)
    {
        Problem.Build();
        var now = clock.GetTimestamp();
        var left =
            TimeSpan.FromSeconds(Problem.Request.Site.Control.SolveLimitSeconds) - clock.GetElapsedTime(started, now);
        var solution = Substitute?.Invoke(Program, tolerance, left) ?? solver.Solve(Program, tolerance, left);

        // Extreme sites can put the last digits out of reach. The verification still judges the plan.
        return solution.Status == SolveStatus.NotConverged && tolerance < RoughTolerance / 2
            ? Solve(tolerance * 10, started)
            : (solution, clock.GetElapsedTime(now).TotalMilliseconds);
    }

    private Plan Read(in Solution solution, double solveMs)
    {
        var steps = new Step[Problem.Slots.Length];
        var prices = new double[steps.Length];
        for (var k = 0; k < steps.Length; k++)
        {
            steps[k] = Problem.Read(solution, k);
            prices[k] = Problem.Grid.MarginalPrice(solution, k, steps[k].Hours);
        }

        var faults = Problem.Assets.Select(asset => asset.Verify(Problem.Request, steps));
        if (faults.Append(Verification.OfGrid(Problem.Request, steps)).OfType<string>().FirstOrDefault() is { } fault)
        {
            return new Plan { Status = PlanStatus.Failed, Failure = fault };
        }

        OwnBatteryControl.Apply(Problem.Request, steps);
        var plan = new Plan
        {
            Status = PlanStatus.Optimal,
            Objective = solution.Objective,
            SolveMs = solveMs,
            Steps = steps,
            MarginalPrices = prices,
            OperatingPoints = Problem.Request.Site.HasHeating ? Problem.Heating.NextPoints : [],
        };
        return plan with { Command = PlannedCommand.First(Problem.Request, plan) };
    }
}
