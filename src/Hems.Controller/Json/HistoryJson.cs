using System.Globalization;
using System.Text.Json;
using Hems.Controller.History;

namespace Hems.Controller.Json;

/// <summary>The history as JSON and as CSV, with the same names.</summary>
internal static class HistoryJson
{
    public static void WriteHistory(this Utf8JsonWriter writer, HistoryView view)
    {
        writer.WriteStartObject();
        writer.WriteWord("period", view.Span);
        writer.WriteString("date", $"{view.First:uuuu-MM-dd}");
        writer.WritePropertyName("total");
        WriteLine(writer, view.Total);
        writer.WriteStartArray("rows");
        foreach (var line in view.Lines)
        {
            WriteLine(writer, line);
        }

        writer.WriteEndArray();
        writer.WriteEndObject();
    }

    /// <summary>Meter readings that only ever rise.</summary>
    public static void WriteEnergy(this Utf8JsonWriter writer, HistoryRow totals)
    {
        writer.WriteStartObject();
        for (var figure = Figure.HeatPumpKwh; figure <= Figure.ExportKwh; figure++)
        {
            writer.WriteFigure(HistoryRow.NameOf(figure), totals[figure]);
        }

        writer.WriteEndObject();
    }

    /// <summary>It holds times and numbers only, so nothing in it can be taken for a formula.</summary>
    public static string Csv(HistoryView view) =>
        $"time,{string.Join(',', Cells(view.Total).Select(cell => cell.Name))}\n"
        + string.Concat(
            view.Lines.Select(line =>
                $"{JsonText.Time(line.Row.Start)},"
                + string.Join(
                    ',',
                    Cells(line)
                        .Select(cell => JsonText.Figure(cell.Value)?.ToString("0.####", CultureInfo.InvariantCulture))
                )
                + "\n"
            )
        );

    private static IEnumerable<(string Name, double? Value)> Cells(HistoryLine line) =>
        [
            ("minutes", line.Row.Minutes),
            .. HistoryRow.Figures.Select(figure => (HistoryRow.NameOf(figure), line.Row[figure])),
            ("saving", line.Saving),
        ];

    private static void WriteLine(Utf8JsonWriter writer, HistoryLine line)
    {
        writer.WriteStartObject();
        writer.WriteTime("time", line.Row.Start);
        foreach (var (name, value) in Cells(line))
        {
            writer.WriteFigure(name, value);
        }

        writer.WriteEndObject();
    }
}
