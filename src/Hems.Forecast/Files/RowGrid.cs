using Hems.Forecast.Files.Tables;
using NodaTime;

namespace Hems.Forecast.Files;

/// <summary>A table's rows in the order of time, each once, and the regular step on which they lie.</summary>
internal sealed class RowGrid
{
    public const int MostSteps = 2_000_000;
    private const long Hour = 3600;

    /// <summary>So many equal distances in a row are a step of their own, and not gaps.</summary>
    private const int Lasting = 4;

    private readonly RawTable table;

    /// <summary>From each row to the next.</summary>
    private readonly long[] distances;

    public RowGrid(RawTable table)
    {
        this.table = table;
        Rows = InOrder(table, Enumerable.Range(0, table.Seconds.Count));
        if (Rows.Count < 2)
        {
            throw new Model.InputException(
                $"{table.Path}:{table.Lines?.FirstOrDefault(table.HeaderLine + 1) ?? 1}",
                "there are fewer than two rows of data. Add rows below the header."
            );
        }

        distances = [.. Rows.Zip(Rows.Skip(1), (row, next) => table.Seconds[next] - table.Seconds[row])];
        var counts = distances.CountBy(distance => distance).ToList();
        var commonest = counts.OrderByDescending(count => count.Value).ThenBy(count => count.Key).First().Key;

        // Markets went from hours to quarter hours, and loggers keep their latest days more finely.
        var finest = counts
            .Where(count =>
                count.Key == commonest || (count is { Value: >= 3, Key: >= 300 } && commonest % count.Key == 0)
            )
            .Min(count => count.Key);
        StepSeconds = Runs(distances)
            .Where(run => run.Count >= Lasting && run.Distance <= Hour && run.Distance % 60 == 0 && finest % 60 == 0)
            .Aggregate(
                finest,
                (step, run) => (long)System.Numerics.BigInteger.GreatestCommonDivisor(step, run.Distance)
            );
        StrayRow = Rows.Select(row => (int?)row)
            .FirstOrDefault(row => (table.Seconds[row!.Value] - table.Seconds[Rows[0]]) % StepSeconds != 0);
        MedianDistance = distances.Order().ElementAt(distances.Length / 2);
    }

    public List<int> Rows { get; }

    public long StepSeconds { get; }

    public Duration Step => Duration.FromSeconds(StepSeconds);

    /// <summary>The first row that is off the step.</summary>
    public int? StrayRow { get; }

    public long MedianDistance { get; }

    /// <summary>Of two rows with the same time, one may be empty. Otherwise they must agree.</summary>
    public static List<int> InOrder(RawTable table, IEnumerable<int> some)
    {
        var rows = new List<int>();
        bool IsEmpty(int row) =>
            Array.TrueForAll(table.Columns, column => column is null || double.IsNaN(column.Values[row]));
        foreach (var row in some.Where(row => table.Seconds[row] != TimeColumn.None).OrderBy(row => table.Seconds[row]))
        {
            if (rows.Count == 0 || table.Seconds[rows[^1]] != table.Seconds[row])
            {
                rows.Add(row);
            }
            else if (IsEmpty(rows[^1]))
            {
                rows[^1] = row;
            }
            else if (
                !IsEmpty(row)
                && Array.Exists(table.Columns, column => column?.Values[row].Equals(column.Values[rows[^1]]) == false)
            )
            {
                throw table.Refusal(
                    row,
                    $"{table.TimeOf(row)} is also on line {table.LineOf(rows[^1])}, with other values. "
                        + (table.TellApart?.Invoke(rows[^1], row) ?? "Keep one.")
                );
            }
        }

        return rows;
    }

    public void RequireRegular()
    {
        if (StrayRow is { } stray)
        {
            throw table.Refusal(
                stray,
                $"{table.TimeOf(stray)} is off the file's step of {Step.TotalMinutes} minutes. "
                    + (
                        StepSeconds == 24 * Hour
                            ? "Days need one offset all year, as in --time-zone UTC+1."
                            : "Mend or remove the row."
                    )
            );
        }

        if (StepSeconds > 24 * Hour || IndexOf(Rows[^1]) >= MostSteps)
        {
            throw table.Refusal(
                Rows[^1],
                $"rows must be a second to a day apart and span at most {MostSteps} steps. Check the times."
            );
        }
    }

    /// <summary>The first row at or after a step.</summary>
    public int RowAt(int index) => Rows.FirstOrDefault(row => IndexOf(row) >= index, Rows[^1]);

    /// <summary>The first row from which rows last longer or shorter than before.</summary>
    public int? FirstChange(bool isSum)
    {
        var lengths = Lengths(distances, isSum);
        return Array.FindIndex(lengths, length => length != lengths[0]) is > 0 and var i ? Rows[i] : null;
    }

    /// <summary>For stamps that end their interval: the table's times, each moved to where its interval starts.</summary>
    public List<long> Starts(bool isSum)
    {
        var lengths = Lengths([.. Enumerable.Reverse(distances)], isSum);
        var starts = Enumerable.Repeat(TimeColumn.None, table.Seconds.Count).ToList();
        foreach (var (i, row) in Rows.Index())
        {
            starts[row] = table.Seconds[row] - lengths[^(i + 1)];
        }

        return starts;
    }

    /// <summary>For each row's time, when its energy ends.</summary>
    public Dictionary<long, long> Ends() =>
        Rows.Select(row => table.Seconds[row])
            .Zip(Lengths(distances, isSum: true))
            .ToDictionary(each => each.First, each => each.First + each.Second);

    /// <summary>Rows of a day each, in a file whose other rows are an hour or less.</summary>
    public IEnumerable<int> DayRows()
    {
        bool IsDay(int i) => distances.ElementAtOrDefault(i) is >= 23 * Hour and <= 25 * Hour;
        return Rows.Where(
            (_, i) => StepSeconds <= Hour && (IsDay(i) || i == distances.Length) && (IsDay(i - 1) || IsDay(i + 1))
        );
    }

    /// <summary>A value for each step, or NaN. A row in a stretch of longer steps fills all that it covers.</summary>
    /// <param name="isSum">The values are energies.</param>
    /// <param name="valueOf">Takes a row, and the hours that it lasts.</param>
    public double[] Spread(bool isSum, Func<int, double, double> valueOf)
    {
        var lengths = Lengths(distances, isSum);
        var values = new double[Steps];
        Array.Fill(values, double.NaN);
        foreach (var (i, row) in Rows.Index())
        {
            var steps = (int)Math.Min(lengths[i] / StepSeconds, values.Length - IndexOf(row));
            Array.Fill(values, valueOf(row, (double)lengths[i] / Hour), (int)IndexOf(row), steps);
        }

        return values;
    }

    public int Steps => (int)(IndexOf(Rows[^1]) + (Lengths(distances, isSum: false)[^1] / StepSeconds));

    private static IEnumerable<(int From, int Count, long Distance)> Runs(long[] distances)
    {
        for (var (from, to) = (0, 0); from < distances.Length; from = to)
        {
            while (to < distances.Length && distances[to] == distances[from])
            {
                to++;
            }

            yield return (from, to - from, distances[from]);
        }
    }

    private long IndexOf(int row) => (table.Seconds[row] - table.Seconds[Rows[0]]) / StepSeconds;

    /// <summary>
    /// The seconds that each row lasts. Two missing rows must not pass for a longer step where that would thin out
    /// an energy, and a row before a gap lasts as long as those before it.
    /// </summary>
    private long[] Lengths(long[] ahead, bool isSum)
    {
        var (lengths, usual) = (new long[ahead.Length + 1], StepSeconds);
        foreach (var (from, count, distance) in Runs(ahead))
        {
            var isAtEdge = from == 0 || from + count == ahead.Length;
            var isBrief = (count >= 2 && (!isSum || isAtEdge)) || (from == 0 && table.IsReply);
            var isStretch = (count >= Lasting && distance <= Hour) || (isBrief && distance is Hour or Hour / 2);
            usual =
                isStretch ? distance
                : isSum ? Math.Min(usual, distance)
                : StepSeconds;
            Array.Fill(lengths, Math.Max(usual, StepSeconds), from, count + 1);
        }

        return lengths;
    }
}
