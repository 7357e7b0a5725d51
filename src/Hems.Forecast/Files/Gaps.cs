using NodaTime;

namespace Hems.Forecast.Files;

/// <summary>Missing values, marked as NaN.</summary>
internal static class Gaps
{
    public static readonly Duration Longest = Duration.FromHours(3);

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
