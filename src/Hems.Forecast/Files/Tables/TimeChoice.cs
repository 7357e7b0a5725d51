using System.Text.RegularExpressions;

namespace Hems.Forecast.Files.Tables;

/// <summary>Which of a table's columns give each row its time.</summary>
/// <param name="End">Where the row also says when its interval ends.</param>
/// <param name="Span">The columns that belong to it: all, unless tables stand side by side.</param>
internal sealed partial record TimeChoice(StampCells Stamp, StampCells? End, Range Span)
{
    private const long Hour = 3600;
    private const long Day = 24 * Hour;

    /// <summary>Whether the user or a well-known header names a time.</summary>
    public static bool IsNamed(Header header, ReadOptions options) =>
        (Given(header, options) ?? Named(header)) is not null;

    /// <summary>Whether a header has a word for a time, which a title line above it hardly has.</summary>
    public static bool HasTimeWord(Header header) =>
        header.Headings.Any(heading =>
            TimeName().IsMatch(heading.Key)
            || heading.Key is "date" or "datum"
            || StampCells.SideOf(heading.Key) is not null
        );

    /// <summary>Names come first. The cells complete them, or stand in where there are none.</summary>
    public static TimeChoice? Of(Sample sample, ReadOptions options)
    {
        var found = StampCells.In(sample);
        if (Choose(sample, found, Given(sample.Header, options), Named(sample.Header)) is not { } stamp)
        {
            return null;
        }

        var (from, to) = SpanOf(sample, stamp.Columns[0], found);
        var end = found.Find(each =>
            each.Side == StampSide.End && each.Columns[^1] > stamp.Columns[^1] && each.Columns[^1] < to
        );
        return new(end is null ? stamp : stamp with { Side = stamp.Side ?? StampSide.Start }, end, from..to);
    }

    private static StampCells? Choose(Sample sample, List<StampCells> found, int[]? given, int[]? named)
    {
        var wanted = given ?? named;
        var plain = wanted is null ? null : StampCells.Of(sample, wanted);
        var fitting = Best(
            found.FindAll(each => wanted?.Contains(each.Columns[0]) == true || wanted?[^1] == each.Columns[^1]),
            sample
        );
        var plainStep = plain?.Step(sample) ?? long.MaxValue;
        if (
            given is [_, _]
            || (
                plainStep < Day
                && (given is not null || plainStep <= (fitting?.Step(sample) ?? Day) || plainStep <= Hour)
            )
        )
        {
            return plain;
        }

        // A date that repeats needs a time of day. One that does not is a day's row, whatever else that holds.
        var isDaily = plainStep < long.MaxValue && sample.Cells(wanted![0]).Distinct().Count() == sample.Rows.Count;
        var finer = given is not null || fitting?.Step(sample) < Day ? fitting : Best(found, sample);
        return isDaily && !(finer?.Step(sample) < Day) ? plain : finer ?? plain;
    }

    /// <summary>Tables stand side by side where the header of the time comes again, after a table's values.</summary>
    private static (int From, int To) SpanOf(Sample sample, int time, List<StampCells> found)
    {
        var headings = sample.Header.Headings;
        var starts = sample.Header.All(heading => heading.Text != "" && heading.Text == headings[time].Text);
        var isOneTable = starts.Skip(1).Any(start => found.Exists(each => each.Columns.Contains(start - 1)));
        return starts.Count < 2 || isOneTable
            ? (0, headings.Count)
            : (time == starts[0] ? 0 : time, starts.FirstOrDefault(start => start > time, headings.Count));
    }

    private static StampCells? Best(List<StampCells> stamps, Sample sample) =>
        stamps.MinBy(each => (Math.Max(each.Step(sample), Hour), each.Side == StampSide.End));

    private static int[]? Given(Header header, ReadOptions options) =>
        options.Columns.TryGetValue("time", out var wanted) && header.FindAll(wanted) is { Length: <= 2 } columns
            ? columns
            : null;

    private static int[]? Named(Header header)
    {
        var time = header.Find("time") ?? header.Find(heading => TimeName().IsMatch(heading.Key));
        var date = header.Find(heading => heading.Key is "date" or "datum" or "day" or "tag");
        int[] found = [.. new[] { date, time }.OfType<int>()];

        // pandas leaves the header of its index empty.
        return found.Length > 0 ? found
            : header.Headings[0] is { Text: "", Below: "" } ? [0]
            : null;
    }

    [GeneratedRegex(
        "^(time|time_?stamp|date_?time|datum_(uhr)?zeit|zeitstempel|zeitpunkt|datum_von|start_date|mtu|"
            + "starts?_?(at|time)?|zeit|uhrzeit|anfang|von|beginn|from|ts|epoch|unix_?time)(_utc)?$"
    )]
    private static partial Regex TimeName();
}
