namespace Hems.Solver;

/// <summary>Mehrotra's predictor-corrector method, on the normal equations A W Aᵀ Δy = b - A (x + W g).</summary>
internal sealed class InteriorPoint
{
    private const int MostIterations = 150;
    private const double Divergence = 1e30;
    private const double ShortOfBound = 0.995;

    /// <summary>
    /// Primal and dual steps of different lengths are faster, but under curvature they need not converge.
    /// </summary>
    private const int UnequalIterations = 30;

    /// <summary>Aiming at less than this share of the allowed gap would only cost precision.</summary>
    private const double LeastGapShare = 0.1;

    /// <summary>Keeps the duals finite where an equation pins a variable to its bound.</summary>
    private const double DualRegularisation = 1e-12;

    private readonly StructureCache structures = new();
    private readonly Equations equations = new();
    private readonly Factorisation factor = new();
    private readonly Iterate iterate = new();
    private readonly TieSweeps ties;
    private readonly TimeProvider clock;
    private Structure? solved;
    private double[] carried = [];
    private double[] y = [];
    private double[] stepY = [];
    private double[] magnitudes = [];
    private double[] values = [];
    private double[] duals = [];

    public InteriorPoint(TimeProvider clock)
    {
        this.clock = clock;
        ties = new TieSweeps(equations, factor, iterate);
    }

    private enum Manner
    {
        /// <summary>From near the last solution.</summary>
        Warm,
        Quick,

        /// <summary>Starts further inside and keeps further from the bounds, which is slower and surer.</summary>
        Careful,
    }

    /// <summary>Tries the fastest way first, and a surer one whenever that does not converge.</summary>
    public Solution Run(QuadraticProgram program, SolveGoal goal)
    {
        var solution = Solution.None(SolveStatus.NotConverged);
        foreach (var byParts in program.HasParts ? [true, false] : (ReadOnlySpan<bool>)[false])
        {
            var structure = structures.Of(program, byParts);
            var first = goal.IsNearLast && structure == solved ? Manner.Warm : Manner.Quick;
            for (var manner = first; manner <= Manner.Careful; manner++)
            {
                solution = Run(program, structure, goal, manner);
                solved = solution.Status == SolveStatus.Optimal ? structure : null;
                if (solution.Status != SolveStatus.NotConverged)
                {
                    return solution;
                }
            }
        }

        return solution;
    }

    private Solution Run(QuadraticProgram program, Structure structure, SolveGoal goal, Manner manner)
    {
        var (tolerance, careful) = (goal.Tolerance, manner == Manner.Careful);
        var offset = Start(program, structure, manner);
        var (primal, dual) = (0.0, 0.0);
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            var (objective, gap, dualResidual) = iterate.Predict(primal, dual);
            if (!(gap + Math.Abs(objective) < Divergence))
            {
                return Solution.None(SolveStatus.NotConverged, iteration);
            }

            var allowedGap = tolerance * Math.Max(Math.Abs(objective + offset), Math.Min(1, iterate.CostScale));
            if (
                gap <= Math.Max(allowedGap, goal.EnoughGap)
                && dualResidual <= tolerance * iterate.CostScale
                && MeetsEquations(structure, tolerance)
            )
            {
                return Finish(program, structure, objective + offset, iteration);
            }

            if (clock.GetElapsedTime(goal.Started) > goal.Limit)
            {
                return Solution.None(SolveStatus.TimeLimit, iteration);
            }

            (primal, dual) = Step(
                structure,
                gap,
                allowedGap,
                careful || iteration >= UnequalIterations || gap < allowedGap,
                careful
            );
        }

        return Solution.None(SolveStatus.NotConverged, MostIterations);
    }

    /// <returns>The part of the objective that cannot change.</returns>
    private double Start(QuadraticProgram program, Structure structure, Manner manner)
    {
        var columns = program.Columns;
        equations.Load(program, structure);
        iterate.Start(columns, equations.Sources, structure.Shares, manner == Manner.Careful ? 100 : 1);
        Buffer.Reserve(ref y, structure.Rows);
        Buffer.Reserve(ref stepY, structure.Rows);
        Buffer.Reserve(ref magnitudes, structure.Rows);
        Buffer.Reserve(ref carried, structure.Rows);
        Buffer.Reserve(ref duals, structure.Rows);
        Buffer.Reserve(ref values, columns.Length);
        Array.Clear(y);
        var moving = equations.Sources;
        if (manner == Manner.Warm)
        {
            ApproachLast(structure);
        }

        var offset = program.Constant;
        for (int j = 0, next = 0; j < columns.Length; j++)
        {
            if (next < moving.Length && moving[next] == j)
            {
                next++;
                continue;
            }

            values[j] = columns[j].Lower;
            offset += columns[j].ObjectiveAt(values[j]);
        }

        return offset;
    }

    private void ApproachLast(Structure structure)
    {
        for (var i = 0; i < structure.Rows; i++)
        {
            y[structure.Rank[i]] = duals[i];
        }

        equations.Transposed(y, iterate.Exchange);
        equations.AddTiesTransposed(y, iterate.Exchange);
        var last = iterate.Weights;
        var moving = equations.Sources;
        last.Clear();
        for (var j = 0; j < moving.Length; j++)
        {
            last[j] = values[moving[j]];
        }

        iterate.Approach();
    }

    /// <returns>The lengths by which the variables are to move along the new direction.</returns>
    private (double Primal, double Dual) Step(
        Structure structure,
        double gap,
        double allowedGap,
        bool equalLengths,
        bool careful
    )
    {
        var matrix = factor.Reset(structure);
        matrix[..structure.Rows].Fill(DualRegularisation / iterate.CostScale);
        equations.AddNormalMatrix(iterate.Weights, matrix);
        factor.Factorise(structure);
        if (structure.Ties.Length > 0)
        {
            ties.Begin(structure.Rows);
        }

        var (primal, dual) = Direction(structure, careful ? 3 : 1);
        if (iterate.Bounds > 0)
        {
            (primal, dual) = (Math.Min(1, primal), Math.Min(1, dual));
            var left = Math.Clamp(iterate.GapAfter(primal, dual) / gap, 0, 1);

            // After a short predictor, its second-order term describes a point that is out of reach.
            iterate.Correct(
                Math.Max(left * left * left * gap, LeastGapShare * allowedGap) / iterate.Bounds,
                Math.Min(1, 4 * Math.Min(primal, dual))
            );
            (primal, dual) = Direction(structure, careful ? 6 : 2);
        }

        if (equalLengths)
        {
            primal = dual = Math.Min(primal, dual);
        }

        var reach = careful ? 0.9 : ShortOfBound;
        (primal, dual) = (Math.Min(1, reach * primal), Math.Min(1, reach * dual));
        for (var i = 0; i < structure.Rows; i++)
        {
            y[i] += dual * stepY[i];
        }

        return (primal, dual);
    }

    private (double Primal, double Dual) Direction(Structure structure, int sweeps)
    {
        if (structure.Ties.Length > 0)
        {
            return ties.Direct(structure, stepY, sweeps);
        }

        equations.Residual(iterate.Exchange, stepY);
        factor.Solve(structure, stepY);
        equations.Transposed(stepY, iterate.Exchange);
        return iterate.Direct();
    }

    private bool MeetsEquations(Structure structure, double tolerance)
    {
        equations.Residual(iterate.X, stepY);
        equations.Ties(iterate.X, carried);
        equations.Magnitudes(iterate.X, magnitudes);
        for (var i = 0; i < structure.Rows; i++)
        {
            if (!(Math.Abs(stepY[i] - carried[i]) <= 0.1 * tolerance * (1 + magnitudes[i])))
            {
                return false;
            }
        }

        return true;
    }

    private Solution Finish(QuadraticProgram program, Structure structure, double objective, int iterations)
    {
        var columns = program.Columns;
        var sources = equations.Sources;
        var x = iterate.X;
        for (var j = 0; j < sources.Length; j++)
        {
            values[sources[j]] = Math.Clamp(x[j], columns[sources[j]].Lower, columns[sources[j]].Upper);
        }

        for (var i = 0; i < structure.Rows; i++)
        {
            duals[i] = y[structure.Rank[i]];
        }

        return new Solution(SolveStatus.Optimal, objective, iterations, values, duals);
    }
}
