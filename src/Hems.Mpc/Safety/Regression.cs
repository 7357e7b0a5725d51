namespace Hems.Mpc.Safety;

/// <summary>The weights of a linear relation, estimated one observation at a time by a Kalman filter.</summary>
internal sealed class Regression
{
    private readonly double[,] covariance;

    /// <param name="deviations">Of each weight before any observation. All start at 0.</param>
    public Regression(ReadOnlySpan<double> deviations)
    {
        Weights = new double[deviations.Length];
        covariance = new double[deviations.Length, deviations.Length];
        for (var i = 0; i < deviations.Length; i++)
        {
            covariance[i, i] = deviations[i] * deviations[i];
        }
    }

    public double[] Weights { get; }

    /// <summary>Lets one weight wander, until its variance has reached a limit.</summary>
    public void Loosen(int index, double variance, double most) =>
        covariance[index, index] = Math.Max(covariance[index, index], Math.Min(most, covariance[index, index] + variance));

    /// <returns>The value for these terms, and the variance that the weights' doubt gives it.</returns>
    public (double Value, double Variance) Predict(ReadOnlySpan<double> terms)
    {
        var (value, variance) = (0.0, 0.0);
        for (var i = 0; i < terms.Length; i++)
        {
            value += Weights[i] * terms[i];
            variance += terms[i] * Shared(i, terms);
        }

        return (value, variance);
    }

    public void Observe(ReadOnlySpan<double> terms, double value, double noiseVariance)
    {
        var (expected, variance) = Predict(terms);
        variance += noiseVariance;
        Span<double> shared = stackalloc double[terms.Length];
        for (var i = 0; i < terms.Length; i++)
        {
            shared[i] = Shared(i, terms);
        }

        for (var i = 0; i < terms.Length; i++)
        {
            Weights[i] += shared[i] * (value - expected) / variance;
            for (var j = 0; j < terms.Length; j++)
            {
                covariance[i, j] -= shared[i] * shared[j] / variance;
            }
        }
    }

    /// <summary>The covariance of one weight with the value.</summary>
    private double Shared(int index, ReadOnlySpan<double> terms)
    {
        var sum = 0.0;
        for (var j = 0; j < terms.Length; j++)
        {
            sum += covariance[index, j] * terms[j];
        }

        return sum;
    }
}
