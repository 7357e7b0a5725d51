using Hems.Model.Planning;
using Hems.Mpc.Dispatch;
using Hems.Mpc.Planning.Runs;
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

    /// <summary>
    /// The next plan linearises this far from this plan's point towards its solution. A whole step would swing.
    /// </summary>
    private const double Damping = 0.15;

    private const int GentleRounds = 3;

    private readonly TimeProvider clock = clock ?? TimeProvider.System;
    private readonly QpSolver solver = new(clock);
    private readonly RunScheduler runs = new();

    /// <summary>The last programme that was solved. It holds until the next plan.</summary>
    public QuadraticProgram Program => Problem.Program;

    internal Problem Problem { get; } = new();

    /// <summary>Lets a benchmark put its own version of each programme in front of the solver.</summary>
    internal Func<QuadraticProgram, double, TimeSpan, Solution>? Substitute { get; init; }

    public Plan Plan(PlanRequest request)
    {
        var started = clock.GetTimestamp();
        Problem.Begin(request);
        var (solution, solveMs) = Solve(RoughTolerance, started);
        if (solution.Status == SolveStatus.Optimal && request.Previous is null)
        {
            Problem.LineariseAround(solution);
            (solution, solveMs) = Solve(RoughTolerance, started);
        }

        var points = new OperatingPoint[Problem.Slots.Length];
        if (solution.Status == SolveStatus.Optimal)
        {
            for (var k = 0; k < points.Length; k++)
            {
                points[k] = Problem.Slots[k].Around.Towards(Problem.PointOf(solution, k), Damping);
            }

            Directions.ChooseGridSide(Problem, solution);
            if (request.Site.HeatPump is var pump && (pump.MinLoad > 0 || pump.RunningKw > pump.StandbyKw))
            {
                // The runs are searched in this programme, so it stays as it is for them.
                runs.Fix(Problem, solution);
            }
            else
            {
                Problem.LineariseAround(solution);
            }

            var round = 0;
            do
            {
                (solution, solveMs) = Solve(QpSolver.DefaultTolerance, started);
            } while (
                solution.Status == SolveStatus.Optimal
                && round <= GentleRounds
                && Directions.Fix(Problem, solution, everywhere: round++ == GentleRounds)
            );
        }

        return solution.Status switch
        {
            SolveStatus.Optimal => Read(solution, solveMs) with { OperatingPoints = points },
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
            steps[k] = Problem.ReadStep(solution, k);
            prices[k] = Problem.Grid.MarginalPrice(solution, k, steps[k].Hours);
        }

        if (Verification.Fault(Problem.Request, steps) is { } fault)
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
        };
        return plan with { Command = PlannedCommand.First(Problem.Request, plan) };
    }
}
