using Hems.Files;
using Hems.Model;
using nietras.SeparatedValues;
using NodaTime;
using static System.FormattableString;

namespace Hems.Forecast.Files;

/// <param name="Values">In the order of the quantities that were asked for; NaN where there is none.</param>
internal readonly record struct CsvRow(Instant Time, int Line, double[] Values);

/// <summary>Finds the header of a table, whatever stands above it, and reads the rows below.</summary>
internal static class CsvRows
{
    private const int MostMegabytes = 64;
    private const int MostTitleLines = 50;

    private static readonly string[] NoValue = ["", "-", "NA", "N/A", "NAN", "NULL", "#N/A", "NONE"];

    /// <param name="quantities">The first one is required.</param>
    public static List<CsvRow> Read(string path, Quantity[] quantities)
    {
        var text = TextFile.Read(path, MostMegabytes);
        var (offset, headerLine, separator, names) = Header(path, text, quantities[0].Name);
        if (
            names
                .Where(name => name == "time" || quantities.Any(q => q.Name == name))
                .CountBy(name => name)
                .FirstOrDefault(count => count.Value > 1)
                .Key is
            { } twice
        )
        {
            throw new InputException($"{path}:{headerLine}", $"two columns are named {twice}. Keep one.");
        }

        var (timeColumn, columns) = (names.IndexOf("time"), quantities.Select(q => names.IndexOf(q.Name)).ToArray());
        var rows = new List<CsvRow>();
        InputException? notARow = null;
        using var reader = Sep.New(separator)
            .Reader(options => options with { HasHeader = false, DisableColCountCheck = true, Unescape = true })
            .FromText(text[offset..]);
        foreach (var row in reader)
        {
            var line = headerLine + (row.RowIndex == 0 ? 1 : row.LineNumberFrom);
            var stamp = timeColumn < row.ColCount ? row[timeColumn].Span.Trim() : [];
            if (Stamps.Parse(stamp) is not { } time)
            {
                // Words before the first row are units, and after the last a footer.
                var error = new InputException(
                    $"{path}:{line}",
                    $"time is {Typed.Quote(stamp.ToString())}; write it as in 2024-01-31T23:00Z."
                );
                if (stamp.Length > 0 && char.IsAsciiDigit(stamp[0]) && stamp.ContainsAny(":/-."))
                {
                    throw error;
                }

                var blank = row.Span.Trim($"{separator} \t\"").IsEmpty || row.Span.StartsWith('#');
                var repeatedHeader = stamp.Equals("time", StringComparison.OrdinalIgnoreCase);
                notARow ??= blank || repeatedHeader || rows.Count == 0 ? null : error;
                continue;
            }

            if (notARow is not null || (row.ColCount > names.Count && !row[row.ColCount - 1].Span.IsWhiteSpace()))
            {
                throw notARow
                    ?? new InputException(
                        $"{path}:{line}",
                        "this row has more cells than the header. Are there decimal commas without quotes?"
                    );
            }

            var values = new double[columns.Length];
            for (var i = 0; i < columns.Length; i++)
            {
                var cell = columns[i] >= 0 && columns[i] < row.ColCount ? row[columns[i]].Span : [];
                values[i] = Value(cell, quantities[i], path, line);
            }

            rows.Add(new CsvRow(time, line, values));
        }

        return rows;
    }

    private static (int Offset, int Line, char Separator, List<string> Names) Header(
        string path,
        string text,
        string required
    )
    {
        for (int offset = 0, line = 1; offset < text.Length && line <= MostTitleLines; line++)
        {
            var end = text.IndexOf('\n', offset) is >= 0 and var index ? index + 1 : text.Length;
            foreach (var separator in ",;\t|")
            {
                var names = text[offset..Math.Min(end, offset + 10_000)]
                    .Split(separator)
                    .Select(name => name.Trim().Trim('"').Trim().ToLowerInvariant().Replace(' ', '_').Replace('-', '_'))
                    .ToList();
                if (names.Contains("time") && names.Contains(required))
                {
                    return (end, line, separator, names);
                }
            }

            offset = end;
        }

        throw new InputException(
            $"{path}:1",
            $"no header names the columns time and {required}. Add it, or check the file."
        );
    }

    private static double Value(ReadOnlySpan<char> cell, Quantity quantity, string path, int line)
    {
        if (cell.IsEmpty)
        {
            return double.NaN;
        }

        if ((Typed.Number(cell) ?? Typed.Number(WithoutThousandsMarks(cell.ToString()))) is not { } value)
        {
            return NoValue.Contains(cell.Trim().ToString().ToUpperInvariant())
                ? double.NaN
                : throw new InputException(
                    $"{path}:{line}",
                    $"{quantity.Name} is {Typed.Quote(cell.ToString())}; expected a number, without a unit."
                );
        }

        return quantity.Allows(value)
            ? value
            : throw new InputException(
                $"{path}:{line}",
                Invariant($"{quantity.Name} is {value}; expected {quantity.Least} to {quantity.Most}. {quantity.Hint}")
            );
    }

    /// <summary>With both marks in one number, as in 1.234,5, the first groups the thousands.</summary>
    private static string WithoutThousandsMarks(string cell)
    {
        var (point, comma) = (cell.IndexOf('.', StringComparison.Ordinal), cell.IndexOf(',', StringComparison.Ordinal));
        return Math.Abs(point - comma) == 4 && Math.Min(point, comma) > 0
            ? cell.Remove(Math.Min(point, comma), 1)
            : cell;
    }
}
