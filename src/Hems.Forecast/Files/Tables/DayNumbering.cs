using System.Globalization;

namespace Hems.Forecast.Files.Tables;

/// <summary>A time of day that is written as a plain number.</summary>
/// <param name="PeriodSeconds">What the number counts, from 0 or from 1. Null where 1345 is a quarter to two.</param>
internal sealed record DayNumbering(int? PeriodSeconds)
{
    public static DayNumbering Hours { get; } = new(3600);

    /// <summary>The highest number tells the period: a day has 23 to 25 hours.</summary>
    /// <returns>Null unless the cells are such numbers.</returns>
    public static DayNumbering? Of(List<string> cells)
    {
        var numbers = cells.ConvertAll(cell => Number(cell));
        return numbers.Contains(null)
            ? null
            : numbers.Max() switch
            {
                <= 25 => Hours,
                >= 100 and <= 2400 when numbers.TrueForAll(number => number % 5 == 0 && number % 100 < 60) => new(
                    PeriodSeconds: null
                ),
                >= 46 and <= 50 => new(1800),
                >= 92 and <= 100 => new(900),
                _ => null,
            };
    }

    public int? SecondOfDay(ReadOnlySpan<char> cell) =>
        (Number(cell), PeriodSeconds) switch
        {
            ({ } number, { } period) when number * period <= 25 * 3600 => number * period,
            ({ } number and <= 2400, null) when number % 100 < 60 => (number / 100 * 3600) + (number % 100 * 60),
            _ => null,
        };

    private static int? Number(ReadOnlySpan<char> cell) =>
        cell.Length <= 4 && int.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;
}
