using System.Globalization;

namespace Hems.Forecast.Files.Tables;

/// <summary>A date and time as it is written, before a zone or the order of day and month is known.</summary>
/// <param name="Offset">In seconds.</param>
/// <param name="MaySwap">Written as in 01/02/2024, and read with the day first.</param>
internal readonly record struct ClockText(
    short Year,
    byte Month,
    byte Day,
    int SecondOfDay,
    int? Offset,
    bool MaySwap = false
)
{
    private const int SecondsPerDay = 86_400;
    private const int EpochDay = 719_162;

    private static readonly string[] Months =
    [
        "jan",
        "feb",
        "mar mär mrz",
        "apr",
        "may mai",
        "jun",
        "jul",
        "aug",
        "sep",
        "oct okt",
        "nov",
        "dec dez",
    ];

    private static readonly (string Name, int Hours)[] Zones =
    [
        ("UTC", 0),
        ("GMT", 0),
        ("Z", 0),
        ("CEST", 2),
        ("CET", 1),
        ("MESZ", 2),
        ("MEZ", 1),
        ("EEST", 3),
        ("EET", 2),
        ("WEST", 1),
        ("WET", 0),
        ("BST", 1),
    ];

    /// <summary>The seconds from 1970 on the writer's clock, or null if there is no such day.</summary>
    public long? LocalSeconds =>
        Year is >= 1900 and < 2300 && Month is >= 1 and <= 12 && Day >= 1 && Day <= DateTime.DaysInMonth(Year, Month)
            ? ((long)(new DateOnly(Year, Month, Day).DayNumber - EpochDay) * SecondsPerDay) + SecondOfDay
            : null;

    public ClockText Swapped => MaySwap ? this with { Month = Day, Day = Month } : this;

    public static ClockText? Parse(ReadOnlySpan<char> text)
    {
        text = (text.IndexOf(" - ") is > 9 and var dash ? text[..dash] : text).Trim();
        if (text.Length is 0 or > 60)
        {
            return null;
        }

        if (
            !text.ContainsAny(":-/ T")
            && Hems.Files.Typed.Number(text) is { } number
            && number is < 1e7 or (>= 1e8 and < 1e11) or (>= 1e12 and < 1e13)
        )
        {
            return OfNumber(number);
        }

        if (text.Length >= 8 && !text[..8].ContainsAnyExceptInRange('0', '9'))
        {
            return Compact(text);
        }

        // Denmark and Finland write 23.45.
        var gap = text.Contains(':') ? -1 : text.LastIndexOfAny(' ', 'T');
        if (gap >= 6 && char.IsAsciiDigit(text[gap - 1]) && IsDottedTime(text[(gap + 1)..]))
        {
            return Parse($"{text[..gap]} {text[(gap + 1)..].ToString().Replace('.', ':')}");
        }

        // France writes 23h45.
        if (gap >= 6 && text is [.., >= '0' and <= '9', 'h', >= '0' and <= '5', >= '0' and <= '9'])
        {
            return Parse($"{text[..^3]}:{text[^2..]}");
        }

        // German meters call the doubled hour 2A and 2B. The order of the rows tells the same.
        var colon = text.IndexOf(':');
        if (colon > 0 && text[..colon] is [.., '2', 'A' or 'B'])
        {
            return Parse($"{text[..(colon - 1)]}{text[colon..]}");
        }

        var timeAt = colon < 0 ? text.Length : text[..colon].LastIndexOfAnyExceptInRange('0', '9') + 1;
        return Date(text[..timeAt].TrimEnd("T ,_")) is { } date
            ? colon < 0
                ? date
                : date.At(text[timeAt..])
            : null;
    }

    /// <summary>As in <c>Z</c>, <c>+01:00</c>, <c>UTC+1</c> or <c>(CEST)</c>.</summary>
    public static int? OffsetSeconds(ReadOnlySpan<char> text)
    {
        text = text.Trim(" ()");
        int? named = null;
        foreach (var (name, hours) in Zones)
        {
            if (text.StartsWith(name, StringComparison.OrdinalIgnoreCase))
            {
                text = text[name.Length..].Trim();
                named = hours * 3600;
                break;
            }
        }

        if (text is not ['+' or '-' or '\u2212', .. var rest])
        {
            return text.IsEmpty ? named : null;
        }

        var (digits, first) = (rest.Length, Take(ref rest));
        var (hour, minute) =
            digits == 4 && rest.IsEmpty ? Math.DivRem(first, 100) : (first, Skip(ref rest, ':') ? Take(ref rest) : 0);
        return hour is >= 0 and <= 14 && minute is >= 0 and < 60 && rest.Trim().IsEmpty
            ? (text[0] == '+' ? 60 : -60) * ((60 * hour) + minute)
            : null;
    }

    public static ClockText Of(long seconds, int? offset)
    {
        var (day, second) = Math.DivRem(seconds + ((long)EpochDay * SecondsPerDay), SecondsPerDay);
        var date = DateOnly.FromDayNumber((int)day);
        return new((short)date.Year, (byte)date.Month, (byte)date.Day, (int)second, offset);
    }

    private static bool IsDottedTime(ReadOnlySpan<char> text) =>
        text.Length <= 8 && text is [_, '.', _, _, ..] or [_, _, '.', _, _, ..];

    /// <summary>Unix seconds or milliseconds, or the days that a spreadsheet counts from 1899.</summary>
    private static ClockText? OfNumber(double number) =>
        number switch
        {
            >= 20_000 and < 80_000 => Of((long)Math.Round((number - 25_569) * 1440) * 60, null),
            >= 1e8 and < 1e10 => Of((long)Math.Round(number), 0),
            >= 1e12 and < 1e13 => Of((long)Math.Round(number / 1000), 0),
            _ => null,
        };

    /// <summary>As in <c>20240131:2300</c> and <c>20240131T230000Z</c>.</summary>
    private static ClockText? Compact(ReadOnlySpan<char> text)
    {
        var digits = int.Parse(text[..8], CultureInfo.InvariantCulture);
        var date = new ClockText((short)(digits / 10_000), (byte)(digits / 100 % 100), (byte)(digits % 100), 0, null);
        var time = text[8..].TrimStart("T: ");
        return (time.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : time.Length) switch
        {
            0 when time.IsEmpty => date,
            4 => date.At($"{time[..2]}:{time[2..]}"),
            6 => date.At($"{time[..2]}:{time[2..4]}:{time[4..]}"),
            _ => date.At(time),
        };
    }

    private static ClockText? Date(ReadOnlySpan<char> text)
    {
        Span<int> numbers = stackalloc int[3];
        var (count, month, lastDigits) = (0, 0, 0);
        foreach (var range in text.SplitAny("-/., "))
        {
            var part = text[range];
            if (
                part.Length is > 0 and <= 4
                && count < 3
                && int.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out numbers[count])
            )
            {
                count++;
                lastDigits = part.Length;
            }
            else if (part.ContainsAnyInRange('0', '9'))
            {
                return null;
            }
            else if (part.Length >= 3 && part[..3].ToString().ToLowerInvariant() is var name)
            {
                // Any other word is a weekday.
                month = Math.Max(
                    month,
                    Array.FindIndex(Months, names => names.Contains(name, StringComparison.Ordinal)) + 1
                );
            }
        }

        static ClockText? Of(int year, int month, int day, bool maySwap = false) =>
            month > 31 || day > 31
                ? null
                : new(
                    (short)(
                        year < 70 ? year + 2000
                        : year < 100 ? year + 1900
                        : year
                    ),
                    (byte)month,
                    (byte)day,
                    0,
                    null,
                    maySwap
                );
        return (count, month, numbers[0]) switch
        {
            (3, 0, > 31) => Of(numbers[0], numbers[1], numbers[2]),

            // No year has one digit, but the register 1.8.0 does.
            (3, 0, _) when lastDigits == 1 => null,
            (3, 0, _) when numbers[2] > 31 || !text.Contains('-') => Of(
                numbers[2],
                numbers[1],
                numbers[0],
                maySwap: !text.Contains('.')
            ),
            (2, > 0, > 31) => Of(numbers[0], month, numbers[1]),
            (2, > 0, _) => Of(numbers[1], month, numbers[0]),
            _ => null,
        };
    }

    /// <returns>The leading number, or -1.</returns>
    private static int Take(ref ReadOnlySpan<char> text)
    {
        var length = text.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : text.Length;
        var number = length is > 0 and < 10 ? int.Parse(text[..length], CultureInfo.InvariantCulture) : -1;
        text = text[length..];
        return number;
    }

    private static bool Skip(ref ReadOnlySpan<char> text, params ReadOnlySpan<char> marks)
    {
        var found = !text.IsEmpty && marks.Contains(text[0]);
        text = found ? text[1..] : text;
        return found;
    }

    private ClockText? At(ReadOnlySpan<char> text)
    {
        var hour = Take(ref text);
        var minute = Skip(ref text, ':') ? Take(ref text) : -1;
        var second = Skip(ref text, ':') ? Take(ref text) : 0;
        if (Skip(ref text, '.', ','))
        {
            second += text is [>= '5' and <= '9', ..] ? 1 : 0;
            Take(ref text);
        }

        text = text.Trim();
        if (text is ['A' or 'a' or 'P' or 'p', 'M' or 'm', ..] && hour is >= 1 and <= 12)
        {
            hour = (hour % 12) + (text[0] is 'P' or 'p' ? 12 : 0);
            text = text[2..];
        }

        text = text is "Uhr" ? [] : text;
        var (offset, total) = (OffsetSeconds(text), (((hour * 60L) + minute) * 60) + second);
        return
            hour >= 0
            && minute is >= 0 and < 60
            && second is >= 0 and <= 60
            && total <= SecondsPerDay
            && (text.IsEmpty || offset is not null)
            ? this with
            {
                SecondOfDay = (int)total,
                Offset = offset,
            }
            : null;
    }
}
