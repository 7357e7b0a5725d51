using System.Globalization;
using System.Text.Json;
using Hems.Files;
using Hems.Model;
using Hems.Storage.History;
using NodaTime;
using Span = Hems.Storage.History.Span;

using Cells = System.Collections.Generic.IEnumerable<(string Name, double? Value)>;

namespace Hems.Storage;

/// <summary>The history as JSON and as CSV, with the same names.</summary>
internal static class HistoryJson
{
    private static readonly Figure[] OfZones = [Figure.RoomC, Figure.SetpointC, Figure.HeatKwh, Figure.ColdKwh];

    /// <param name="shares">For a site with several zones.</param>
    public static void WriteHistory(this Utf8JsonWriter writer, HistoryView view, FlatShares? shares = null)
    {
        writer.WriteStartObject();
        writer.WriteLines(view, line => OfSite(view, line));
        if (shares is not null)
        {
            writer.WriteShares(shares);
        }

        writer.WriteEndObject();
    }

    /// <summary>Its residents read this, so of the others it holds only the common price.</summary>
    public static void WriteZoneHistory(this Utf8JsonWriter writer, HistoryView view, FlatShares shares)
    {
        writer.WriteStartObject();
        writer.WriteLines(view, line => OfZone(line.Row, shares));
        writer.WriteFigure("price_per_kwh", shares.PricePerKwh);
        writer.WriteEndObject();
    }

    public static void WriteFlats(this Utf8JsonWriter writer, FlatShares shares)
    {
        writer.WriteStartObject();
        writer.WritePeriod(shares.Span, shares.First);
        writer.WriteShares(shares);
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

    public static string Csv(HistoryView view) => Csv(view, line => OfSite(view, line));

    public static string ZoneCsv(HistoryView view, FlatShares shares) => Csv(view, line => OfZone(line.Row, shares));

    /// <summary>
    /// A name that starts with a hyphen gets an apostrophe, or a spreadsheet would take it for a formula.
    /// </summary>
    public static string FlatsCsv(FlatShares shares) =>
        Csv(
            "zone",
            OfZone(shares.Flats[0].Row, shares),
            shares.Flats.Select(flat => ($"{(flat.Name is ['-', ..] ? "'" : "")}{flat.Name}", OfZone(flat.Row, shares)))
        );

    private static string Csv(HistoryView view, Func<HistoryLine, Cells> cellsOf) =>
        Csv("time", cellsOf(view.Total), view.Lines.Select(line => (Spelling.Time(line.Row.Start), cellsOf(line))));

    private static string Csv(string first, Cells columns, IEnumerable<(string Label, Cells Cells)> rows)
    {
        static string? Text(double? value) => Spelling.Figure(value)?.ToString("0.####", CultureInfo.InvariantCulture);
        return $"{first},{string.Join(',', columns.Select(cell => cell.Name))}\n"
            + string.Concat(
                rows.Select(row => $"{row.Label},{string.Join(',', row.Cells.Select(cell => Text(cell.Value)))}\n")
            );
    }

    private static Cells Named(HistoryRow row, IEnumerable<Figure> figures) =>
        figures.Select(figure => (HistoryRow.NameOf(figure), row[figure]));

    private static Cells OfSite(HistoryView view, HistoryLine line) =>
        [
            ("minutes", line.Row.Minutes),
            .. Named(line.Row, HistoryRow.Figures.Where(figure => figure <= Figure.PeakExportKw)),
            ("saving", line.Saving),
            .. Named(line.Row, view.Extras),
        ];

    private static Cells OfZone(HistoryRow row, FlatShares shares) =>
        [("minutes", row.Minutes), .. Named(row, OfZones), ("cost", shares.CostOf(row))];

    private static void WritePeriod(this Utf8JsonWriter writer, Span span, LocalDate first)
    {
        writer.WriteWord("period", span);
        writer.WriteString("date", $"{first:uuuu-MM-dd}");
    }

    private static void WriteLines(this Utf8JsonWriter writer, HistoryView view, Func<HistoryLine, Cells> cellsOf)
    {
        writer.WritePeriod(view.Span, view.First);
        writer.WritePropertyName("total");
        writer.WriteRow("time", Spelling.Time(view.Total.Row.Start), cellsOf(view.Total));
        writer.WriteStartArray("rows");
        foreach (var line in view.Lines)
        {
            writer.WriteRow("time", Spelling.Time(line.Row.Start), cellsOf(line));
        }

        writer.WriteEndArray();
    }

    private static void WriteShares(this Utf8JsonWriter writer, FlatShares shares)
    {
        writer.WriteFigure("price_per_kwh", shares.PricePerKwh);
        writer.WriteStartArray("flats");
        foreach (var (name, row) in shares.Flats)
        {
            writer.WriteRow("zone", name, OfZone(row, shares));
        }

        writer.WriteEndArray();
    }

    private static void WriteRow(this Utf8JsonWriter writer, string key, string label, Cells cells)
    {
        writer.WriteStartObject();
        writer.WriteString(key, label);
        foreach (var (name, value) in cells)
        {
            writer.WriteFigure(name, value);
        }

        writer.WriteEndObject();
    }
}
