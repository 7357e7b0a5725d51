using Hems.Model.Series;
using NodaTime;

namespace Hems.Forecast.Files;

/// <summary>Lays a year that stands for any year over other dates.</summary>
internal static class TypicalYear
{
    /// <summary>A leap day that the year lacks repeats the day before it.</summary>
    /// <param name="keepsWeekdays">Takes the nearest day of the same weekday, as people's habits need.</param>
    public static TimeSeries Onto(TimeSeries year, Interval period, bool keepsWeekdays)
    {
        var newYear = new LocalDate((year.Start + Duration.FromDays(180)).InUtc().Year, 1, 1);
        var offset = year.Start - newYear.AtMidnight().InUtc().ToInstant();
        var (days, perDay) = ((int)(year.End - year.Start).TotalDays, (int)(Duration.FromDays(1) / year.Step));
        var (first, last) = ((period.Start - offset).InUtc().Date, (period.End - offset).InUtc().Date);
        var values = new List<double>();
        foreach (var date in new DateInterval(first, last))
        {
            var same = date.PlusYears(newYear.Year - date.Year);
            var day =
                same.DayOfYear - 1 + (keepsWeekdays ? (((int)date.DayOfWeek - (int)same.DayOfWeek + 10) % 7) - 3 : 0);
            var back = keepsWeekdays ? 7 : 1;
            values.AddRange(
                year.Values.Slice(
                    (
                        day < 0 ? day + back
                        : day >= days ? day - back
                        : day
                    ) * perDay,
                    perDay
                )
            );
        }

        return new TimeSeries(first.AtMidnight().InUtc().ToInstant() + offset, year.Step, [.. values]);
    }
}
