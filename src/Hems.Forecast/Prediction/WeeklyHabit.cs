namespace Hems.Forecast.Prediction;

/// <summary>
/// A power by the hour of the week: that hour on any day, plus what is usual on workdays or weekends, plus what is usual
/// on that weekday. Each layer has fewer days to learn from, and so takes less from each.
/// </summary>
/// <param name="byHour">Where it starts.</param>
internal sealed class WeeklyHabit(double[] byHour, double memoryDays, bool learnsWeekdays)
{
    private const int FirstOfWeekend = 5 * 24;

    private readonly double[] weekend = new double[24];
    private readonly double[] weekday = new double[7 * 24];

    /// <param name="hour">From midnight before Monday.</param>
    public double this[int hour] => byHour[hour % 24] + (Side(hour) * weekend[hour % 24]) + weekday[hour];

    /// <returns>How far the power was above the usual one.</returns>
    public double Record(int hour, double kw, double hours)
    {
        var surprise = kw - this[hour];
        var change = surprise * hours / memoryDays;
        byHour[hour % 24] += change;
        weekend[hour % 24] += learnsWeekdays ? Side(hour) * change : 0;
        weekday[hour] += learnsWeekdays ? 0.7 * change : 0;
        return surprise;
    }

    /// <summary>Sums to 0 over a week.</summary>
    private static double Side(int hour) => hour >= FirstOfWeekend ? 1 : -0.4;
}
