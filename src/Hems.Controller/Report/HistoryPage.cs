using Hems.Controller.History;
using Hems.Model.Sites;
using static System.Net.WebUtility;

namespace Hems.Controller.Report;

/// <summary>A home's measured history, as a table and as one HTML page that needs no other file.</summary>
internal sealed class HistoryPage(Site site, HistoryView view)
{
    public string Title =>
        $"{site.Id}, {view.First.ToString(view.Span switch { Span.Day => "d MMMM uuuu", Span.Month => "MMMM uuuu", _ => "uuuu" }, null)}";

    /// <summary>The headings, a row for each line, and the total.</summary>
    public List<string[]> Table()
    {
        (string Heading, string Format, Func<HistoryLine, double?> Value)[] all =
        [
            ("Outdoor °C", "0.0", line => line.Row[Figure.OutdoorC]),
            ("Room °C", "0.0", line => line.Row[Figure.RoomC]),
            ("Heat pump kWh", "0.0", line => line.Row[Figure.HeatPumpKwh]),
            ("Household kWh", "0.0", line => line.Row[Figure.HouseholdKwh]),
            ("PV kWh", "0.0", line => line.Row[Figure.PvKwh]),
            ("Import kWh", "0.0", line => line.Row[Figure.ImportKwh]),
            ("Export kWh", "0.0", line => line.Row[Figure.ExportKwh]),
            ($"Bill {site.Currency}", "0.00", line => line.Row[Figure.Bill]),
            ($"Saving {site.Currency}", "0.00", line => line.Saving),
        ];
        var columns = all.Where(column => column.Value(view.Total) is not null).ToList();
        string[] Row(string label, HistoryLine line) =>
            [label, .. columns.Select(column => column.Value(line)?.ToString(column.Format, null) ?? "")];
        return
        [
            ["", .. columns.Select(column => column.Heading)],
            .. view.Lines.Select(line => Row(Label(line), line)),
            Row("Total", view.Total),
        ];
    }

    public string Html()
    {
        var labels = view.Lines.Select(Label).ToList();
        IEnumerable<double> Of(Figure figure) => view.Lines.Select(line => line.Row[figure] ?? 0);
        var energy = Chart
            .OverCategories("Electricity, kWh", labels)
            .Bars("Import", Of(Figure.ImportKwh), 3)
            .Bars("PV", Of(Figure.PvKwh), 3)
            .Bars("Heat pump", Of(Figure.HeatPumpKwh), 3);
        var money = Chart
            .OverCategories($"Money, {site.Currency}", labels)
            .Bars("Bill", Of(Figure.Bill), view.Span == Span.Day ? 1 : 2);
        money =
            view.Span == Span.Day
                ? money
                : money.Bars("Estimated saving", view.Lines.Select(line => line.Saving ?? 0), 2);
        var rows = Table()
            .Select(
                (cells, i) =>
                    $"<tr>{string.Concat(cells.Select((cell, j) => i * j == 0 ? $"<th>{HtmlEncode(cell)}</th>" : $"<td>{cell}</td>"))}</tr>"
            );
        var saving = view.Total.Saving is { } saved
            ? $"Estimated saving against a heating curve: {saved:0.00} {site.Currency}."
            : "No saving can be estimated for this period.";
        return $"""
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <title>Hems: {HtmlEncode(Title)}</title><style>{ReportPage.Style}</style></head><body>
            <h1>{HtmlEncode(Title)}</h1>
            <p>Measured over {view.Total.Row.Minutes / 60:0} hours. Times are local.</p>
            <p><b>{HtmlEncode(saving)}</b></p>
            <details><summary>How the saving is estimated</summary><p>{HtmlEncode(CurveSaving.Method)}</p></details>
            {energy.Html()}{money.Html()}
            <div class="wide"><table>{string.Join('\n', rows)}</table></div></body></html>

            """;
    }

    private string Label(HistoryLine line) =>
        line
            .Row.Start.InZone(site.Location.TimeZone)
            .ToString(
                view.Span switch
                {
                    Span.Day => "HH:mm",
                    Span.Month => "d MMM",
                    _ => "MMM",
                },
                null
            );
}
