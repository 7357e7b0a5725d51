namespace Hems.Forecast.Files;

/// <summary>Puts values that come at any time, and hold until the next, on regular steps. Times are Unix seconds.</summary>
internal static class HeldValues
{
    public const long UsualStep = 900;

    /// <summary>The steps from that of a row to that of a later time.</summary>
    public static List<long> Steps(RawTable table, int firstRow, long last, long step)
    {
        var first = table.Seconds[firstRow] - (((table.Seconds[firstRow] % step) + step) % step);
        var count = ((last - first) / step) + 1;
        return count <= RowGrid.MostSteps
            ? [.. Enumerable.Range(0, (int)count).Select(i => first + (i * step))]
            : throw table.Refusal(firstRow, $"the rows span more than {RowGrid.MostSteps} steps. Check the times.");
    }

    /// <summary>The mean over the part of each step for which a value is known, or NaN.</summary>
    /// <param name="changes">In the order of time.</param>
    public static List<double> Means(
        List<(long Time, double Value)> changes,
        List<long> steps,
        long step,
        long longestHold
    )
    {
        var (sums, known) = (new double[steps.Count], new long[steps.Count]);
        foreach (var (i, (time, value)) in changes.Index().Where(change => !double.IsNaN(change.Item.Value)))
        {
            var next = i + 1 < changes.Count ? changes[i + 1].Time : long.MaxValue / 2;
            var end = Math.Min(steps[^1] + step, time + Math.Min(next - time, longestHold));
            for (var at = Math.Max(time, steps[0]); at < end;)
            {
                var index = (int)((at - steps[0]) / step);
                var span = Math.Min(end, steps[index] + step) - at;
                (sums[index], known[index], at) = (sums[index] + (value * span), known[index] + span, at + span);
            }
        }

        return [.. sums.Select((sum, i) => sum / known[i])];
    }
}
