using NodaTime;

namespace Hems.Storage.History;

/// <summary>How much of a period was measured, in hours of a day or in days of a month or year.</summary>
/// <param name="Measured">Those that were recorded for at least nine tenths.</param>
/// <param name="Elapsed">Those that have begun.</param>
/// <param name="Share">Of the elapsed time. Null before the period has begun.</param>
/// <param name="Gaps">An hour or more each.</param>
internal sealed record Coverage(int Measured, int Elapsed, double? Share, IReadOnlyList<Interval> Gaps)
{
    private const double Enough = 0.9;

    private static readonly Duration LeastGap = Duration.FromHours(1);

    /// <param name="recorded">In order.</param>
    /// <param name="edges">The starts of the period's hours or days, and its end.</param>
    /// <param name="until">Nothing later can have been recorded.</param>
    public static Coverage Of(IReadOnlyList<Interval> recorded, IReadOnlyList<Instant> edges, Instant until)
    {
        double Hours(Instant from, Instant to) =>
            recorded.Sum(each => Math.Max(0, (Instant.Min(each.End, to) - Instant.Max(each.Start, from)).TotalHours));
        var (start, end) = (edges[0], Instant.Min(edges[^1], until));
        var parts = edges
            .Zip(edges.Skip(1), (from, to) => (From: from, To: Instant.Min(to, end)))
            .Where(part => part.From < part.To)
            .ToList();
        var gaps = recorded
            .Select(each => each.End)
            .Prepend(start)
            .Zip(recorded.Select(each => each.Start).Append(end), (from, to) => (From: from, To: Instant.Min(to, end)))
            .Where(gap => gap.To - gap.From >= LeastGap);
        return new(
            parts.Count(part => Hours(part.From, part.To) >= Enough * (part.To - part.From).TotalHours),
            parts.Count,
            start < end ? Hours(start, end) / (end - start).TotalHours : null,
            [.. gaps.Select(gap => new Interval(gap.From, gap.To))]
        );
    }
}

/// <summary>
/// Gathers the times in which something was measured. The service also writes rows while all its devices are silent.
/// </summary>
internal sealed class RecordedTimes
{
    private static readonly Figure[] Sensed =
    [
        Figure.RoomC,
        Figure.TankC,
        Figure.Soc,
        Figure.HeatPumpKwh,
        Figure.HouseholdKwh,
        Figure.PvKwh,
        Figure.ChargeKwh,
    ];

    private readonly List<Interval> withGrid = [];
    private readonly List<Interval> withAny = [];

    /// <summary>The bill rests on the grid's meter, so where there is one, only its times count.</summary>
    public IReadOnlyList<Interval> All => withGrid.Count > 0 ? withGrid : withAny;

    /// <summary>In order.</summary>
    public void Add(HistoryRow row)
    {
        if (row[Figure.ImportKwh] is not null)
        {
            Extend(withGrid, row);
        }
        else if (Array.Exists(Sensed, figure => row[figure] is not null))
        {
            Extend(withAny, row);
        }
    }

    private static void Extend(List<Interval> times, HistoryRow row)
    {
        var end = row.Start + Duration.FromSeconds(Math.Round(60 * row.Minutes));
        if (times is [.., var last] && row.Start <= last.End)
        {
            times[^1] = new(last.Start, Instant.Max(last.End, end));
            return;
        }

        times.Add(new(row.Start, end));
    }
}
