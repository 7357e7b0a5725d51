using Hems.Solver;

namespace Hems.Oracles;

/// <summary>The KKT conditions of a solution, computed from the programme alone. All are zero at an optimum.</summary>
/// <param name="Infeasibility">The worst breach of an equation or a bound.</param>
/// <param name="Stationarity">The largest reduced cost that pushes towards a side with no bound.</param>
/// <param name="Gap">Reduced costs times the distance to the bounds that they push towards, over the objective.</param>
public sealed record Optimality(double Objective, double Infeasibility, double Stationarity, double Gap)
{
    public double Worst => Math.Max(Infeasibility, Math.Max(Stationarity, Gap));

    public static Optimality Of(QuadraticProgram program, Solution solution)
    {
        var columns = program.Columns.ToArray();
        var x = columns.Select((_, j) => solution[new Variable(j)]).ToArray();
        var reduced = columns.Select((column, j) => column.Cost + (column.Curvature * x[j])).ToArray();
        var residuals = program.RightSides.ToArray();
        for (var k = 0; k < program.Positions.Length; k++)
        {
            var (row, column) = program.Positions[k];
            residuals[row] -= program.Coefficients[k] * x[column];
            reduced[column] -= program.Coefficients[k] * solution.Dual(new Row(row));
        }

        var objective = program.Constant + columns.Select((column, j) => column.ObjectiveAt(x[j])).Sum();
        var breaches = columns.Select((column, j) => Math.Max(column.Lower - x[j], x[j] - column.Upper));
        var pushes = columns
            .Select((c, j) => (Force: Math.Abs(reduced[j]), Room: reduced[j] > 0 ? x[j] - c.Lower : c.Upper - x[j]))
            .ToLookup(push => double.IsFinite(push.Room));
        return new Optimality(
            objective,
            breaches.Concat(residuals.Select(Math.Abs)).Append(0).Max(),
            pushes[false].Select(push => push.Force).Append(0).Max(),
            pushes[true].Sum(push => push.Force * push.Room) / Math.Max(1, Math.Abs(objective))
        );
    }
}
