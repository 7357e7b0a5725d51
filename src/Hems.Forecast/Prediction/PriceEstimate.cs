using Hems.Model;
using Hems.Model.Series;
using NodaTime;

namespace Hems.Forecast.Prediction;

/// <summary>
/// Prices past the published ones: the same time of day in the last week, corrected for how weather and weekday will
/// differ from then. What each difference is worth comes from the last two weeks.
/// </summary>
internal sealed class PriceEstimate
{
    private const int LearntDays = 14;
    private const double Ridge = 40;

    /// <summary>This share of the last published hour's surprise carries over, and fades with this time constant.</summary>
    private const double Carried = 0.8;
    private const double FadeHours = 8;

    /// <summary>For the latest known day and the six before.</summary>
    private static readonly double[] Weights = [3, 1.5, 1, 1, 1, 1, 1];
    private static readonly Duration Hour = Duration.FromHours(1);

    private readonly TimeSeries series;
    private readonly Instant published;
    private readonly PriceDrivers drivers;
    private readonly Dictionary<long, double[]> driversByHour = [];
    private readonly double[] worth;
    private readonly double surprise;

    public PriceEstimate(TimeSeries series, Instant published, PriceDrivers drivers)
    {
        (this.series, this.published, this.drivers) = (series, published, drivers);
        worth = Fit();
        var last = published - Hour;
        surprise = series.Mean(last, Hour) - Expected(last, Hour, last) ?? 0;
    }

    public double PerMwh(Instant time, Duration step) =>
        Expected(time, step, published)
            + (Carried * surprise * Math.Exp(-Math.Abs((time - published).TotalHours) / FadeHours))
        ?? series.Mean(series.Start, published - series.Start);

    private double[] Drivers(Instant time)
    {
        var hour = time.ToUnixTimeSeconds() / 3600;
        return driversByHour.TryGetValue(hour, out var known) ? known : driversByHour[hour] = drivers.At(hour);
    }

    private double? Expected(Instant time, Duration step, Instant knownUntil)
    {
        var back = Math.Max(1, (int)Math.Ceiling((time + step - knownUntil).TotalDays));
        var (sum, total, coming) = (0.0, 0.0, Drivers(time));
        for (
            var i = 0;
            i < Weights.Length && time - Duration.FromDays(back + i) is var then && then >= series.Start;
            i++
        )
        {
            var (price, past) = (series.Mean(then, step), Drivers(then));
            for (var k = 0; k < worth.Length; k++)
            {
                price += worth[k] * Difference(coming[k], past[k]);
            }

            (sum, total) = (sum + (Weights[i] * price), total + Weights[i]);
        }

        return total > 0 ? sum / total : null;
    }

    private static double Difference(double value, double from) => double.IsNaN(value - from) ? 0 : value - from;

    /// <summary>Each hour of the day is compared with the same hour of the other days.</summary>
    private double[] Fit()
    {
        var equations = new NormalEquations(PriceDrivers.Count);
        var factors = new double[PriceDrivers.Count];
        for (var hour = 1; hour <= 24; hour++)
        {
            var days = Enumerable
                .Range(0, LearntDays)
                .Select(day => published - Duration.FromHours((24 * day) + hour))
                .Where(time => time >= series.Start)
                .Select(time => (Price: series.Mean(time, Hour), Drivers: Drivers(time)))
                .ToList();
            var means = factors
                .Select((_, k) => days.Select(day => day.Drivers[k]).Where(double.IsFinite).DefaultIfEmpty().Average())
                .ToArray();
            foreach (var day in days)
            {
                for (var k = 0; k < factors.Length; k++)
                {
                    factors[k] = Difference(day.Drivers[k], means[k]);
                }

                // The factors sum to 0 over the days, so the hour's mean price drops out.
                equations.Add(factors, day.Price);
            }
        }

        for (var k = 0; k < factors.Length; k++)
        {
            equations.Pull(k, 0, Ridge);
        }

        return equations.Solve();
    }
}
