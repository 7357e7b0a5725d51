using Hems.Files;
using Hems.Model;
using nietras.SeparatedValues;

namespace Hems.Forecast.Files.Tables;

/// <summary>Reads the rows below a header. Words before the first row are units, and after the last a footer.</summary>
internal sealed class TableRows
{
    private readonly string path;
    private readonly Layout layout;
    private readonly Quantity[] quantities;
    private readonly Dictionary<int, NumberColumn> numbers;

    /// <summary>The columns in which a cell that is no number is a fault, and not just a gap.</summary>
    private readonly HashSet<int> strict;
    private readonly HashSet<string> names = [];
    private readonly Labels titles = new(Tables.Labels.OfTitles, "title");
    private InputException? notARow;

    /// <summary>What is wrong with the first line of numbers, which matters if no line is a row.</summary>
    private InputException? firstSkipped;
    private string title;

    /// <summary>The last line that held one text alone, if no row has come since.</summary>
    private string? nextTitle;
    private bool afterBlank;
    private string firstLine = "";

    /// <summary>The line of what may be the header of a table below this one.</summary>
    private int? nextHeader;

    private TableRows(string path, Layout layout, Quantity[] quantities, RowFilter filter)
    {
        (this.path, this.layout, this.quantities, Filter) = (path, layout, quantities, filter);
        title = layout.Title;
        numbers = layout
            .Sources.Append(layout.Count)
            .OfType<Source>()
            .SelectMany(source => source.Columns, (source, column) => (Column: column, source.UnitInCells))
            .DistinctBy(each => each.Column)
            .ToDictionary(each => each.Column, each => new NumberColumn(each.UnitInCells));
        strict =
        [
            .. layout.Sources.Where((_, i) => !quantities[i].IsExtra).SelectMany(source => source?.Columns ?? []),
        ];
        Warnings = [.. layout.Warnings];
        var others = Enumerable.Range(
            0,
            layout.IsTypical || layout.Entity is not null ? 0 : layout.Header.Headings.Count
        );
        Labels =
        [
            .. others
                .Except([.. numbers.Keys, .. layout.Time.Columns, .. layout.End?.Columns ?? []])
                .Select(column => new Labels(column, layout.Header.Headings[column].Text)),
        ];
    }

    public RowFilter Filter { get; }

    public List<ClockText> Clocks { get; } = [];

    public List<int> Lines { get; } = [];

    public List<Labels> Labels { get; }

    /// <summary>The rows whose own end says that they last a day.</summary>
    public HashSet<int> DayRows { get; } = [];

    /// <summary>For each row, where the layout has such a column.</summary>
    public List<string> Entities { get; } = [];

    public List<string> Warnings { get; }

    public static RawTable Read(string path, string text, Layout layout, Quantity[] quantities, ReadOptions options) =>
        new TableSeries(path, layout, quantities, options, Of(path, text, layout, quantities, options)).Table();

    /// <summary>A value of <c>--where</c> that is no cell's whole text may be its start.</summary>
    public static TableRows Of(string path, string text, Layout layout, Quantity[] quantities, ReadOptions options)
    {
        TableRows Scan(bool byPrefix)
        {
            var rows = new TableRows(path, layout, quantities, new(path, layout.Header, options, byPrefix));
            rows.Scan(text);
            return rows;
        }

        var rows = Scan(byPrefix: false);
        rows = rows.Filter.Unmatched(path, rows.Lines.Count) is null ? rows : Scan(byPrefix: true);
        if (rows.Filter.Unmatched(path, rows.Lines.Count) is { } unmatched)
        {
            throw unmatched;
        }

        if (rows is { Lines: [], firstSkipped: { } skipped })
        {
            throw skipped;
        }

        rows.Labels.AddRange(rows.titles.Texts.Count > 1 ? [rows.titles] : []);
        rows.SettleMarks(options);
        return rows;
    }

    public static ReadOnlySpan<char> Cell(SepReader.Row row, int column) =>
        column < row.ColCount ? row[column].Span.Trim() : [];

    /// <summary>For each row, the sum of the source's columns. Empty cells count only if all are empty.</summary>
    public List<double> Values(Source source)
    {
        var sums = Enumerable.Repeat(double.NaN, Clocks.Count).ToList();
        foreach (var values in source.Columns.Select(column => numbers[column].Values))
        {
            for (var row = 0; row < sums.Count; row++)
            {
                if (values[row] < source.Missing && values[row] >= source.Least)
                {
                    sums[row] = values[row] + (double.IsNaN(sums[row]) ? 0 : sums[row]);
                }
            }
        }

        return sums;
    }

    private void Scan(string text)
    {
        firstLine = text[..Header.EndOfLine(text, 0)].Trim();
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
                if (nextHeader is null)
                {
                    Take(row, line);
                }
                else if (Header.Cells(row.Span.ToString(), layout.Header.Separator).Exists(Sample.IsTime))
                {
                    Warnings.Add($"{path}:{nextHeader}: another table starts here, and was left out.");
                    return;
                }
            }
        }
        catch (NotSupportedException)
        {
            throw new InputException($"{path}:{line + 1}", "this row has no end. Is a closing quote missing?");
        }
    }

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

        afterBlank = false;
        if (!Filter.Keeps(row) || (layout.Sequence is { } sequence && Cell(row, sequence) is [.., >= '2' and <= '9']))
        {
            return;
        }

        if (clock.SecondOfDay == 0 && layout.End is { } end && Stamp(row, end) is { } until)
        {
            var lasts =
                until.SecondOfDay >= 86_340
                || (until.SecondOfDay == 0 && (until.Day, until.Month) != (clock.Day, clock.Month));
            DayRows.UnionWith(lasts ? [Clocks.Count] : []);
        }

        Clocks.Add(clock);
        Lines.Add(line);
        titles.Add(title);
        TakeNumbers(row, line);
        foreach (var labels in Labels)
        {
            labels.Add(Cell(row, labels.Column));
        }

        if (layout.Entity is { } entity)
        {
            var known = names.GetAlternateLookup<ReadOnlySpan<char>>();
            known.Add(Cell(row, entity));
            Entities.Add(known.TryGetValue(Cell(row, entity), out var name) ? name : "");
        }
    }

    private void TakeNumbers(SepReader.Row row, int line)
    {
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
    }

    private static ClockText? Stamp(SepReader.Row row, StampCells cells) =>
        cells.Read(Cell(row, cells.Columns[0]), Cell(row, cells.Columns[^1]));

    private ClockText? TimeOf(SepReader.Row row)
    {
        if (!layout.CountsHours)
        {
            return Stamp(row, layout.Time);
        }

        var time = layout.Time.Columns;
        var year = time.Length == 4 ? Typed.Number(Cell(row, time[0])) : 0;
        var month = Typed.Number(Cell(row, time[^3]));
        var day = Typed.Number(Cell(row, time[^2]));
        var hour = Typed.Number(Cell(row, time[^1]));
        return year is >= 0 and < 10_000 && month is >= 1 and <= 12 && day is >= 1 and <= 31 && hour is >= 1 and <= 24
            ? new ClockText((short)year, (byte)month, (byte)day, ((int)hour - 1) * 3600, null)
            : null;
    }

    private void Skip(SepReader.Row row, int line)
    {
        var time = layout.Time.Columns;
        var stamp = Cell(row, time[0]).ToString();
        var written = time.Length == 2 ? $"{stamp} {Cell(row, time[1])}".Trim() : stamp;
        InputException Error() =>
            new($"{path}:{line}", $"time is {Typed.Quote(written)}; write it as in 2024-01-31T23:00Z.");
        if (stamp is [>= '0' and <= '9', ..] && stamp.AsSpan().ContainsAny(":/-."))
        {
            throw Error();
        }

        if (row.Span.Trim($"{layout.Header.Separator} \t\"").IsEmpty || row.Span.StartsWith('#'))
        {
            afterBlank = true;
            return;
        }

        var cells = Header.Cells(row.Span.ToString(), layout.Header.Separator);
        bool Repeats(int column) =>
            layout
                .Header.Headings[column]
                .Text.Equals(cells.ElementAtOrDefault(column), StringComparison.OrdinalIgnoreCase);
        if (Clocks.Count == 0)
        {
            firstSkipped ??= Typed.Number(stamp) is null ? null : Error();
            return;
        }

        if (Repeats(time[0]) && numbers.Keys.All(Repeats))
        {
            if (nextTitle is not null)
            {
                title = nextTitle;
                (nextTitle, notARow) = (null, null);
            }

            return;
        }

        nextTitle = cells.FindAll(cell => cell != "") is [var only] ? only : null;
        var isHeader = cells.Count(cell => cell != "") > 1 && cells.TrueForAll(cell => Typed.Number(cell) is null);
        nextHeader =
            isHeader && (afterBlank || Repeats(time[0]) || row.Span.Trim().SequenceEqual(firstLine)) ? line : null;
        notARow ??= Error();
    }

    private void SettleMarks(ReadOptions options)
    {
        var elsewhere = NumberColumn.MarkOf([.. strict.Select(column => numbers[column])]);
        elsewhere ??= layout.Entity is null ? null : DecimalMark.Point;
        foreach (var (column, values) in numbers.Where(each => strict.Contains(each.Key)))
        {
            if (values.Settle(options.DecimalMark, elsewhere) is { } row)
            {
                throw new InputException(
                    $"{path}:{Lines[row]}",
                    $"in {Advice.Whole(layout.Header.Headings[column].Text)}, the mark could be a decimal or a "
                        + "thousands mark. Add --decimal point or --decimal comma."
                );
            }
        }
    }
}
