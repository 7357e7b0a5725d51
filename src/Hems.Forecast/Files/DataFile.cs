using Hems.Model;
using Hems.Model.Series;
using NodaTime;

namespace Hems.Forecast.Files;

/// <summary>A canonical CSV file as regular series.</summary>
public sealed record DataFile<T>(T Content, Coverage Coverage, IReadOnlyList<string> Warnings);

public static class DataFile
{
    private const int MostSteps = 5_000_000;

    public static DataFile<Weather> Weather(string path) =>
        Read(
            path,
            [Quantity.Temperature, Quantity.Ghi, Quantity.Dhi, Quantity.Wind, Quantity.Cloud],
            series => new Weather(series[0]!)
            {
                GhiWM2 = series[1],
                DhiWM2 = series[2],
                WindMS = series[3],
                CloudPct = series[4],
            }
        );

    public static DataFile<SpotPrices> Prices(string path) =>
        Read(path, [Quantity.Price], series => new SpotPrices(series[0]!));

    /// <summary>Without a hot-water column, the site's built-in profile stands in.</summary>
    public static DataFile<Usage> Household(string path) =>
        Read(path, [Quantity.Load, Quantity.HotWater], series => new Usage(series[0]!, series[1]));

    private static DataFile<T> Read<T>(string path, Quantity[] quantities, Func<TimeSeries?[], T> assemble)
    {
        var rows = InOrder(path, CsvRows.Read(path, quantities));
        var step = StepOf(path, rows);
        var (start, count) = (rows[0].Time, (int)((rows[^1].Time - rows[0].Time) / step) + 1);
        var warnings = new List<string>();
        var series = new TimeSeries?[quantities.Length];
        for (var i = 0; i < quantities.Length; i++)
        {
            var values = new double[count];
            Array.Fill(values, double.NaN);
            foreach (var row in rows)
            {
                values[(int)Math.Round((row.Time - start) / step)] = row.Values[i];
            }

            var missing = values.Count(double.IsNaN);
            if (missing == count && i > 0)
            {
                continue;
            }

            if (Gaps.Fill(values, step) is { } gap)
            {
                throw new InputException(
                    $"{path}:{rows.First(row => row.Time >= start + (step * gap)).Line}",
                    $"{quantities[i].Name} is missing from {start + (step * gap)} on, for too long to be filled in "
                        + $"({Gaps.Longest.TotalHours} hours at most). Add the values, or cut the file there."
                );
            }

            if (missing > 0)
            {
                warnings.Add($"{path}: {missing} missing values of {quantities[i].Name} were interpolated.");
            }

            series[i] = new TimeSeries(start, step, values);
        }

        return new(assemble(series), new Coverage(path, start, series[0]!.End, rows[0].Line, rows[^1].Line), warnings);
    }

    private static List<CsvRow> InOrder(string path, List<CsvRow> rows)
    {
        var ordered = new List<CsvRow>(rows.Count);
        foreach (var row in rows.OrderBy(row => row.Time))
        {
            if (ordered.Count == 0 || ordered[^1].Time != row.Time)
            {
                ordered.Add(row);
            }
            else if (!ordered[^1].Values.SequenceEqual(row.Values))
            {
                throw new InputException(
                    $"{path}:{row.Line}",
                    $"{row.Time} is also on line {ordered[^1].Line}, with other values. Keep one; give clock times their offset."
                );
            }
        }

        return ordered.Count >= 2
            ? ordered
            : throw new InputException(
                $"{path}:2",
                "there are fewer than two rows of data. Add rows below the header."
            );
    }

    /// <summary>The commonest distance between rows. Every other must be a multiple of it.</summary>
    private static Duration StepOf(string path, List<CsvRow> rows)
    {
        var step = rows.Zip(rows.Skip(1), (a, b) => b.Time - a.Time)
            .CountBy(distance => distance)
            .OrderByDescending(count => count.Value)
            .ThenBy(count => count.Key)
            .First()
            .Key;
        if (
            step < Duration.FromSeconds(1)
            || step > Duration.FromDays(1)
            || (rows[^1].Time - rows[0].Time) / step > MostSteps
        )
        {
            throw new InputException(
                $"{path}:{rows[^1].Line}",
                $"rows must be a second to a day apart and span at most {MostSteps} steps. Check the times."
            );
        }

        var stray = rows.FindIndex(row => (row.Time - rows[0].Time).BclCompatibleTicks % step.BclCompatibleTicks != 0);
        return stray < 0
            ? step
            : throw new InputException(
                $"{path}:{rows[stray].Line}",
                $"{rows[stray].Time} is off the file's step of {step.TotalMinutes} minutes. Use one step throughout."
            );
    }
}
