namespace Hems.Solver;

/// <summary>
/// Solves convex quadratic programmes. Keep one for many solves: it remembers the shapes that it has seen, and then
/// allocates nothing. It serves one thread at a time.
/// </summary>
public sealed class QpSolver(TimeProvider? clock = null)
{
    public const double DefaultTolerance = 1e-7;

    private readonly TimeProvider clock = clock ?? TimeProvider.System;
    private readonly InteriorPoint method = new(clock ?? TimeProvider.System);

    /// <param name="tolerance">For the duality gap and the residuals, each relative to the size of its terms.</param>
    public Solution Solve(QuadraticProgram program, double tolerance = DefaultTolerance, TimeSpan? timeLimit = null) =>
        Solve(program, new SolveGoal(tolerance, clock.GetTimestamp(), timeLimit ?? TimeSpan.MaxValue));

    internal Solution Solve(QuadraticProgram program, SolveGoal goal)
    {
        if (program.Defect() is { } defect)
        {
            return Solution.None(defect);
        }

        var solution = method.Run(program, goal);
        return solution.Status == SolveStatus.NotConverged
            ? Solution.None(Diagnose(program, new(DefaultTolerance, goal.Started, goal.Limit)), solution.Iterations)
            : solution;
    }

    /// <summary>Tells infeasible from unbounded by two linear programmes that always have an optimum.</summary>
    private SolveStatus Diagnose(QuadraticProgram program, SolveGoal goal)
    {
        const double Evidence = 1e-5;
        var violation = method.Run(LeastViolation(program), goal);
        if (violation.Status != SolveStatus.Optimal || violation.Objective > Evidence)
        {
            return violation.Status == SolveStatus.Optimal ? SolveStatus.Infeasible : violation.Status;
        }

        var ray = method.Run(SteepestRay(program), goal);
        return ray.Status != SolveStatus.Optimal ? ray.Status
            : ray.Objective < -Evidence ? SolveStatus.Unbounded
            : SolveStatus.NotConverged;
    }

    private static QuadraticProgram LeastViolation(QuadraticProgram program)
    {
        var elastic = program.Map(column => new Column(column.Lower, column.Upper));
        elastic.Constant = 0;
        for (var i = 0; i < program.RightSides.Length; i++)
        {
            elastic.AddTerm(new Row(i), 1, elastic.AddVariable(0, double.PositiveInfinity, 1));
            elastic.AddTerm(new Row(i), -1, elastic.AddVariable(0, double.PositiveInfinity, 1));
        }

        return elastic;
    }

    /// <summary>
    /// The best direction, within the unit cube, in which no bound and no curvature ever stops the way.
    /// </summary>
    private static QuadraticProgram SteepestRay(QuadraticProgram program)
    {
        var rays = program.Map(column => new Column(
            double.IsFinite(column.Lower) || column.Curvature > 0 ? 0 : -1,
            double.IsFinite(column.Upper) || column.Curvature > 0 ? 0 : 1,
            column.Cost
        ));
        rays.Constant = 0;
        rays.ZeroRightSides();
        return rays;
    }
}
