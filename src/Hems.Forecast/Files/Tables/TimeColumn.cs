using Hems.Model;
using NodaTime;
using NodaTime.TimeZones;

namespace Hems.Forecast.Files.Tables;

/// <summary>Turns the times of a table's rows into instants, with what the whole column tells about each.</summary>
internal sealed class TimeColumn(string path, List<ClockText> clocks, List<int> lines, List<string> warnings)
{
    /// <summary>Marks a row that is left out.</summary>
    public const long None = long.MinValue;

    private const int Hour = 3600;
    private const int Day = 86_400;

    /// <summary>The hour at which a file's clock changes tells these apart.</summary>
    private static readonly string[] EuropeanZones = ["Europe/Berlin", "Europe/London", "Europe/Helsinki"];

    /// <summary>After <see cref="Resolve"/>: whether the times end their intervals.</summary>
    public bool Ends { get; private set; }

    /// <inheritdoc cref="StampMeaning.Doubt"/>
    public string? Doubt { get; private set; }

    /// <param name="series">The rows of each register, since each has the doubled hour. Others are left out.</param>
    /// <param name="values">Of the first quantity.</param>
    public List<long> Resolve(Layout layout, ReadOptions options, List<List<int>> series, List<double> values)
    {
        if (layout.IsTypical && (layout.CountsHours || layout.StartsHours))
        {
            IntoOneYear();
        }

        var local = LocalSeconds(options.DateOrder ?? layout.DateOrder);
        if (layout.StartsHours)
        {
            local = local.ConvertAll(seconds => seconds - (((seconds % Hour) + Hour) % Hour));
        }

        var ends = new IntervalEnds(clocks, local);
        if (layout is { IsMeter: true, IsCanonical: false })
        {
            ends.RoundUp();
        }

        ends.MoveMidnights(series);
        MendOffsets(local);
        var meaning = new StampMeaning(clocks, local, layout, options);
        Ends = meaning.Ends();
        Doubt = meaning.Doubt;
        var zone = ZoneOf(
            [.. series.SelectMany(rows => rows).Where(row => clocks[row].Offset is null).Select(row => local[row])],
            layout,
            options
        );
        if (Ends && clocks.Exists(clock => clock.SecondOfDay >= Day))
        {
            CountFromMidnight(local, zone);
        }

        var seconds = Enumerable.Repeat(None, local.Count).ToList();
        foreach (var rows in series)
        {
            rows.ForEach(row => seconds[row] = local[row] - (clocks[row].Offset ?? 0));
            var bare = zone == DateTimeZone.Utc ? [] : rows.FindAll(row => clocks[row].Offset is null);
            if (bare.Zip(bare.Skip(1), (row, next) => Math.Sign(local[next] - local[row])).Sum() < 0)
            {
                bare.Reverse();
            }

            // An interval that ends as the clocks change is stamped by the new clock in some files, by the old in others.
            var early = Ends && Misfits(bare, local, zone, 1, values) < Misfits(bare, local, zone, 0, values) ? 1 : 0;
            Localise(
                bare,
                seconds,
                zone,
                early,
                row => double.IsNaN(values[row]) || (layout.IsMeter && values[row] == 0)
            );
            if (
                bare.FindIndex(row =>
                    seconds[row] == None && values[row] == 0 && Map(zone, local[row] - early).Count == 0
                )
                is >= 0
                    and var zero
            )
            {
                warnings.Add(
                    $"{path}:{lines[bare[zero]]}: clocks in {zone.Id} skip this time, so its zeros were left out. "
                        + $"{FixedOffset(zone, local[bare[zero]])}"
                );
            }
        }

        return seconds;
    }

    /// <summary>Why a row has the time of another, where no other column tells them apart.</summary>
    public string WhyTwice(int row, Layout layout, ReadOptions options)
    {
        if (clocks.TrueForAll(clock => clock.SecondOfDay == 0))
        {
            return "The rows have a date but no time of day. Name both columns with --column, joined by +; "
                + $"here are {layout.Header.Listed}.";
        }

        var isClockChange =
            clocks[row] is { Offset: null, SecondOfDay: <= 4 * Hour or >= Day } clock
            && (clock.Month is 10 or 11 || clock.Swapped.Month is 10 or 11);
        return isClockChange && (options.TimeZone ?? options.UsualZone) is null
            ? "If this is clock time, add --time-zone, as in --time-zone Europe/Berlin. Otherwise keep one."
            : "Keep one.";
    }

    /// <summary>The rows whose time the zone skips, or which repeat one that it has only once.</summary>
    private static int Misfits(List<int> rows, List<long> local, DateTimeZone zone, int early, List<double> values) =>
        rows.Where(row => !double.IsNaN(values[row]))
            .CountBy(row => local[row])
            .Sum(time => Math.Abs(time.Value - Map(zone, time.Key - early).Count));

    private static string FixedOffset(DateTimeZone zone, long local) =>
        "If the file keeps one offset all year, give it, as in --time-zone UTC"
        + $"{Map(zone, local).EarlyInterval.StandardOffset.Seconds / Hour:+0;-0}.";

    private static ZoneLocalMapping Map(DateTimeZone zone, long local) =>
        zone.MapLocal(Instant.FromUnixTimeSeconds(local).InUtc().LocalDateTime);

    /// <summary>
    /// Where hours are counted to 24, a day of 23 or 25 hours may count just so many, and ignore the clock.
    /// </summary>
    private void CountFromMidnight(List<long> local, DateTimeZone zone)
    {
        foreach (var day in Enumerable.Range(0, local.Count).GroupBy(row => local[row] - clocks[row].SecondOfDay))
        {
            var date = Instant.FromUnixTimeSeconds(day.Key).InUtc().Date;
            var (start, end) = (zone.AtStartOfDay(date), zone.AtStartOfDay(date.PlusDays(1)));
            var length = (end - start).TotalSeconds;
            foreach (
                var row in length != Day && day.Max(row => clocks[row].SecondOfDay) == length
                    ? day
                    : Enumerable.Empty<int>()
            )
            {
                clocks[row] = clocks[row] with { Offset = clocks[row].Offset ?? start.Offset.Seconds };
            }
        }
    }

    /// <summary>The months of a typical year come from different years.</summary>
    private void IntoOneYear()
    {
        var hasLeapDay = clocks.Exists(clock => clock is { Month: 2, Day: 29 });
        var isOneYear = clocks.TrueForAll(clock => clock.Year == clocks[0].Year && clock.Year is >= 1900 and < 2300);
        if (
            clocks.Count > 0
            && !(isOneYear && (DateTime.IsLeapYear(clocks[0].Year) == hasLeapDay || clocks.Count < 8760))
            && clocks.Count <= 8784 * 4
            && clocks.DistinctBy(clock => (clock.Month, clock.Year)).Count() <= 12
        )
        {
            for (var row = 0; row < clocks.Count; row++)
            {
                clocks[row] = clocks[row] with { Year = (short)(hasLeapDay ? 2024 : 2023) };
            }
        }
    }

    /// <summary>Of the two ways to read 01/02/2024, the wrong one has no such day, or jumps by months.</summary>
    private List<long> LocalSeconds(DateOrder? order)
    {
        if (
            order is null
            && clocks.FindIndex(clock => clock.MaySwap && clock.Day != clock.Month) is >= 0 and var doubtful
        )
        {
            (int, long) Misfit(Func<ClockText, long?> read) =>
                (clocks.Count(clock => read(clock) is null), clocks.Max(read) - clocks.Min(read) ?? 0);
            var comparison = Misfit(clock => clock.LocalSeconds).CompareTo(Misfit(clock => clock.Swapped.LocalSeconds));
            order =
                comparison != 0
                    ? comparison < 0
                        ? DateOrder.DayFirst
                        : DateOrder.MonthFirst
                    : throw Refusal(
                        doubtful,
                        "the date can be read with the day or the month first. Add --date-order day-first or --date-order month-first."
                    );
        }

        return
        [
            .. clocks.Select(
                (clock, row) =>
                    (order == DateOrder.MonthFirst ? clock.Swapped : clock).LocalSeconds
                    ?? throw Refusal(row, "there is no such date. Mend it, or check --date-order.")
            ),
        ];
    }

    /// <summary>A few rows whose offset puts them out of order, while their clock runs on, take their neighbours'.</summary>
    private void MendOffsets(List<long> local)
    {
        const int MostRows = 12;
        var mended = new List<int>();
        for (var row = 1; row < clocks.Count; row++)
        {
            if (clocks[row - 1].Offset is not { } usual || clocks[row].Offset is not { } odd || odd == usual)
            {
                continue;
            }

            var end = clocks.FindIndex(row, Math.Min(MostRows + 1, clocks.Count - row), clock => clock.Offset != odd);
            var step = local[row] - local[row - 1];
            if (
                end > 0
                && clocks[end].Offset == usual
                && step != 0
                && Enumerable.Range(row, end - row).All(i => local[i + 1] - local[i] == step)
            )
            {
                for (; row < end; row++)
                {
                    clocks[row] = clocks[row] with { Offset = usual };
                    mended.Add(lines[row]);
                }
            }
        }

        if (mended.Count > 0)
        {
            warnings.Add(
                $"{path}:{mended[0]}: {mended.Count} rows have a wrong UTC offset, and were given that of their neighbours."
            );
        }
    }

    /// <param name="bare">The times that have no offset.</param>
    private DateTimeZone ZoneOf(List<long> bare, Layout layout, ReadOptions options)
    {
        var (own, given) = (layout.Zone, options.TimeZone);
        if (own is null || given is null || layout is not { Format: "table", SaysUtc: false })
        {
            return own ?? given ?? options.UsualZone ?? Guess(bare);
        }

        bool Agree(long time) => Map(given, time).EarlyInterval.WallOffset == own.MinOffset;
        if (own.MinOffset != own.MaxOffset || bare.TrueForAll(Agree))
        {
            return given;
        }

        if (layout.SaysOffset && given.MinOffset != given.MaxOffset && Shown(bare) is null)
        {
            warnings.Add(
                $"{path}: the file gives its times in {own.Id}, and they were read so. If they are summer time, give "
                    + $"that offset, as in --time-zone UTC{given.MaxOffset.Seconds / Hour:+0;-0}."
            );
            return own;
        }

        warnings.Add(
            $"{path}: the file gives its times in {own.Id}, but they were read in {given.Id}, as --time-zone says."
        );
        return given;
    }

    private DateTimeZone Guess(List<long> local)
    {
        if (local.Count == 0)
        {
            return DateTimeZone.Utc;
        }

        var zone = Shown(local);
        warnings.Add(
            zone is null
                ? $"{path}: the times have no offset, and were read as UTC. If they are clock time, add --time-zone, "
                    + "as in --time-zone Europe/Berlin."
                : $"{path}: the times follow the clock changes of {zone.Id}, and were read in that zone. If that is "
                    + "wrong, add --time-zone."
        );
        return zone ?? DateTimeZone.Utc;
    }

    /// <summary>Clock time shows in an hour that is skipped in spring, or doubled in autumn.</summary>
    private DateTimeZone? Shown(List<long> local)
    {
        local.Sort();
        var (first, last) = (Instant.FromUnixTimeSeconds(local[0]), Instant.FromUnixTimeSeconds(local[^1]));
        var ways =
            from id in EuropeanZones
            from early in Enumerable.Range(0, Ends ? 2 : 1)
            select (DateTimeZoneProviders.Tzdb[id], early);
        foreach (var (zone, early) in ways)
        {
            int Rows(long hour) => local.Count(time => time - early >= hour && time - early < hour + Hour);
            var changes = zone.GetZoneIntervals(first - Duration.FromHours(3), last)
                .Skip(1)
                .Take(4)
                .Select(part =>
                    (
                        Hour: (part.Start + Duration.FromSeconds(part.StandardOffset.Seconds)).ToUnixTimeSeconds(),
                        IsSpring: part.Savings != Offset.Zero
                    )
                )
                .Select(change =>
                    (
                        change.IsSpring,
                        Rows: Rows(change.Hour),
                        Usual: Math.Min(Rows(change.Hour - Hour), Rows(change.Hour + Hour))
                    )
                )
                .Where(change => change.Usual > 0)
                .ToList();
            if (
                changes.Exists(change => change.Rows != change.Usual)
                && changes.TrueForAll(change =>
                    change.IsSpring ? change.Rows == 0 : change.Rows == 2 * change.Usual || change.Rows == change.Usual
                )
            )
            {
                return zone;
            }
        }

        return null;
    }

    /// <summary>In the doubled hour, a time's first row is summer time and its last row winter time.</summary>
    private void Localise(List<int> rows, List<long> seconds, DateTimeZone zone, int early, Func<int, bool> isEmpty)
    {
        var doubled = new Dictionary<long, int?>();
        foreach (var (i, row) in rows.Index())
        {
            var (local, mapping) = (seconds[row], Map(zone, seconds[row] - early));

            // A file that keeps empty rows for the skipped hour may end an interval at its start.
            if (
                Ends
                && mapping.Count == 0
                && i + 1 < rows.Count
                && isEmpty(rows[i + 1])
                && Map(zone, seconds[rows[i + 1]]).Count == 0
            )
            {
                mapping = Map(zone, local - 1);
            }

            var isSecond = mapping.Count == 2 && !doubled.TryAdd(local, null);
            if (isSecond)
            {
                if (doubled[local] is { } repeated)
                {
                    seconds[repeated] = None;
                }

                doubled[local] = row;
            }

            seconds[row] =
                mapping.Count > 0 ? local - (isSecond ? mapping.LateInterval : mapping.EarlyInterval).WallOffset.Seconds
                : isEmpty(row) ? None
                : throw Refusal(row, $"clocks in {zone.Id} skip this time. {FixedOffset(zone, local)}");
        }
    }

    private InputException Refusal(int row, string problem) => new($"{path}:{lines[row]}", problem);
}
