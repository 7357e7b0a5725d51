using Hems.Forecast.Files.Tables;
using NodaTime;

namespace Hems.Forecast.Files;

/// <summary>A table's rows in the order of time, each once, and the regular step on which they lie.</summary>
internal sealed class RowGrid
{
    public const int MostSteps = 2_000_000;
    private const long Hour = 3600;

    private readonly RawTable table;

    public RowGrid(RawTable table)
    {
        this.table = table;
        Rows = InOrder();
        var counts = Enumerable.Range(0, Rows.Count - 1).CountBy(Distance).ToList();
        var commonest = counts.OrderByDescending(count => count.Value).ThenBy(count => count.Key).First().Key;

        // Markets went from hours to quarter hours, and a file may hold both.
        StepSeconds = counts
            .Where(count =>
                count.Key == commonest || (count is { Value: >= 3, Key: >= 300 } && commonest % count.Key == 0)
            )
            .Min(count => count.Key);
        StrayRow = Rows.Select(row => (int?)row)
            .FirstOrDefault(row => (table.Seconds[row!.Value] - table.Seconds[Rows[0]]) % StepSeconds != 0);
    }

    public List<int> Rows { get; }

    public long StepSeconds { get; }

    public Duration Step => Duration.FromSeconds(StepSeconds);

    /// <summary>The first row that is off the step.</summary>
    public int? StrayRow { get; }

    public long MedianDistance =>
        Enumerable.Range(0, Rows.Count - 1).Select(Distance).Order().ElementAt((Rows.Count - 1) / 2);

    public void RequireRegular()
    {
        if (StrayRow is { } stray)
        {
            throw table.Refusal(
                stray,
                $"{table.TimeOf(stray)} is off the file's step of {Step.TotalMinutes} minutes. Use one step throughout."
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

    /// <summary>A value for each step, or NaN. A row in a stretch of longer steps fills all that it covers.</summary>
    /// <param name="valueOf">Takes a row, and the hours that it lasts.</param>
    public double[] Spread(Func<int, double, double> valueOf)
    {
        var values = new double[IndexOf(Rows[^1]) + Length(Rows.Count - 1)];
        Array.Fill(values, double.NaN);
        for (var i = 0; i < Rows.Count; i++)
        {
            Array.Fill(
                values,
                valueOf(Rows[i], (double)Length(i) * StepSeconds / Hour),
                (int)IndexOf(Rows[i]),
                Length(i)
            );
        }

        return values;
    }

    private long IndexOf(int row) => (table.Seconds[row] - table.Seconds[Rows[0]]) / StepSeconds;

    private long Distance(int i) =>
        i >= 0 && i + 1 < Rows.Count ? table.Seconds[Rows[i + 1]] - table.Seconds[Rows[i]] : 0;

    private int Length(int i)
    {
        var distance = Distance(i + 1 < Rows.Count ? i : i - 1);
        var isStretch =
            i + 1 == Rows.Count
                ? distance == Distance(i - 2)
                : distance == Distance(i - 1) || distance == Distance(i + 1) || (i == 0 && table.IsReply);
        return distance is Hour or Hour / 2 && isStretch ? (int)(distance / StepSeconds) : 1;
    }

    private List<int> InOrder()
    {
        var rows = new List<int>(table.Seconds.Count);
        foreach (
            var row in Enumerable
                .Range(0, table.Seconds.Count)
                .Where(row => table.Seconds[row] != TimeColumn.None)
                .OrderBy(row => table.Seconds[row])
        )
        {
            if (rows.Count == 0 || table.Seconds[rows[^1]] != table.Seconds[row])
            {
                rows.Add(row);
            }
            else if (
                Array.Exists(table.Columns, column => column?.Values[row].Equals(column.Values[rows[^1]]) == false)
            )
            {
                throw table.Refusal(
                    row,
                    $"{table.TimeOf(row)} is also on line {table.LineOf(rows[^1])}, with other values. Keep one, or "
                        + "add --time-zone if this is clock time."
                );
            }
        }

        return rows.Count >= 2
            ? rows
            : throw new Model.InputException(
                $"{table.Path}:{table.Lines?.FirstOrDefault(table.HeaderLine + 1) ?? 1}",
                "there are fewer than two rows of data. Add rows below the header."
            );
    }
}
