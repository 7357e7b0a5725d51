namespace Hems.Solver.Tests;

internal static class RandomPrograms
{
    private const double Infinity = double.PositiveInfinity;

    /// <summary>
    /// Built around a feasible point and a feasible dual point, so an optimum exists. Variables are boxed, bounded on
    /// one side, free or fixed, and an equation may repeat another.
    /// </summary>
    public static QuadraticProgram Solvable(int seed, bool quadratic)
    {
        var random = new Random(seed);
        double Between(double low, double high) => low + ((high - low) * random.NextDouble());
        var rows = random.Next(1, 40);
        var matrix = Enumerable
            .Range(0, rows + random.Next(1, 60))
            .Select(_ => Enumerable.Range(0, rows).Select(_ => random.Next(rows) < 3 ? Between(-3, 3) : 0).ToArray())
            .ToArray();
        if (rows > 1 && seed % 5 == 0)
        {
            Array.ForEach(matrix, column => column[0] = 2 * column[1]);
        }

        var point = matrix.Select(_ => Between(-10, 10)).ToArray();
        var dual = Enumerable.Range(0, rows).Select(_ => Between(-1, 1)).ToArray();
        var program = new QuadraticProgram { Constant = Between(-5, 5) };
        for (var i = 0; i < rows; i++)
        {
            program.AddEquation(matrix.Select((column, j) => column[i] * point[j]).Sum());
        }

        foreach (var (column, x) in matrix.Zip(point))
        {
            var (lower, upper, reducedCost) = random.Next(12) switch
            {
                0 => (-Infinity, Infinity, 0),
                1 => (x, x, Between(-2, 2)),
                2 or 3 => (x - Between(0, 5), Infinity, Between(0, 2)),
                4 => (-Infinity, x + Between(0, 5), Between(-2, 0)),
                _ => (x - Between(0, 5), x + Between(0, 5), Between(-2, 2)),
            };
            var cost = reducedCost + column.Zip(dual, (a, y) => a * y).Sum();
            var variable = program.AddVariable(
                lower,
                upper,
                cost,
                quadratic && random.Next(2) == 0 ? Between(0, 2) : 0
            );
            foreach (var (i, coefficient) in column.Index().Where(term => term.Item != 0))
            {
                program.AddTerm(new Row(i), coefficient, variable);
            }
        }

        return program;
    }
}
