namespace Hems.Forecast.Files.Tables;

/// <summary>Mends two ways to write an interval's end that would put its row elsewhere.</summary>
/// <param name="local">Each row's time on the writer's clock. It changes together with the clocks.</param>
internal sealed class IntervalEnds(List<ClockText> clocks, List<long> local)
{
    private const int Quarter = 900;
    private const int Hour = 3600;
    private const int Day = 86_400;

    /// <summary>An interval's last second or minute, as in 00:14:59 or 00:59, stands for its end.</summary>
    public void RoundUp()
    {
        foreach (var lack in new[] { 1, 60 })
        {
            if (local.TrueForAll(time => (time + lack) % Quarter == 0))
            {
                Move(Enumerable.Range(0, local.Count), lack);
            }
        }
    }

    /// <summary>00:00 is 24:00 where it always follows the evening of its own date.</summary>
    /// <param name="series">The rows of each register, in the file's order.</param>
    public void MoveMidnights(List<List<int>> series)
    {
        var midnights = new List<int>();
        foreach (var rows in series)
        {
            var times = rows.Where((row, i) => i == 0 || local[row] != local[rows[i - 1]])
                .Select(row => local[row])
                .ToList();
            long? After(int i, int other) => other >= 0 && other < times.Count ? times[other] - times[i] : null;
            bool EndsDay(int i, int side) =>
                After(i, i - side) is >= Day - Hour and < Day && After(i, i + side) is null or > Day;
            if (times.Index().Any(each => each.Item % Day == 0 && !EndsDay(each.Index, 1) && !EndsDay(each.Index, -1)))
            {
                return;
            }

            midnights.AddRange(rows.Where(row => local[row] % Day == 0 && clocks[row].SecondOfDay == 0));
        }

        Move(midnights, Day);
    }

    private void Move(IEnumerable<int> rows, int seconds)
    {
        foreach (var row in rows)
        {
            local[row] += seconds;
            clocks[row] = clocks[row] with { SecondOfDay = clocks[row].SecondOfDay + seconds };
        }
    }
}
