using Hems.Model.Control;
using NodaTime;

namespace Hems.Model.Planning;

public enum PlanStatus
{
    Optimal,
    TimeLimit,
    Failed,
}

/// <summary>What the planner means to do. Only an optimal plan has steps; it has passed verification.</summary>
public sealed record Plan
{
    public required PlanStatus Status { get; init; }

    /// <summary>Why there is no plan, in words for a log.</summary>
    public string? Failure { get; init; }

    /// <summary>The optimum of the last quadratic programme.</summary>
    public double? Objective { get; init; }

    /// <summary>The time that the last quadratic programme took.</summary>
    public double SolveMs { get; init; }

    /// <summary>The first step as a command, before the fast loop has compared it with readings.</summary>
    public Command Command { get; init; } = Command.HandsOff;

    public IReadOnlyList<Step> Steps { get; init; } = [];

    /// <summary>For each step, what one more kWh of electricity would cost under the objective.</summary>
    public IReadOnlyList<double> MarginalPrices { get; init; } = [];

    /// <summary>
    /// For each step, where the next plan linearises. They follow the solution without runs: around runs, a warm store would
    /// seem free in every pause, and each plan would move its heat there.
    /// </summary>
    internal IReadOnlyList<OperatingPoint> OperatingPoints { get; init; } = [];

    /// <summary>The index of the step that holds <paramref name="time"/>, if any.</summary>
    public int? IndexAt(Instant time)
    {
        for (var i = 0; i < Steps.Count && time >= Steps[i].Time; i++)
        {
            if (time < Steps[i].End)
            {
                return i;
            }
        }

        return null;
    }
}
