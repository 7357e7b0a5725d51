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

    /// <summary>The first column whose header is this text, in any case.</summary>
    public int? Find(string text) => Find(heading => heading.Text.Equals(text, StringComparison.OrdinalIgnoreCase));

    public int? Find(Func<Heading, bool> fits) => All(fits) is [var first, ..] ? first : null;

    public List<int> All(Func<Heading, bool> fits) =>
        [.. Enumerable.Range(0, Headings.Count).Where(i => fits(Headings[i]))];

    private static int EndOfLine(string text, int start) =>
        text.IndexOf('\n', start) is >= 0 and var index ? index + 1 : text.Length;

    /// <summary>One line alone, so that a stray quote in a title cannot swallow the table.</summary>
    public static List<string> Cells(string line, char separator)
    {
        var (cells, cell, quoted) = (new List<string>(), new StringBuilder(), false);
        foreach (var letter in line.Length > MostCharacters ? "" : line)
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
