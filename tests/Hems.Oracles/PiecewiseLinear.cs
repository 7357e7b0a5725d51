using Hems.Solver;

namespace Hems.Oracles;

/// <summary>Replaces each parabola with chords, for solvers that are at their best on linear programmes.</summary>
public static class PiecewiseLinear
{
    /// <summary>
    /// Where the chords meet, counted from the lower bound. The last chord runs on to the upper bound.
    /// </summary>
    private static readonly double[] Knots = [0, 0.1, 0.4, 1.5, 6];

    /// <summary>Each variable keeps its index and becomes the first chord; the other chords are appended.</summary>
    public static QuadraticProgram Of(QuadraticProgram program) => Of(program, out _);

    public static QuadraticProgram Of(QuadraticProgram program, out ILookup<Variable, Variable> chords)
    {
        var appended = new List<(Variable Original, Variable Chord)>();
        var linear = program.Map(column => column);
        var terms = program.Positions.ToArray().Zip(program.Coefficients.ToArray()).ToLookup(term => term.First.Column);
        for (var j = 0; j < program.Columns.Length; j++)
        {
            var column = program.Columns[j];
            if (column.Curvature == 0)
            {
                continue;
            }

            var first = Chord(column, 0);
            linear[new Variable(j)] = new Column(column.Lower, column.Lower + first.Upper, first.Cost);
            linear.Constant += column.ObjectiveAt(column.Lower) - (first.Cost * column.Lower);
            for (var i = 1; i < Knots.Length - 1 && column.Lower + Knots[i] < column.Upper; i++)
            {
                var chord = Chord(column, i);
                var variable = linear.AddVariable(0, chord.Upper, chord.Cost);
                appended.Add((new Variable(j), variable));
                foreach (var (position, coefficient) in terms[j])
                {
                    linear.AddTerm(new Row(position.Row), coefficient, variable);
                }
            }
        }

        chords = appended.ToLookup(pair => pair.Original, pair => pair.Chord);
        return linear;
    }

    /// <summary>
    /// Solves the linear programme, and gives each of the original's variables the sum of its chords.
    /// </summary>
    public static Solution Solve(QpSolver solver, QuadraticProgram program, double tolerance)
    {
        var solution = solver.Solve(Of(program, out var chords), tolerance);
        return solution.Status != SolveStatus.Optimal
            ? solution
            : new Solution(
                solution.Status,
                solution.Objective,
                solution.Iterations,
                [
                    .. Enumerable
                        .Range(0, program.Columns.Length)
                        .Select(j => chords[new(j)].Prepend(new(j)).Sum(chord => solution[chord])),
                ],
                [.. Enumerable.Range(0, program.RightSides.Length).Select(i => solution.Dual(new Row(i)))]
            );
    }

    private static Column Chord(Column column, int i)
    {
        var from = column.Lower + Knots[i];
        var to = Math.Min(column.Upper, column.Lower + Knots[i + 1]);
        var end = i == Knots.Length - 2 ? column.Upper : to;
        return new Column(0, end - from, column.Cost + (column.Curvature * (from + to) / 2));
    }
}
