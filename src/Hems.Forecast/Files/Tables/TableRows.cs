using Hems.Files;
using Hems.Model;
using nietras.SeparatedValues;

namespace Hems.Forecast.Files.Tables;

/// <summary>Reads the rows below a header. Words before the first row are units, and after the last a footer.</summary>
internal sealed class TableRows(string path, Layout layout, Quantity[] quantities)
{
    private readonly List<ClockText> clocks = [];
    private readonly List<int> lines = [];
    private readonly Dictionary<int, NumberColumn> numbers = layout
        .Sources.SelectMany(source => source?.Columns ?? [])
        .Distinct()
        .ToDictionary(column => column, _ => new NumberColumn());

    /// <summary>The columns in which a cell that is no number is a fault, and not just a gap.</summary>
    private readonly HashSet<int> strict =
    [
        .. layout.Sources.Where((_, i) => !quantities[i].IsExtra).SelectMany(source => source?.Columns ?? []),
    ];
    private readonly HashSet<string> names = [];
    private InputException? notARow;

    /// <summary>For each row, where the layout has such a column.</summary>
    public List<string> Entities { get; } = [];

    public RawTable Read(string text, ReadOptions options)
    {
        using var body = new StringReader(text);
        body.ReadBlock(new char[layout.Header.End]);
        using var reader = Sep.New(layout.Header.Separator)
            .Reader(settings =>
                settings with
                {
                    HasHeader = false,
                    DisableColCountCheck = true,
                    Unescape = true,
                    Trim = SepTrim.Outer,
                }
            )
            .From(body);
        var line = layout.Header.Line;
        try
        {
            foreach (var row in reader)
            {
                line = layout.Header.Line + (row.RowIndex == 0 ? 1 : row.LineNumberFrom);
                Take(row, line);
            }
        }
        catch (NotSupportedException)
        {
            throw new InputException($"{path}:{line + 1}", "this row has no end. Is a closing quote missing?");
        }

        return Table(options);
    }

    private static ReadOnlySpan<char> Cell(SepReader.Row row, int column) =>
        column < row.ColCount ? row[column].Span.Trim() : [];

    private void Take(SepReader.Row row, int line)
    {
        if (row.Span.Count('"') % 2 == 1 && row.Span.TrimEnd().Contains('\n'))
        {
            throw new InputException($"{path}:{line}", "a quote opens here and never closes. Close or remove it.");
        }

        if (TimeOf(row) is not { } clock)
        {
            Skip(row, line);
            return;
        }

        if (notARow is not null)
        {
            throw notARow;
        }

        if (row.ColCount > layout.Header.Headings.Count && !Cell(row, row.ColCount - 1).IsEmpty)
        {
            throw new InputException(
                $"{path}:{line}",
                "this row has more cells than the header. Are there decimal commas without quotes?"
            );
        }

        if (layout.Sequence is { } sequence && Cell(row, sequence) is [.., >= '2' and <= '9'])
        {
            return;
        }

        clocks.Add(clock);
        lines.Add(line);
        foreach (var (column, values) in numbers)
        {
            if (!strict.Contains(column))
            {
                values.Add(Cell(row, column).TrimEnd('%'));
            }
            else if (!values.Add(Cell(row, column)) && layout.Entity is null)
            {
                var name = quantities[
                    Array.FindIndex(layout.Sources, source => source?.Columns.Contains(column) == true)
                ].Name;
                throw new InputException(
                    $"{path}:{line}",
                    $"{name} is {Typed.Quote(Cell(row, column).ToString())}; expected a number, without a unit."
                );
            }
        }

        if (layout.Entity is { } entity)
        {
            var known = names.GetAlternateLookup<ReadOnlySpan<char>>();
            known.Add(Cell(row, entity));
            Entities.Add(known.TryGetValue(Cell(row, entity), out var name) ? name : "");
        }
    }

    private ClockText? TimeOf(SepReader.Row row)
    {
        var time = layout.Time;
        if (!layout.CountsHours)
        {
            var last = Cell(row, time[^1]);
            return time.Length == 1 ? ClockText.Parse(last)
                : last.Length > 9 && ClockText.Parse(last) is { } whole ? whole
                : ClockText.Parse($"{Cell(row, time[0])} {last}");
        }

        var year = time.Length == 4 ? Typed.Number(Cell(row, time[0])) : 0;
        return
            (
                year,
                Typed.Number(Cell(row, time[^3])),
                Typed.Number(Cell(row, time[^2])),
                Typed.Number(Cell(row, time[^1]))
            )
                is (
            { } y
                        and >= 0
                        and < 10_000,
            { } month
                        and >= 1
                        and <= 12,
            { } day
                        and >= 1
                        and <= 31,
            { } hour
                        and >= 1
                        and <= 24
                )
            ? new ClockText((short)y, (byte)month, (byte)day, ((int)hour - 1) * 3600, null)
            : null;
    }

    private void Skip(SepReader.Row row, int line)
    {
        var stamp = Cell(row, layout.Time[0]);
        InputException Error(string text) =>
            new($"{path}:{line}", $"time is {Typed.Quote(text)}; write it as in 2024-01-31T23:00Z.");
        if (stamp is [>= '0' and <= '9', ..] && stamp.ContainsAny(":/-."))
        {
            throw Error(stamp.ToString());
        }

        var blank = row.Span.Trim($"{layout.Header.Separator} \t\"").IsEmpty || row.Span.StartsWith('#');
        var repeatedHeader = stamp.Equals(
            layout.Header.Headings[layout.Time[0]].Text,
            StringComparison.OrdinalIgnoreCase
        );
        notARow ??= blank || repeatedHeader || clocks.Count == 0 ? null : Error(stamp.ToString());
    }

    private RawTable Table(ReadOptions options)
    {
        var elsewhere = NumberColumn.MarkOf([.. strict.Select(column => numbers[column])]);
        foreach (var (column, values) in numbers.Where(each => strict.Contains(each.Key)))
        {
            if (
                values.Settle(options.DecimalMark, elsewhere ?? (layout.Entity is null ? null : DecimalMark.Point)) is
                { } row
            )
            {
                throw new InputException(
                    $"{path}:{lines[row]}",
                    $"in {Typed.Quote(layout.Header.Headings[column].Text)}, the mark could be a decimal or a "
                        + "thousands mark. Add --decimal point or --decimal comma."
                );
            }
        }

        var columns = layout.Sources.Select(source => source is null ? null : Column(source)).ToArray();
        List<string> warnings = [.. layout.Warnings];
        var seconds = new TimeColumn(path, clocks, lines, warnings).Resolve(layout, options, row =>
            double.IsNaN(columns[0]!.Values[row])
        );
        return new RawTable(path, layout.Format, seconds, columns)
        {
            Lines = lines,
            HeaderLine = layout.Header.Line,
            Warnings = warnings,
            IsTypical = layout.IsTypical,
            Longitude = layout.Longitude,
        };
    }

    private RawColumn Column(Source source)
    {
        var sums = Enumerable.Repeat(double.NaN, clocks.Count).ToList();
        foreach (var values in source.Columns.Select(column => numbers[column].Values))
        {
            for (var row = 0; row < sums.Count; row++)
            {
                sums[row] =
                    values[row] < source.Missing ? values[row] + (double.IsNaN(sums[row]) ? 0 : sums[row]) : sums[row];
            }
        }

        return new RawColumn(
            string.Join(" + ", source.Columns.Select(column => layout.Header.Headings[column].Text)),
            sums
        )
        {
            Unit = source.Unit,
            UnitIsInName = source.UnitIsInName,
            Centre = source.Centre,
        };
    }
}
