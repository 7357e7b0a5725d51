namespace Hems.Solver;

/// <summary>Mehrotra's predictor-corrector method, on the normal equations A W Aᵀ Δy = b - A (x + W g).</summary>
internal sealed class InteriorPoint(TimeProvider clock)
{
    private const int MostIterations = 150;
    private const int MostStructures = 16;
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

    private readonly List<Structure> structures = [];
    private readonly Equations equations = new();
    private readonly Factorisation factor = new();
    private readonly Iterate iterate = new();
    private double[] y = [];
    private double[] stepY = [];
    private double[] magnitudes = [];
    private double[] values = [];
    private double[] duals = [];

    public Solution Run(QuadraticProgram program, double tolerance, long started, TimeSpan limit)
    {
        var quick = Run(program, tolerance, started, limit, careful: false);
        return quick.Status == SolveStatus.NotConverged
            ? Run(program, tolerance, started, limit, careful: true)
            : quick;
    }

    /// <param name="careful">
    /// Starts further inside and keeps further from the bounds, which is slower and surer.
    /// </param>
    private Solution Run(QuadraticProgram program, double tolerance, long started, TimeSpan limit, bool careful)
    {
        var structure = StructureOf(program);
        var offset = Start(program, structure, careful);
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
                gap <= allowedGap
                && dualResidual <= tolerance * iterate.CostScale
                && MeetsEquations(structure, tolerance)
            )
            {
                return Finish(program, structure, objective + offset, iteration);
            }

            if (clock.GetElapsedTime(started) > limit)
            {
                return Solution.None(SolveStatus.TimeLimit, iteration);
            }

            (primal, dual) = Step(
                structure,
                gap,
                allowedGap,
                careful || iteration >= UnequalIterations || gap < allowedGap,
                careful ? 0.9 : ShortOfBound
            );
        }

        return Solution.None(SolveStatus.NotConverged, MostIterations);
    }

    /// <returns>The part of the objective that cannot change.</returns>
    private double Start(QuadraticProgram program, Structure structure, bool careful)
    {
        var columns = program.Columns;
        equations.Load(program, structure);
        iterate.Start(columns, equations.Sources, careful ? 100 : 1);
        Buffer.Reserve(ref y, structure.Rows);
        Buffer.Reserve(ref stepY, structure.Rows);
        Buffer.Reserve(ref magnitudes, structure.Rows);
        Buffer.Reserve(ref duals, structure.Rows);
        Buffer.Reserve(ref values, columns.Length);
        Array.Clear(y);
        var offset = program.Constant;
        var moving = equations.Sources;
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

    /// <returns>The lengths by which the variables are to move along the new direction.</returns>
    private (double Primal, double Dual) Step(
        Structure structure,
        double gap,
        double allowedGap,
        bool equalLengths,
        double reach
    )
    {
        var matrix = factor.Reset(structure);
        matrix[..structure.Rows].Fill(DualRegularisation / iterate.CostScale);
        equations.AddNormalMatrix(iterate.Weights, matrix);
        factor.Factorise(structure);
        var (primal, dual) = Direction(structure);
        if (iterate.Bounds > 0)
        {
            (primal, dual) = (Math.Min(1, primal), Math.Min(1, dual));
            var left = Math.Clamp(iterate.GapAfter(primal, dual) / gap, 0, 1);

            // After a short predictor, its second-order term describes a point that is out of reach.
            iterate.Correct(
                Math.Max(left * left * left * gap, LeastGapShare * allowedGap) / iterate.Bounds,
                Math.Min(1, 4 * Math.Min(primal, dual))
            );
            (primal, dual) = Direction(structure);
        }

        if (equalLengths)
        {
            primal = dual = Math.Min(primal, dual);
        }

        (primal, dual) = (Math.Min(1, reach * primal), Math.Min(1, reach * dual));
        for (var i = 0; i < structure.Rows; i++)
        {
            y[i] += dual * stepY[i];
        }

        return (primal, dual);
    }

    private (double Primal, double Dual) Direction(Structure structure)
    {
        equations.Residual(iterate.Exchange, stepY);
        factor.Solve(structure, stepY);
        equations.Transposed(stepY, iterate.Exchange);
        return iterate.Direct();
    }

    private bool MeetsEquations(Structure structure, double tolerance)
    {
        equations.Residual(iterate.X, stepY);
        equations.Magnitudes(iterate.X, magnitudes);
        for (var i = 0; i < structure.Rows; i++)
        {
            if (!(Math.Abs(stepY[i]) <= 0.1 * tolerance * (1 + magnitudes[i])))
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

    /// <summary>Keeps the most recently used structures first.</summary>
    private Structure StructureOf(QuadraticProgram program)
    {
        var index = 0;
        while (index < structures.Count && !structures[index].Fits(program))
        {
            index++;
        }

        var structure = index < structures.Count ? structures[index] : new Structure(program);
        if (index < structures.Count || structures.Count == MostStructures)
        {
            structures.RemoveAt(Math.Min(index, structures.Count - 1));
        }

        structures.Insert(0, structure);
        return structure;
    }
}
