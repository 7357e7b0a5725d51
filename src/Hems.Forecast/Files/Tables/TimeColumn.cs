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

    /// <summary>The hour at which a file's clock changes tells these apart.</summary>
    private static readonly string[] EuropeanZones = ["Europe/Berlin", "Europe/London", "Europe/Helsinki"];

    /// <param name="isEmpty">Whether a row has no values.</param>
    public List<long> Resolve(Layout layout, ReadOptions options, Func<int, bool> isEmpty)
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

        MendOffsets(local);
        var bare = Enumerable.Range(0, local.Count).Where(row => clocks[row].Offset is null).ToList();
        var zone = (layout.Format == "table" ? options.TimeZone ?? layout.Zone : layout.Zone ?? options.TimeZone)
            ?? Guess([.. bare.Select(row => local[row])]);
        var seconds = local.Select((time, row) => time - (clocks[row].Offset ?? 0)).ToList();
        if (local.Count > 0 && local[0] > local[^1])
        {
            bare.Reverse();
        }

        Localise(bare, seconds, zone, isEmpty);
        return seconds;
    }

    private static ZoneLocalMapping Map(DateTimeZone zone, long local) =>
        zone.MapLocal(Instant.FromUnixTimeSeconds(local).InUtc().LocalDateTime);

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

    /// <summary>Clock time shows in an hour that is skipped in spring, or doubled in autumn.</summary>
    private DateTimeZone Guess(List<long> local)
    {
        if (local.Count == 0)
        {
            return DateTimeZone.Utc;
        }

        local.Sort();
        int Rows(long hour) => local.Count(time => time >= hour && time < hour + Hour);
        var (first, last) = (Instant.FromUnixTimeSeconds(local[0]), Instant.FromUnixTimeSeconds(local[^1]));
        foreach (var zone in EuropeanZones.Select(id => DateTimeZoneProviders.Tzdb[id]))
        {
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
                warnings.Add(
                    $"{path}: the times follow the clock changes of {zone.Id}, and were read in that zone. If that "
                        + "is wrong, add --time-zone."
                );
                return zone;
            }
        }

        warnings.Add(
            $"{path}: the times have no offset, and were read as UTC. If they are clock time, add --time-zone, as "
                + "in --time-zone Europe/Berlin."
        );
        return DateTimeZone.Utc;
    }

    /// <summary>In the doubled hour, a time's first row is summer time and its last row winter time.</summary>
    private void Localise(List<int> rows, List<long> seconds, DateTimeZone zone, Func<int, bool> isEmpty)
    {
        var doubled = new Dictionary<long, int?>();
        foreach (var row in zone == DateTimeZone.Utc ? [] : rows)
        {
            var (local, mapping) = (seconds[row], Map(zone, seconds[row]));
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
                : throw Refusal(
                    row,
                    $"clocks in {zone.Id} skip this time. If the file keeps one offset all year, give it, as in --time-zone UTC+1."
                );
        }
    }

    private InputException Refusal(int row, string problem) => new($"{path}:{lines[row]}", problem);
}
