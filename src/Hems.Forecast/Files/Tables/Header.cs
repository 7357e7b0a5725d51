using System.Text;

namespace Hems.Forecast.Files.Tables;

/// <summary>A line that may be a table's header.</summary>
/// <param name="End">Where the next line starts in the text.</param>
internal sealed record Header(int Line, int Start, int End, char Separator, IReadOnlyList<Heading> Headings)
{
    public const int MostLines = 100;
    private const int MostCharacters = 20_000;
    private const int MostColumns = 500;

    /// <summary>Each of the first lines, split in each way that gives two cells or more; the finest way first.</summary>
    public static IEnumerable<Header> Candidates(string text)
    {
        for (int start = 0, line = 1; start < text.Length && line <= MostLines; line++)
        {
            var (end, at) = (EndOfLine(text, start), start);
            var next = text[end..EndOfLine(text, end)];
            var ways = "\t;,|".Select(separator => (Separator: separator, Cells: Cells(text[at..end], separator)));
            foreach (
                var (separator, cells) in ways.Where(way => way.Cells.Count is > 1 and <= MostColumns)
                    .OrderByDescending(way => way.Cells.Count)
            )
            {
                var below = Cells(next, separator);
                var isUnits = !below.Exists(cell =>
                    ClockText.Parse(cell) is not null || Hems.Files.Typed.Number(cell) is not (null or 1)
                );
                yield return new Header(
                    line,
                    start,
                    end,
                    separator,
                    [
                        .. cells.Select(
                            (cell, i) =>
                                new Heading(
                                    cell.TrimStart('#', ' '),
                                    isUnits && below.Count > 1 ? below.ElementAtOrDefault(i) ?? "" : ""
                                )
                        ),
                    ]
                );
            }

            start = end;
        }
    }

    public string Listed => Advice.Listed(Headings.Select(heading => heading.Text));

    /// <summary>The first column whose header is this text, in any case. <c>#3</c> is the third.</summary>
    public int? Find(string text) =>
        text is ['#', .. var digits] && int.TryParse(digits, out var number) && number >= 1 && number <= Headings.Count
            ? number - 1
            : Find(heading => heading.Text.Equals(text, StringComparison.OrdinalIgnoreCase));

    /// <summary>One column, or several as in <c>Date+Hour</c>. Null unless all are there.</summary>
    public int[]? FindAll(string text)
    {
        var parts = Find(text) is { } whole ? [whole] : Array.ConvertAll(text.Split('+'), part => Find(part.Trim()));
        return parts.Contains(null) ? null : [.. parts.OfType<int>().Distinct()];
    }

    /// <summary>What finds just this column in an option.</summary>
    public string NameOf(int column) =>
        Headings[column].Text is var text
        && text != ""
        && !text.Contains('=')
        && All(heading => heading.Text.Equals(text, StringComparison.OrdinalIgnoreCase)).Count == 1
            ? text
            : $"#{column + 1}";

    public string Title(int column) => Headings[column].Text is [_, ..] text ? text : $"column {column + 1}";

    public int? Find(Func<Heading, bool> fits) => All(fits) is [var first, ..] ? first : null;

    public List<int> All(Func<Heading, bool> fits) =>
        [.. Enumerable.Range(0, Headings.Count).Where(i => fits(Headings[i]))];

    public static int EndOfLine(string text, int start) =>
        text.IndexOf('\n', start) is >= 0 and var index ? index + 1 : text.Length;

    /// <summary>One line alone, so that a stray quote in a title cannot swallow the table.</summary>
    public static List<string> Cells(string line, char separator, int mostCharacters = MostCharacters)
    {
        var (cells, cell, quoted) = (new List<string>(), new StringBuilder(), false);
        foreach (var letter in line.Length > mostCharacters ? "" : line)
        {
            quoted ^= letter == '"';
            if (letter == separator && !quoted)
            {
                cells.Add(cell.ToString().Trim());
                cell.Clear();
            }
            else if (letter != '"' && cell.Length < 200)
            {
                // Keyboards in East Asia type wide forms of brackets and letters.
                cell.Append(letter is >= '\uFF01' and <= '\uFF5E' ? (char)(letter - 0xFEE0) : letter);
            }
        }

        return [.. cells, cell.ToString().Trim()];
    }
}
