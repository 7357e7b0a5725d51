using Hems.Simulation.Results;

namespace Hems.Reports.Phrases;

/// <summary>
/// The time that sums of money stand for. Whole years give figures a year. Any other period keeps its own, since its
/// seasons are not those of a year.
/// </summary>
internal sealed class CostSpan(Appraisal appraisal)
{
    private const double LeastHoursInDays = 47;

    private readonly double hours = appraisal.Indicators.Hours;

    public bool IsYear => appraisal.IsOfWholeYears;

    public double FromPeriod(double sum) => IsYear ? sum / appraisal.Years : sum;

    public double FromYear(double sum) => IsYear ? sum : sum * appraisal.Years;

    /// <summary>Such as "10 days".</summary>
    public string Length(Wording words)
    {
        if (hours >= LeastHoursInDays)
        {
            return $"{words.Number(hours / 24, 0)} {words.Say("days", "Tage")}";
        }

        var count = words.Number(Math.Round(hours, 2));
        return count == "1" ? words.Say("1 hour", "1 Stunde") : $"{count} {words.Say("hours", "Stunden")}";
    }

    /// <summary>Follows a sum: "a year" or "in 10 days".</summary>
    public string Per(Wording words) =>
        IsYear
            ? words.Say("a year", "im Jahr")
            : $"in {Length(words).Replace("Tage", "Tagen", StringComparison.Ordinal)}";
}
