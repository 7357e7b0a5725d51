using NodaTime;

namespace Hems.Forecast.Files;

/// <summary>Missing values, marked as NaN.</summary>
internal static class Gaps
{
    public static readonly Duration Longest = Duration.FromHours(3);

    /// <summary>Fills the gaps that are too long for <see cref="Fill"/> with the same time of other days.</summary>
    /// <returns>How many values it has filled.</returns>
    public static int FillFromOtherDays(double[] values, Duration step)
    {
        var (day, filled) = (Math.Max(1, (int)(Duration.FromDays(1) / step)), 0);
        for (var from = Array.FindIndex(values, double.IsNaN); from >= 0;)
        {
            var to = Array.FindIndex(values, from, double.IsFinite) is >= 0 and var next ? next : values.Length;
            for (var i = from; i < to && step * (to - from) > Longest; i++, filled++)
            {
                // A week before keeps the weekday. At the file's start only later days are there.
                int[] others = [i - (7 * day), i - day, i + (((to - i) / day) + 1) * day, i - 1, to];
                values[i] = others.Where(other => other >= 0 && other < values.Length)
                    .Select(other => values[other]).FirstOrDefault(double.IsFinite, double.NaN);
            }

            from = Array.FindIndex(values, to, double.IsNaN);
        }

        return filled;
    }

    /// <summary>Fills short gaps with a straight line, or at either end with the nearest value.</summary>
    /// <returns>The index at which the first gap starts that is too long for that, if any.</returns>
    public static int? Fill(Span<double> values, Duration step)
    {
        for (var from = 0; from < values.Length; from++)
        {
            var to = from;
            while (to < values.Length && double.IsNaN(values[to]))
            {
                to++;
            }

            if (to == from)
            {
                continue;
            }

            if (step * (to - from) > Longest || to - from == values.Length)
            {
                return from;
            }

            var before = values[from > 0 ? from - 1 : to];
            var after = to < values.Length ? values[to] : before;
            for (var i = from; i < to; i++)
            {
                values[i] = double.Lerp(before, after, (i - from + 1.0) / (to - from + 1));
            }
        }

        return null;
    }
}
