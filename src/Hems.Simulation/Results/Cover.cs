using NodaTime.Calendars;

namespace Hems.Simulation.Results;

public enum Balancing
{
    Hour,
    Day,
    Week,
    Month,
    Year,
}

/// <summary>
/// Ochs's cover factors when PV and load are netted over a span: the most that a lossless store for that span could
/// reach. The battery is left out of the load, and curtailed PV counts.
/// </summary>
/// <param name="Load">The share of the load that is covered.</param>
/// <param name="Supply">The share of the PV that is used.</param>
public readonly record struct Cover(double? Load, double? Supply)
{
    /// <param name="span">By the site's calendar, with weeks from Monday. A year is the whole period.</param>
    public static Cover Of(Indicators period, Balancing span)
    {
        var ownKwh =
            span == Balancing.Hour
                ? period.NettedByHourKwh
                : period
                    .Days.GroupBy(day =>
                        span switch
                        {
                            Balancing.Day => (day.Date.Year, day.Date.DayOfYear),
                            Balancing.Week => (
                                WeekYearRules.Iso.GetWeekYear(day.Date),
                                WeekYearRules.Iso.GetWeekOfWeekYear(day.Date)
                            ),
                            Balancing.Month => (day.Date.Year, day.Date.Month),
                            _ => default,
                        }
                    )
                    .Sum(days =>
                        Math.Min(days.Sum(day => day.Electricity.MadeKwh), days.Sum(day => day.Electricity.LoadKwh))
                    );
        return new Cover(
            Indicators.Ratio(ownKwh, period.Electricity.LoadKwh),
            Indicators.Ratio(ownKwh, period.Electricity.MadeKwh)
        );
    }
}
