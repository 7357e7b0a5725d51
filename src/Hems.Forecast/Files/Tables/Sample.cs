using Hems.Files;

namespace Hems.Forecast.Files.Tables;

/// <summary>The first rows below a header, which show what its columns hold.</summary>
internal sealed class Sample
{
    private const int UsualRows = 200;

    /// <summary>A preamble may have a few lines with dates, but hardly this many in a row.</summary>
    private const int TellingRows = 8;

    public Sample(string text, Header header, int mostRows = UsualRows, int mostSkipped = Header.MostLines)
    {
        Header = header;
        var skipped = 0;
        for (var (start, line) = (header.End, header.Line + 1); start < text.Length && Rows.Count < mostRows; line++)
        {
            var end = Header.EndOfLine(text, start);
            var cells = Header.Cells(text[start..end], header.Separator);
            start = end;
            if (cells.Count > 1 && cells.Exists(IsTime))
            {
                FirstLine = Rows.Count == 0 ? line : FirstLine;
                Rows.Add(cells);
            }
            else if (line > header.Line + (10 * UsualRows))
            {
                return;
            }
            else if (cells.Exists(cell => cell != "") && !cells[0].StartsWith('#'))
            {
                if (Rows.Count > 0 || ++skipped > mostSkipped)
                {
                    return;
                }
            }
        }
    }

    public Header Header { get; }

    /// <summary>Each holds a time somewhere.</summary>
    public List<List<string>> Rows { get; } = [];

    private int FirstLine { get; }

    /// <summary>
    /// The line that stands above the rows of data, whatever it says. Without one, columns go by number.
    /// </summary>
    /// <returns>Null where no rows with a time are found.</returns>
    public static Header? LikeliestHeader(string text)
    {
        static bool IsRow(Header line) => line.Headings.Any(heading => IsTime(heading.Text));
        static int Named(Header line) => line.Headings.Count(heading => heading.Text != "" && !heading.IsUnit);
        static Header Above(Header row) =>
            new(row.Line - 1, row.Start, row.Start, row.Separator, [.. row.Headings.Select(_ => new Heading(""))]);
        return Header
            .Candidates(text)
            .Select(line => new Sample(text, IsRow(line) ? Above(line) : line, TellingRows, mostSkipped: 3))
            .Where(sample => sample.Rows.Count > 0)
            .OrderByDescending(sample => sample.Rows.Count)
            .ThenBy(sample => sample.FirstLine)
            .ThenByDescending(sample => TimeChoice.HasTimeWord(sample.Header))
            .ThenByDescending(sample => Named(sample.Header))
            .ThenByDescending(sample => sample.Header.Line)
            .FirstOrDefault()
            ?.Header;
    }

    public static bool IsTime(string cell) =>
        ClockText.Parse(cell) is { } clock && (clock.LocalSeconds ?? clock.Swapped.LocalSeconds) is not null;

    /// <summary>Without the empty ones.</summary>
    public List<string> Cells(int column) =>
        [.. Rows.Select(row => row.ElementAtOrDefault(column) ?? "").Where(cell => cell != "")];

    /// <summary>Whether it holds nothing but numbers and words for none.</summary>
    public bool IsNumeric(int column) =>
        new NumberColumn(UnitInCells(column)) is var numbers && Cells(column).TrueForAll(cell => numbers.Add(cell));

    public bool HasNumbers(int column) =>
        UnitInCells(column) != "" || Cells(column).Exists(cell => Typed.Number(cell) is not null);

    /// <summary>The unit of a power or an energy that follows the column's first number, or nothing.</summary>
    public string UnitInCells(int column)
    {
        var cell = Cells(column).Find(each => each.Any(char.IsAsciiDigit)) ?? "";
        var unit = cell[(cell.AsSpan().LastIndexOfAnyInRange('0', '9') + 1)..].Trim();
        return Unit.Find(Unit.Powers, unit) is not null && new NumberColumn(unit).Add(cell) ? unit : "";
    }
}
