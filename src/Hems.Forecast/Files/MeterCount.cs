using Hems.Forecast.Files.Tables;

namespace Hems.Forecast.Files;

/// <summary>
/// A column that holds a meter's rising count, and not the energy of each step. Times are Unix seconds.
/// </summary>
internal sealed class MeterCount
{
    private const double Hour = 3600;

    /// <summary>Hardly a home takes this much on average, so values that say so and keep rising are a count.</summary>
    private const double UnlikelyKw = 10;

    private readonly List<long> times = [];
    private readonly List<double> totals = [];

    private MeterCount() { }

    public long LastTime => times[^1];

    /// <param name="unit">Null where none is stated.</param>
    /// <param name="besideCount">The file's first quantity is a count, so this one may be one that stands still.</param>
    /// <returns>Null for a column that is no count.</returns>
    public static MeterCount? Of(
        RawTable table,
        RowGrid grid,
        int column,
        Quantity quantity,
        Unit? unit,
        bool besideCount
    )
    {
        if (unit is { IsSum: false } || (unit is null && quantity.Units != Unit.Powers))
        {
            return null;
        }

        var (header, values) = table.Columns[column]!;
        var rows = grid.Rows.FindAll(row => double.IsFinite(values[row]));
        var changes = rows.Zip(rows.Skip(1), (row, next) => values[next] - values[row]).ToList();
        if (changes.Count == 0)
        {
            return null;
        }

        var (rises, falls) = (changes.Count(change => change > 0), changes.Count(change => change < 0));
        var isLong = rows.Count >= 24;
        var asStepsKw = (unit ?? Unit.Kwh).Convert(rows.Average(row => values[row]), grid.MedianDistance / Hour);
        var isTooMuch =
            (rises > 0 || quantity == Quantity.Export)
            && (isLong || unit is not null)
            && asStepsKw > (isLong && rises >= 3 ? UnlikelyKw : 300);
        var onlyRises = isLong && rises >= 3 && falls <= rows.Count / 500 && values[rows[^1]] > values[rows[0]];
        var isCount =
            (onlyRises && unit is not null)
            || (falls * 10 <= rises && (isTooMuch || besideCount || MeterWords.NamesCount(header)));
        if (!isCount)
        {
            return null;
        }

        table.Warn($"{quantity.Name} only rises, and was read as a meter's count.");
        var count = new MeterCount();
        var usualRise = changes.Where(change => change > 0).Order().ElementAtOrDefault(rises / 2);
        count.AddUp(table, WithoutGlitches(table, rows, values, usualRise, quantity), values, quantity);
        if (table.TellsEnds && StampCells.SideOf(Heading.WordsOf(header)) != StampSide.Start)
        {
            count.Delay(grid.Ends());
        }

        return count;
    }

    /// <summary>How much it rises in each step, taken as even between two readings. NaN outside of them.</summary>
    /// <param name="longest">NaN also between readings that are further apart.</param>
    public double[] Rises(long start, long step, int steps, long longest)
    {
        var (sums, known) = (new double[steps], new long[steps]);
        for (var i = 1; i < times.Count; i++)
        {
            var (length, end) = (times[i] - times[i - 1], Math.Min(times[i], start + (step * steps)));
            for (var at = Math.Max(start, times[i - 1]); at < end && length <= longest;)
            {
                var index = (int)((at - start) / step);
                var span = Math.Min(end, start + (step * (index + 1))) - at;
                sums[index] += (totals[i] - totals[i - 1]) * span / length;
                known[index] += span;
                at += span;
            }
        }

        return [.. sums.Select((sum, i) => sum * step / known[i])];
    }

    /// <summary>The start of the first stretch without a reading that is longer than this.</summary>
    public long? FirstHole(long longest) =>
        Enumerable
            .Range(1, times.Count - 1)
            .Where(i => times[i] - times[i - 1] > longest)
            .Select(i => (long?)times[i - 1])
            .FirstOrDefault();

    /// <summary>Leaves out readings that dip or jump and come back, and the zeros of a logger that had none.</summary>
    private static List<int> WithoutGlitches(
        RawTable table,
        List<int> rows,
        List<double> values,
        double usualRise,
        Quantity quantity
    )
    {
        var (kept, dropped) = (new List<int>(), new List<int>());
        for (var i = 0; i < rows.Count; i++)
        {
            var (value, last) = (values[rows[i]], kept.Count > 0 ? values[kept[^1]] : 0);
            var back = i;
            if (value == 0 && (i == 0 || last > 0) && rows.FindIndex(i, row => values[row] != 0) is > 0 and var next)
            {
                back = values[rows[next]] >= (i == 0 ? 1000 * usualRise : last) ? next : i;
            }
            else if (value < last && kept.Count > 0)
            {
                // A count that is only a little low may take a day to catch up. One that starts anew must not pass for
                // that.
                var longest = value > 0.99 * last ? 96 : 12;
                var ahead = rows.FindIndex(i, Math.Min(longest, rows.Count - i), row => values[row] >= last);
                if (kept.Count > 1 && value >= values[kept[^2]] && ahead != i + 1)
                {
                    dropped.Add(kept[^1]);
                    kept.RemoveAt(kept.Count - 1);
                }
                else
                {
                    back = Math.Max(i, ahead);
                }
            }

            dropped.AddRange(rows[i..back]);
            i = back;
            kept.Add(rows[i]);
        }

        if (dropped.Count > 0)
        {
            table.Warn(
                dropped[0],
                $"the count of {quantity.Name} falls or jumps here, and comes back. Such readings were left out: "
                    + $"{dropped.Count}."
            );
        }

        return kept;
    }

    /// <summary>Moves each reading to the end of its row.</summary>
    private void Delay(Dictionary<long, long> ends)
    {
        for (var i = 0; i < times.Count; i++)
        {
            times[i] = ends[times[i]];
        }
    }

    /// <summary>Where the count starts anew, as with a new meter, the power before goes on.</summary>
    private void AddUp(RawTable table, List<int> rows, List<double> values, Quantity quantity)
    {
        var (perSecond, resets) = (0.0, new List<int>());
        times.Add(table.Seconds[rows[0]]);
        totals.Add(0);
        foreach (var (before, row) in rows.Zip(rows.Skip(1)))
        {
            var seconds = table.Seconds[row] - table.Seconds[before];
            if (values[row] < values[before])
            {
                resets.Add(row);
            }
            else
            {
                perSecond = (values[row] - values[before]) / seconds;
            }

            times.Add(table.Seconds[row]);
            totals.Add(totals[^1] + (perSecond * seconds));
        }

        if (resets.Count > 0)
        {
            table.Warn(
                resets[0],
                $"the count of {quantity.Name} falls here and starts anew. Such steps got the power before them: "
                    + $"{resets.Count}."
            );
        }
    }
}
