namespace Hems.Solver;

public enum SolveStatus
{
    Optimal,
    Infeasible,
    Unbounded,
    NotFinite,
    NotConvex,
    TimeLimit,
    NotConverged,
}

/// <summary>The outcome of a solve. Its vectors belong to the solver, and hold until the next solve.</summary>
public readonly struct Solution
{
    private readonly double[] values;
    private readonly double[] duals;

    internal Solution(SolveStatus status, double objective, int iterations, double[] values, double[] duals)
    {
        Status = status;
        Objective = objective;
        Iterations = iterations;
        this.values = values;
        this.duals = duals;
    }

    public SolveStatus Status { get; }

    /// <summary>NaN unless the status is optimal.</summary>
    public double Objective { get; }

    public int Iterations { get; }

    public double this[Variable variable] => values[variable.Index];

    /// <summary>How much the optimum rises for each unit that is added to the row's right side.</summary>
    public double Dual(Row row) => duals[row.Index];

    internal static Solution None(SolveStatus status, int iterations = 0) =>
        new(status, double.NaN, iterations, [], []);
}
