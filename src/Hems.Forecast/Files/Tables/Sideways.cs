using System.Text;
using Hems.Files;

namespace Hems.Forecast.Files.Tables;

/// <summary>Tables whose times run from left to right. They are written anew, with a row for each time.</summary>
internal static class Sideways
{
    private const int MostEntities = 100;

    /// <returns>Null for any other text.</returns>
    public static (string Format, string Text)? Turn(string text) =>
        EnergyDashboard(text) is { } energy ? ("Home Assistant energy", energy)
        : DayRows(text) is { } days ? ("table of days", days)
        : null;

    /// <summary>
    /// The energy dashboard's download has a row for each entity, and leaves out hours without a change.
    /// </summary>
    private static string? EnergyDashboard(string text)
    {
        var first = text.AsSpan(0, Math.Min(text.Length, 40)).ToString().Replace("\"", "", StringComparison.Ordinal);
        if (!first.StartsWith("entity_id", StringComparison.Ordinal) || first.Length < 20 || first[10..14] != "type")
        {
            return null;
        }

        var lines = text.Split('\n', MostEntities + 1)
            .Take(MostEntities)
            .Select(line => Header.Cells(line, first[9], int.MaxValue))
            .ToList();
        var rows = lines.Skip(1).Where(cells => cells.Count > 3 && cells[2] == "kWh").ToList();
        List<List<string>> Of(string type) => rows.FindAll(cells => cells[1] == type);
        var (import, export, pv) = (Of("grid_consumption"), Of("grid_return"), Of("solar_production"));
        var (charge, discharge, devices) = (Of("battery_in"), Of("battery_out"), Of("device_consumption"));
        static double Sum(List<List<string>> rows, int i) =>
            rows.Sum(cells => Typed.Number(cells.ElementAtOrDefault(i)) ?? 0);
        double Battery(int i) => Sum(charge, i) - Sum(discharge, i);
        (string Name, int Rows, Func<int, double> Kwh)[] columns =
        [
            ("load_kw", import.Count, i => Math.Max(0, Sum(import, i) - Sum(export, i) + Sum(pv, i) - Battery(i))),
            ("import_kw", import.Count, i => Sum(import, i)),
            ("export_kw", export.Count, i => Sum(export, i)),
            ("pv_kw", pv.Count, i => Sum(pv, i)),
            ("battery_kw", charge.Count, Battery),
            .. devices.Select(cells => (cells[0], 1, (Func<int, double>)(i => Sum([cells], i)))),
        ];
        columns = Array.FindAll(columns, column => column.Rows > 0);
        var table = new StringBuilder("time").AppendJoin("", columns.Select(column => $"\t{column.Name} [kWh]"));
        for (var i = 3; i < lines[0].Count; i++)
        {
            table.Append('\n').Append(lines[0][i]);
            table.AppendJoin("", columns.Select(column => FormattableString.Invariant($"\t{column.Kwh(i):0.000000}")));
        }

        return table.ToString();
    }

    /// <summary>A row for each day, and a column for each time of it. The other columns are repeated.</summary>
    private static string? DayRows(string text)
    {
        static bool IsTimeOfDay(Heading heading) =>
            heading.Text.Length is >= 4 and <= 20
            && char.IsAsciiDigit(heading.Text[0])
            && heading.Text.AsSpan(1, 2).Contains(':');
        if (
            Header.Candidates(text).Take(40).FirstOrDefault(line => line.All(IsTimeOfDay).Count >= 24) is not { } header
        )
        {
            return null;
        }

        var times = header.All(IsTimeOfDay);
        var names = header.Headings.Take(times[0]).Select(heading => heading.Text);
        var table = new StringBuilder(text[..header.Start].Replace(header.Separator, '\t'));
        table.AppendJoin('\t', [.. names, "time", "value"]);
        foreach (var range in text.AsSpan(header.End).Split('\n'))
        {
            var cells = Header.Cells(text.AsSpan(header.End)[range].ToString(), header.Separator);
            var labels = cells.Take(times[0]).ToList();
            foreach (
                var column in labels.Exists(Sample.IsTime) && table.Length < DataFile.MostMegabytes << 22 ? times : []
            )
            {
                // A last column of 00:00 ends the day.
                var time = header.Headings[column].Text;
                time = column == times[^1] && time is "00:00" or "0:00" ? "24:00" : time;
                table.Append('\n').AppendJoin('\t', [.. labels, time, cells.ElementAtOrDefault(column)]);
            }
        }

        return table.ToString();
    }
}
