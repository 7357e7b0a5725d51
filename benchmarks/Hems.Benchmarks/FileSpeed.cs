using System.Diagnostics;
using System.Globalization;
using Hems.Forecast.Files;
using Hems.Testing;

namespace Hems.Benchmarks;

/// <summary>Years of quarter hours of weather, beside splitting and parsing the same lines with no checks.</summary>
internal static class FileSpeed
{
    public static bool Run(int years)
    {
        using var folder = new TempFolder();
        foreach (var rows in new[] { years * 35_064, years * 3506 })
        {
            var lines = Enumerable
                .Range(0, rows)
                .Select(i => $"{Day.At(i / 4.0)},{9 * Math.Sin(i):0.00},{i % 700}.5,{i % 300},3.2,50\n");
            var path = folder.Write(
                "weather.csv",
                $"time,temp_c,ghi_w_m2,dhi_w_m2,wind_m_s,cloud_pct\n{string.Concat(lines)}"
            );
            Measure($"{rows} rows, hems", () => DataFile.Weather(path));
            Measure($"{rows} rows, the framework's parsers", () =>
                File.ReadLines(path)
                    .Skip(1)
                    .Select(line => line.Split(','))
                    .Select(cells =>
                        (
                            DateTimeOffset.Parse(cells[0], CultureInfo.InvariantCulture),
                            Array.ConvertAll(cells[1..], double.Parse)
                        )
                    )
                    .ToList()
            );
        }

        return true;
    }

    private static void Measure(string name, Func<object> read)
    {
        var (bytes, watch) = (GC.GetTotalAllocatedBytes(), Stopwatch.StartNew());
        read();
        Console.WriteLine(
            $"{name}: {watch.Elapsed.TotalSeconds:0.00} s, {(GC.GetTotalAllocatedBytes() - bytes) / 1e6:0} MB allocated"
        );
    }
}
