namespace Hems.Model;

/// <summary>A least-squares problem with a handful of unknowns, summed up one observation at a time.</summary>
public sealed class NormalEquations(int size)
{
    private readonly double[,] matrix = new double[size, size];
    private readonly double[] right = new double[size];

    /// <summary>Asks that the unknowns, times these factors, add up to the value.</summary>
    public void Add(ReadOnlySpan<double> factors, double value, double weight = 1)
    {
        for (var i = 0; i < size; i++)
        {
            right[i] += weight * factors[i] * value;
            for (var j = 0; j <= i; j++)
            {
                matrix[i, j] += weight * factors[i] * factors[j];
            }
        }
    }

    /// <summary>Draws one unknown towards a value. With a weight above 0 on each, there is always a solution.</summary>
    public void Pull(int unknown, double value, double weight)
    {
        matrix[unknown, unknown] += weight;
        right[unknown] += weight * value;
    }

    /// <param name="damping">Shortens the solution, as Marquardt's method does.</param>
    public double[] Solve(double damping = 0) => Solve(right, damping);

    /// <summary>Of one unknown, where each weight is the inverse variance of its observation.</summary>
    public double Variance(int unknown) => Solve([.. right.Select((_, i) => i == unknown ? 1.0 : 0)], 0)[unknown];

    internal NormalEquations Copy()
    {
        var copy = new NormalEquations(size);
        Array.Copy(matrix, copy.matrix, matrix.Length);
        right.CopyTo(copy.right, 0);
        return copy;
    }

    /// <summary>By Cholesky's factorisation.</summary>
    private double[] Solve(double[] target, double damping)
    {
        var (lower, x) = (new double[size, size], target.ToArray());
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var sum = matrix[i, j] * (i == j ? 1 + damping : 1);
                for (var k = 0; k < j; k++)
                {
                    sum -= lower[i, k] * lower[j, k];
                }

                lower[i, j] = i == j ? Math.Sqrt(Math.Max(sum, 1e-12)) : sum / lower[j, j];
                x[i] = i == j ? x[i] / lower[i, i] : x[i] - (lower[i, j] * x[j]);
            }
        }

        for (var i = size - 1; i >= 0; i--)
        {
            for (var k = i + 1; k < size; k++)
            {
                x[i] -= lower[k, i] * x[k];
            }

            x[i] /= lower[i, i];
        }

        return x;
    }
}
