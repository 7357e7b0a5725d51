namespace Hems.Solver;

/// <summary>
/// Finds a Newton direction with a factor that lacks the ties between parts. Each sweep solves with what the ties carried
/// in the one before, which settles fast where they are weak. The residuals are always those of the whole programme, so
/// an unsettled direction costs iterations and never the truth of the result.
/// </summary>
internal sealed class TieSweeps(Equations equations, Factorisation factor, Iterate iterate)
{
    private double[] aim = [];
    private double[] reached = [];
    private double[] pull = [];
    private double[] nextPull = [];
    private double[] carried = [];

    /// <summary>Before an iteration's first direction. Its second goes on from there.</summary>
    public void Begin(int rows)
    {
        var count = iterate.X.Length;
        Buffer.Reserve(ref aim, count);
        Buffer.Reserve(ref reached, count);
        Buffer.Reserve(ref pull, count);
        Buffer.Reserve(ref nextPull, count);
        Buffer.Reserve(ref carried, rows);
        Array.Clear(pull);
        equations.Ties(iterate.X, carried);
    }

    public (double Primal, double Dual) Direct(Structure structure, double[] stepY, int sweeps)
    {
        Span<double> exchange = iterate.Exchange,
            weights = iterate.Weights;
        exchange.CopyTo(aim);
        for (var sweep = 0; sweep < sweeps; sweep++)
        {
            for (var j = 0; j < exchange.Length; j++)
            {
                exchange[j] = aim[j] + (weights[j] * pull[j]);
            }

            equations.Residual(exchange, stepY);
            for (var i = 0; i < structure.Rows; i++)
            {
                stepY[i] -= carried[i];
            }

            factor.Solve(structure, stepY);
            equations.Transposed(stepY, exchange);
            for (var j = 0; j < exchange.Length; j++)
            {
                exchange[j] += pull[j];
                reached[j] = aim[j] + (weights[j] * exchange[j]);
            }

            equations.Ties(reached, carried);
            Array.Clear(nextPull);
            equations.AddTiesTransposed(stepY, nextPull);
            (pull, nextPull) = (nextPull, pull);
        }

        // The variables move by what the last sweep assumed, and the gradient by what is true.
        var lengths = iterate.Direct();
        for (var j = 0; j < exchange.Length; j++)
        {
            exchange[j] += pull[j] - nextPull[j];
        }

        return lengths;
    }
}
