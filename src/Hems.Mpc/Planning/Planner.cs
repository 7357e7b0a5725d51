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

    /// <summary>So is a gap of less than the cost of one start.</summary>
    private const double RoughGapEur = 0.02;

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

        // A load's choices rest on small powers, which a wide gap would blur.
        var rough = new SolveGoal(RoughTolerance, started, TimeSpan.FromSeconds(request.Site.Control.SolveLimitSeconds))
        {
            EnoughGap = request.Site is { HasHeating: true, Loads.Count: 0 } ? RoughGapEur : 0,
        };
        var (solution, solveMs) = Solve(rough);
        if (solution.Status == SolveStatus.Optimal && request is { Previous: null, Site.HasHeating: true })
        {
            Problem.Heating.LineariseAround(Problem, solution);
            (solution, solveMs) = Solve(rough with { IsNearLast = true });
        }

        if (solution.Status == SolveStatus.Optimal)
        {
            Problem.Choose(solution);
            var exact = new SolveGoal(QpSolver.DefaultTolerance, started, rough.Limit) { IsNearLast = true };
            var round = 0;
            do
            {
                (solution, solveMs) = Solve(exact);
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

    private (Solution Solution, double Ms) Solve(SolveGoal goal)
    {
        Problem.Build();
        var now = clock.GetTimestamp();
        var left = goal.Limit - clock.GetElapsedTime(goal.Started, now);
        var solution = Substitute?.Invoke(Program, goal.Tolerance, left) ?? solver.Solve(Program, goal);

        // Extreme sites can put the last digits out of reach. The verification still judges the plan.
        return solution.Status == SolveStatus.NotConverged && goal.Tolerance < RoughTolerance / 2
            ? Solve(goal with { Tolerance = goal.Tolerance * 10 })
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
