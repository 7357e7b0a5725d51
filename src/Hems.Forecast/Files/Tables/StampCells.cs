using System.Text.RegularExpressions;

namespace Hems.Forecast.Files.Tables;

/// <summary>Where a row's time stands, and how it is written.</summary>
/// <param name="Columns">One, or a date and a time of day.</param>
internal sealed partial record StampCells(params int[] Columns)
{
    /// <summary>As in 2025061013, which is also a Unix time.</summary>
    public bool IsCompactHour { get; init; }

    /// <summary>As in 00:00-00:15, where the second part is no offset.</summary>
    public bool IsRange { get; init; }

    /// <summary>Where the time of day is a plain number.</summary>
    public DayNumbering? Numbering { get; init; }

    /// <summary>What the header or the cells say.</summary>
    public StampSide? Side { get; init; }

    public static StampCells Of(Sample sample, params int[] columns)
    {
        var (cells, words) = (sample.Cells(columns[^1]), Heading.WordsOf(sample.Header.Headings[columns[^1]].Text));
        bool All(Predicate<string> holds) => cells.Count > 0 && cells.TrueForAll(holds);
        var isRange =
            All(Range().IsMatch)
            && cells.Select(cell => Range().Match(cell).Groups["end"].Value).Distinct().Count() > 2;
        var named = string.Join('_', columns.Select(column => Heading.WordsOf(sample.Header.Headings[column].Text)));
        return new(columns)
        {
            IsCompactHour = All(cell => cell.Length == 10 && cell.All(char.IsAsciiDigit) && Sample.IsTime($"{cell}00")),
            IsRange = isRange,
            Numbering = columns.Length == 2 ? DayNumbering.Of(cells) : null,
            Side =
                isRange || All(cell => cell.IndexOf(" - ", StringComparison.Ordinal) > 9)
                    ? StampSide.Start
                    : SideOf(words) ?? SideOf(named),
        };
    }

    /// <summary>All that the rows hold, from left to right. One that is the same in each row is none.</summary>
    public static List<StampCells> In(Sample sample)
    {
        var found = new List<StampCells>();
        bool Holds(int column, Predicate<string> fits) =>
            sample.Cells(column) is [_, ..] cells && cells.FindAll(fits).Count >= 0.9 * cells.Count;
        bool IsDate(int column) => Holds(column, IsWrittenDate);
        bool IsNumbered(int column) => DayNumbering.Of(sample.Cells(column)) is not null;
        bool IsTimeOfDay(int column) =>
            Holds(column, TimeOfDay().IsMatch)
            || sample.Header.Headings[column].Key switch
            {
                var key when HourWord().IsMatch(key) => IsNumbered(column)
                    || Holds(column, cell => DayNumbering.Hours.SecondOfDay(cell) is not null || Range().IsMatch(cell)),

                // A tariff has periods too, but only a few.
                var key when PeriodWord().IsMatch(key) => IsNumbered(column)
                    && sample.Cells(column).Distinct().Count() >= 23,
                _ => false,
            };
        var all = Enumerable.Range(0, sample.Header.Headings.Count).ToList();
        var (dates, times) = (all.FindAll(IsDate), all.FindAll(IsTimeOfDay));
        var days = dates.FindAll(column =>
            sample.Cells(column).TrueForAll(cell => ClockText.Parse(cell)?.SecondOfDay is 0 or null)
        );
        foreach (var time in times.Where(_ => days.Count > 0))
        {
            // With as many dates as times they pair off in order, wherever they stand.
            var day =
                days.Count == times.Count ? days[times.IndexOf(time)] : days.LastOrDefault(day => day < time, days[0]);
            found.Add(Of(sample, day, time));
        }

        found.AddRange([
            .. dates.Where(date => !found.Exists(each => each.Columns[0] == date)).Select(date => Of(sample, date)),
        ]);
        var varying = found.FindAll(each => each.Clocks(sample).Distinct().Count() > 1);
        return [.. (varying.Count > 0 ? varying : found).OrderBy(each => each.Columns[^1])];
    }

    /// <summary>The seconds between the sample's rows, as they mostly are.</summary>
    public long Step(Sample sample)
    {
        var times = Clocks(sample)
            .Select(clock => clock.LocalSeconds ?? clock.Swapped.LocalSeconds ?? 0)
            .Distinct()
            .Order()
            .ToList();
        return times.Count < 2
            ? long.MaxValue
            : times.Zip(times.Skip(1), (time, next) => next - time).Order().ElementAt((times.Count - 2) / 2);
    }

    /// <param name="date">The first of two cells.</param>
    /// <param name="last">The second, or the only one.</param>
    public ClockText? Read(ReadOnlySpan<char> date, ReadOnlySpan<char> last)
    {
        last = IsRange && last.LastIndexOfAny('-', '–') is > 0 and var dash ? last[..dash].TrimEnd() : last;
        if (Columns.Length == 1)
        {
            return IsCompactHour && last.Length == 10 ? ClockText.Parse($"{last}00") : ClockText.Parse(last);
        }

        if (last.Length > 9 && ClockText.Parse(last) is { } whole)
        {
            return whole;
        }

        if ((Numbering ?? DayNumbering.Hours).SecondOfDay(last) is { } second)
        {
            return ClockText.Parse(date) is { } day ? day with { SecondOfDay = second } : null;
        }

        // The day on which clocks go back has a 25th hour.
        if (last is ['2', '4' or '5', ':', .. var rest])
        {
            return ClockText.Parse($"{date} 00:{rest}") is { } late
                ? late with
                {
                    SecondOfDay = late.SecondOfDay + ((20 + last[1] - '0') * 3600),
                }
                : null;
        }

        return ClockText.Parse($"{date} {last}");
    }

    /// <param name="words">As <see cref="Heading.WordsOf"/> gives them.</param>
    public static StampSide? SideOf(string words) =>
        (StartWord().IsMatch(words), EndWord().IsMatch(words)) switch
        {
            (true, _) => StampSide.Start,
            (_, true) => StampSide.End,
            _ => null,
        };

    /// <summary>A plain number is a time only under a header that says so, unless it spells a date.</summary>
    private static bool IsWrittenDate(string cell) =>
        Hems.Files.Typed.Number(cell) is null
            ? Sample.IsTime(cell)
            : cell is ['2', '0', ..] and { Length: 8 or 10 or 12 or 14 }
                && Sample.IsTime(cell.Length == 10 ? $"{cell}00" : cell);

    [GeneratedRegex(@"(^|[ T])\d\d?(:\d\d){0,2} ?[-–] ?(?<end>\d\d?(:\d\d){0,2})$")]
    private static partial Regex Range();

    [GeneratedRegex(@"^\d\d?[:h]\d\d")]
    private static partial Regex TimeOfDay();

    [GeneratedRegex(
        "^(hh?|hr|hours?|stunde|std|hora|ora|heure|uur|time|timme|tunti|godzina)(_(end|start|beginn)(ing)?)?$"
    )]
    private static partial Regex HourWord();

    [GeneratedRegex("p[eé]riod|interval|^(sp|slot|(uhr)?zeit|tijd|tid|hhmm|viertelstunde|kwartier|quarter(_hour)?)$")]
    private static partial Regex PeriodWord();

    [GeneratedRegex(
        "(^|_)(start|begin|anfang|alku|(von|from|van|vanaf|fra|från|frå|d[ée]but|inicio|inizio|desde|od)(_|$))|"
            + "beginn(_|$)"
    )]
    private static partial Regex StartWord();

    [GeneratedRegex(
        "(^|_)(end(e|s|ing|date|time|datum|zeit|uhrzeit|zeitpunkt)?|bis|to|until|tot|till?|fine?|hasta|eind.*|"
            + "slut.*|loppu.*|"
            + "ablesezeit(punkt)?)(_|$)|(zeitraum|intervall|perioden?)ende"
    )]
    private static partial Regex EndWord();

    private IEnumerable<ClockText> Clocks(Sample sample) =>
        sample
            .Rows.Select(row => Read(row.ElementAtOrDefault(Columns[0]), row.ElementAtOrDefault(Columns[^1])))
            .OfType<ClockText>();
}
