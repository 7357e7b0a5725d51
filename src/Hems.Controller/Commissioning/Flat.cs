using System.Text.RegularExpressions;
using Hems.Files;

namespace Hems.Controller.Commissioning;

/// <summary>A row of the table of flats.</summary>
/// <param name="FacingDeg">Null for the building's main side.</param>
/// <param name="Valve">A pin or a topic.</param>
internal sealed record Flat(string Name, double AreaM2, double? FacingDeg, string? Sensor, string? Valve)
{
    public const int Most = 256;

    private const int LongestCell = 200;

    public static List<Flat> Of(Answers answers) => answers.Has("flats") ? Parse(answers.Find("flats")!) ?? [] : [];

    /// <returns>The table with semicolons and without headings, or null if it cannot be used.</returns>
    public static string? Plain(string table) => Parse(table) is { } flats ? string.Join('\n', flats) : null;

    /// <returns>The first line that is no flat, counted from 1.</returns>
    public static int? WrongLine(string table) =>
        Rows(table).Where(row => row.Flat is null).Select(row => (int?)row.Line).FirstOrDefault();

    public override string ToString() => $"{Name}; {AreaM2}; {FacingDeg}; {Sensor}; {Valve}".TrimEnd(';', ' ');

    private static List<Flat>? Parse(string table)
    {
        var flats = Rows(table).Select(row => row.Flat).ToList();
        var areDistinct = flats.DistinctBy(flat => flat?.Name, StringComparer.OrdinalIgnoreCase).Count() == flats.Count;
        return flats.Count is >= 2 and <= Most && areDistinct && !flats.Contains(null)
            ? [.. flats.OfType<Flat>()]
            : null;
    }

    /// <summary>Titles and headings above the flats are passed over, and so is a row of totals.</summary>
    private static IEnumerable<(int Line, Flat? Flat)> Rows(string table)
    {
        var separator = "\t;,".FirstOrDefault(table.Contains, ';');
        var rows = table
            .TrimStart('\uFEFF')
            .ReplaceLineEndings("\n")
            .Split('\n')
            .Select((line, index) => (Line: index + 1, Cells: Cells(line, separator)))
            .Where(row => Array.Exists(row.Cells, cell => cell != ""))
            .ToList();
        var head = rows.TakeWhile(row => IsHeading(row.Cells)).ToList();
        return head.Where(row => Array.FindIndex(row.Cells, NamesArea) > 1)
            .Select(row => (row.Line, (Flat?)null))
            .Concat(
                rows.Skip(head.Count).Where(row => !IsTotal(row.Cells[0])).Select(row => (row.Line, Read(row.Cells)))
            );
    }

    /// <summary>It holds no number, and the 2 of m2 is none.</summary>
    private static bool IsHeading(string[] cells) => !Regex.IsMatch(string.Join(' ', cells), @"(?<!m)\d");

    /// <summary>Under such a heading further right, the columns are in another order.</summary>
    private static bool NamesArea(string heading) =>
        Regex.IsMatch(heading, "area|fläche|m2|m²", RegexOptions.IgnoreCase);

    private static bool IsTotal(string name) =>
        Regex.IsMatch(name, "^(total|sum|summe|gesamt):?$", RegexOptions.IgnoreCase);

    /// <summary>A separator between quotes belongs to its cell.</summary>
    private static string[] Cells(string line, char separator)
    {
        var isQuoted = false;
        var marked = line.Select(letter => !(isQuoted ^= letter == '"') && letter == separator ? '\n' : letter);
        return Array.ConvertAll(string.Concat(marked).Split('\n'), cell => cell.Trim().Trim('"').Trim());
    }

    private static Flat? Read(string[] cells)
    {
        string? Cell(int index) => cells.ElementAtOrDefault(index) is [_, ..] text ? text : null;
        var name = Regex.Replace(cells[0], @"[\s./]+", "-").Trim('-');
        var (area, facing) = (Typed.Number(Cell(1)), Typed.Number(Cell(2)));
        var isSound =
            Regex.IsMatch(name, @"^[\p{L}\p{Nd}_-]{1,50}\z")
            && area is >= 10 and <= 2000
            && (Cell(2) is null || facing is >= 0 and <= 360)
            && cells.Skip(5).All(cell => cell == "")
            && Array.TrueForAll(
                cells,
                cell => cell.Length <= LongestCell && !cell.Any(c => c == ';' || char.IsControl(c))
            );
        return isSound ? new(name, area!.Value, facing, Cell(3), Cell(4)) : null;
    }
}
