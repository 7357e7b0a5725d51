using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Storage;
using Hems.Storage.History;
using NodaTime;
using static System.Net.WebUtility;

namespace Hems.Reports.Pages;

/// <summary>A home's measured history, as a table and as one HTML page that needs no other file.</summary>
internal sealed class HistoryPage(Site site, HistoryView view, FlatShares? shares = null)
{
    public const string SessionsNote = $"{PricedSession.Method} That is marked ~.";

    private const string LoadsStay =
        " Cars and appliances stay at the times at which they really ran, so what moving them saves is not counted.";

    public string Title =>
        $"{site.Id}, {view.First.ToString(view.Span switch { Span.Day => "d MMMM uuuu", Span.Month => "MMMM uuuu", _ => "uuuu" }, null)}";

    public CurveAdvice? Advice { get; init; }

    /// <summary>Empty unless the heat pump keeps its own curve. They do not depend on the period.</summary>
    public IEnumerable<string> CurveNotes => Advice is null ? [] : CurveWords.Of(site, Advice);

    /// <summary>Null for a site with one zone.</summary>
    public string? FlatsNote =>
        shares is null ? null
        : shares.PricePerKwh is { } price
            ? $"A kWh cost {price.ToString(site.Money.PriceFormat, null)} {site.Currency}. {FlatShares.Method}"
        : "No cost can be shared out: that needs some heat, a meter for the heat pump's electricity, and prices.";

    /// <summary>Beside the heating's columns, they would make the table too wide.</summary>
    private bool ShowsBatteries => !site.HasHeating && site.Batteries.Count > 0;

    private bool Cools => site.Control.Season != Season.Heating;

    /// <summary>The headings, a row for each flat, and the total. It is empty for a site with one zone.</summary>
    public List<string[]> Flats()
    {
        if (shares is null)
        {
            return [];
        }

        (string Heading, string Format, Func<HistoryRow, double?> Value)[] all =
        [
            ("Room °C", "0.0", row => row[Figure.RoomC]),
            ("Heat kWh", "0.0", row => row[Figure.HeatKwh]),
            ("Cold kWh", "0.0", row => Cools ? row[Figure.ColdKwh] : null),
            ($"Cost {site.Currency}", site.Money.SumFormat, shares.CostOf),
        ];
        var total = HistoryRow.Of(view.Total.Row.Start, shares.Flats.Select(flat => flat.Row));
        var columns = all.Where(column => column.Value(total) is not null).ToList();
        string[] Row(string label, HistoryRow row) =>
            [label, .. columns.Select(column => column.Value(row)?.ToString(column.Format, null) ?? "")];
        return
        [
            ["Flat", .. columns.Select(column => column.Heading)],
            .. shares.Flats.Select(flat => Row(flat.Name, flat.Row)),
            Row("Total", total),
        ];
    }

    /// <summary>The headings, a row for each line, and the total.</summary>
    public List<string[]> Table()
    {
        (string Heading, string Format, Func<HistoryLine, double?> Value)[] all =
        [
            ("Outdoor °C", "0.0", line => line.Row[Figure.OutdoorC]),
            ("Room °C", "0.0", line => line.Row[Figure.RoomC]),
            ("Heat kWh", "0.0", line => Cools ? line.Row[Figure.HeatKwh] : null),
            ("Cold kWh", "0.0", line => Cools ? line.Row[Figure.ColdKwh] : null),
            ("Heat pump kWh", "0.0", line => site.HasHeating ? line.Row[Figure.HeatPumpKwh] : null),
            ("Household kWh", "0.0", line => line.Row[Figure.HouseholdKwh]),
            ("Loads kWh", "0.0", line => line.Row[Figure.LoadsKwh]),
            ("PV kWh", "0.0", line => line.Row[Figure.PvKwh]),
            ("Charge kWh", "0.0", line => ShowsBatteries ? line.Row[Figure.ChargeKwh] : null),
            ("Discharge kWh", "0.0", line => ShowsBatteries ? line.Row[Figure.DischargeKwh] : null),
            ("Import kWh", "0.0", line => line.Row[Figure.ImportKwh]),
            ("Export kWh", "0.0", line => line.Row[Figure.ExportKwh]),
            ($"Bill {site.Currency}", site.Money.SumFormat, line => line.Row[Figure.Bill]),
            ($"Saving {site.Currency}", site.Money.SumFormat, line => line.Saving),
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

    /// <summary>The headings, a row for each session, and each load's total. It is empty without sessions.</summary>
    public List<string[]> Sessions()
    {
        if (view.Sessions is not [_, ..] sessions)
        {
            return [];
        }

        string Local(Instant? time) => time?.InZone(site.Location.TimeZone).ToString("d MMM HH:mm", null) ?? "";
        string[] Sums(IReadOnlyCollection<PricedSession> some) =>
            [
                $"{(some.All(each => each.IsMeasured) ? "" : "~")}{some.Sum(each => each.Session.Kwh):0.0}",
                some.Any(each => each.Cost is null)
                    ? ""
                    : some.Sum(each => each.Cost!.Value).ToString(site.Money.SumFormat, null),
            ];
        return
        [
            ["Load", "From", "To", "kWh", $"Cost {site.Currency}"],
            .. sessions.Select(
                string[] (each) =>
                    [each.Session.Key, Local(each.Session.Start), Local(each.Session.End), .. Sums([each])]
            ),
            .. sessions
                .GroupBy(each => each.Session.Key)
                .Select(string[] (load) => [load.Key, "Total", "", .. Sums([.. load])]),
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
            .Bars(
                site.HasHeating ? "Heat pump" : "Household",
                Of(site.HasHeating ? Figure.HeatPumpKwh : Figure.HouseholdKwh),
                3
            );
        var money = Chart
            .OverCategories($"Money, {site.Currency}", labels)
            .Bars("Bill", Of(Figure.Bill), view.Span == Span.Day ? 1 : 2);
        money =
            view.Span == Span.Day || !CurveSaving.Applies(site)
                ? money
                : money.Bars("Estimated saving", view.Lines.Select(line => line.Saving ?? 0), 2);
        var flats = shares is null ? "" : $"<h2>Flats</h2><p>{HtmlEncode(FlatsNote)}</p>{Html(Flats())}";
        var sessions = Sessions() is [_, ..] rows
            ? $"<h2>Cars and appliances</h2><p>{HtmlEncode(SessionsNote)}</p>{Html(rows)}"
            : "";
        var notes = string.Concat(CurveNotes.Select(note => $"<p>{HtmlEncode(note)}</p>"));
        var curve = Advice is null ? "" : $"<h2>The heat pump's own curve</h2>{notes}";
        var saving = view.Total.Saving is { } saved
            ? $"Estimated saving against a heating curve: {site.Money.Sum(saved)}."
            : $"No saving can be estimated for this {(CurveSaving.Applies(site) ? "period" : "equipment")}.";
        return $"""
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <title>Hems: {HtmlEncode(Title)}</title><style>{ReportPage.Style}</style></head><body>
            <h1>{HtmlEncode(Title)}</h1>
            <p>Measured over {view.Total.Row.Minutes / 60:0} hours. Times are local.</p>
            <p><b>{HtmlEncode(saving)}</b></p>
            <details><summary>How the saving is estimated</summary><p>{HtmlEncode(
                CurveSaving.Method + (site.Loads.Count == 0 ? "" : LoadsStay)
            )}</p></details>
            {energy.Html()}{money.Html()}
            {Html(Table())}{sessions}{flats}{curve}</body></html>

            """;
    }

    private static string Html(List<string[]> table)
    {
        static string Cell(string text, bool heads) => heads ? $"<th>{HtmlEncode(text)}</th>" : $"<td>{text}</td>";
        var rows = table.Select(
            (cells, i) => $"<tr>{string.Concat(cells.Select((cell, j) => Cell(cell, i * j == 0)))}</tr>"
        );
        return $"<div class=\"wide\"><table><thead>{rows.First()}</thead>{string.Join('\n', rows.Skip(1))}</table></div>";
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
