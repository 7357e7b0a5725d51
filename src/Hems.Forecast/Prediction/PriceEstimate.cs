using Hems.Model.Series;
using NodaTime;

namespace Hems.Forecast.Prediction;

internal static class PriceEstimate
{
    /// <summary>
    /// For the latest known day and the six before: weather lasts a day or two, and the week repeats.
    /// </summary>
    private static readonly double[] Weights = [3, 1.5, 1, 1, 1, 1, 1];

    private const double SameWeekdayWeight = 1.5;

    /// <summary>A weighted mean of the same time of day over the last published week.</summary>
    public static double PerMwh(TimeSeries series, Instant published, Instant time, Duration step)
    {
        var back = Math.Max(1, (int)Math.Ceiling((time + step - published).TotalDays));
        var (sum, total) = (0.0, 0.0);
        for (var i = 0; i < Weights.Length; i++)
        {
            var then = time - Duration.FromDays(back + i);
            var weight = Weights[i] + ((back + i) % 7 == 0 ? SameWeekdayWeight : 0);
            (sum, total) =
                then < series.Start ? (sum, total) : (sum + (weight * series.Mean(then, step)), total + weight);
        }

        return total > 0 ? sum / total : series.Mean(series.Start, published - series.Start);
    }
}
