using Hems.Files;
using Hems.Forecast.Files.Tables;
using Hems.Model;
using NodaTime;

namespace Hems.Forecast.Files;

/// <summary>A table of a car's stays: when it was plugged in and out, and the energy that it took.</summary>
internal static class SessionsFile
{
    private const double MostKwh = 300;
    private const string Example = "2024-01-08T17:30Z,2024-01-09T06:45Z,12.5";

    private static readonly string[] Names = ["arrive", "depart", "energy_kwh"];

    /// <param name="zone">Of times without an offset.</param>
    /// <returns>At least one, in order.</returns>
    public static List<(Interval Time, double Kwh)> Read(string path, DateTimeZone zone)
    {
        var text = TextFile.Read(path, limitMegabytes: 4);
        var header =
            Header.Candidates(text).FirstOrDefault(each => Names.All(name => ColumnOf(each, name) is not null))
            ?? throw new InputException(
                $"{path}:1",
                $"no header names the columns of a car's stays. Start the file with {string.Join(',', Names)}"
            );
        var columns = Array.ConvertAll(Names, name => ColumnOf(header, name)!.Value);
        var rows = new List<(Interval Time, double Kwh, string Where)>();
        foreach (var (i, line) in text[header.End..].Split('\n').Index())
        {
            var cells = Header.Cells(line, header.Separator);
            if (HasTime(cells, columns))
            {
                var own = Array.ConvertAll(columns, column => cells.ElementAtOrDefault(column) ?? "");
                var where = $"{path}:{header.Line + 1 + i}";
                if (cells.Skip(header.Headings.Count).Any(cell => cell.Length > 0))
                {
                    throw new InputException(
                        where,
                        $"the row has more cells than the header. Write it as in {Example}"
                    );
                }

                rows.Add((TimeOf(own, zone, where), KwhOf(own[2], where), where));
            }
        }

        rows = [.. rows.DistinctBy(row => (row.Time, row.Kwh)).OrderBy(row => row.Time.Start)];
        if (
            rows.Zip(rows.Skip(1)).FirstOrDefault(pair => pair.Second.Time.Start < pair.First.Time.End) is
            ({ Where: { } one }, var other)
        )
        {
            throw new InputException(
                other.Where,
                $"this stay begins before the one at {one} ends. Give one car's stays only."
            );
        }

        return rows.Count > 0
            ? rows.ConvertAll(row => (row.Time, row.Kwh))
            : throw new InputException(
                $"{path}:{header.Line}",
                $"no stay follows the header. Add rows as in {Example}"
            );
    }

    /// <summary>A unit may follow the name in brackets.</summary>
    private static int? ColumnOf(Header header, string name) =>
        header.Find(heading => heading.Key == name || Heading.KeyOf(heading.Text) == name);

    /// <summary>A row of units or totals has no digit where the times stand.</summary>
    private static bool HasTime(List<string> cells, int[] columns) =>
        columns.Take(2).Any(column => cells.ElementAtOrDefault(column)?.Any(char.IsDigit) == true)
        && !cells[0].StartsWith('#');

    private static Interval TimeOf(string[] cells, DateTimeZone zone, string where)
    {
        Instant Time(int column) =>
            Stamps.Parse(cells[column], zone) is { } time && time.InUtc().Year is >= 1990 and <= 2200
                ? time
                : throw new InputException(
                    where,
                    $"{Names[column]} is {Typed.Quote(cells[column])}; expected a time. Write the row as in {Example}"
                );
        var (arrive, depart) = (Time(0), Time(1));
        return depart > arrive
            ? new(arrive, depart)
            : throw new InputException(where, "depart is not after arrive. Check both dates.");
    }

    private static double KwhOf(string cell, string where)
    {
        var kwh = Typed.Number(cell.Replace("kWh", "", StringComparison.OrdinalIgnoreCase).Trim());
        var remedy = kwh > MostKwh ? "Is it in Wh?" : "Give the energy, or take the row out.";
        return kwh is >= 0 and <= MostKwh
            ? kwh.Value
            : throw new InputException(where, $"energy_kwh is {Typed.Quote(cell)}; expected 0 to {MostKwh}. {remedy}");
    }
}
