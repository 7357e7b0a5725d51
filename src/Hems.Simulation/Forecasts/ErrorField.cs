namespace Hems.Simulation.Forecasts;

/// <summary>
/// Forecast errors of one quantity. They are correlated from hour to hour, and their variance grows evenly with lead.
/// Successive forecasts share their errors and shed them as the hour comes nearer, as real ones do.
/// </summary>
internal sealed class ErrorField
{
    private readonly double now;
    private readonly double perRootHour;
    private readonly double[] lasting;
    private readonly double[] firstDay;
    private readonly double[] laterDays;

    /// <param name="at24">The standard deviation at a lead of 24 hours.</param>
    /// <param name="at48">The same at 48 hours, at most √2 times as large.</param>
    public ErrorField(int seed, int quantity, int hours, double at24, double at48, double correlationHours)
    {
        var growth = ((at48 * at48) - (at24 * at24)) / 24;
        (now, perRootHour) = (Math.Sqrt((at24 * at24) - (24 * growth)), Math.Sqrt(growth));
        double[] Series(int part) =>
            Correlated(new Noise(seed, Noise.Use.Forecast + (3 * quantity) + part), hours, correlationHours);
        (lasting, firstDay, laterDays) = (Series(0), Series(1), Series(2));
    }

    public double At(int hour, int leadHours) =>
        (now * lasting[hour])
        + (perRootHour * Math.Sqrt(Math.Min(leadHours, 24)) * firstDay[hour])
        + (perRootHour * Math.Sqrt(Math.Max(0, leadHours - 24)) * laterDays[hour]);

    private static double[] Correlated(Noise noise, int count, double correlationHours)
    {
        var kept = Math.Exp(-1 / correlationHours);
        var series = new double[count];
        for (var i = 0; i < count; i++)
        {
            series[i] =
                i == 0 ? noise.Normal() : (kept * series[i - 1]) + (Math.Sqrt(1 - (kept * kept)) * noise.Normal());
        }

        return series;
    }
}
