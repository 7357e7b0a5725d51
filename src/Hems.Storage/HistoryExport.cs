using System.Globalization;
using Hems.Model;
using Hems.Model.Assets;
using Hems.Model.Loads;
using Hems.Storage.History;
using NodaTime;
using Cells = System.Collections.Generic.IEnumerable<(string Name, double? Value)>;
using Span = Hems.Storage.History.Span;

namespace Hems.Storage;

/// <summary>The history as JSON and as CSV, with the same names.</summary>
internal static class HistoryExport
{
    private static readonly Figure[] OfZones = [Figure.RoomC, Figure.SetpointC, Figure.HeatKwh, Figure.ColdKwh];
    private static readonly Figure[] OfStores = [Figure.Soc, Figure.ChargeKwh, Figure.DischargeKwh];

    /// <param name="shares">For a site with several zones.</param>
    public static Fields Json(HistoryView view, FlatShares? shares = null)
    {
        var fields = Lines(view, line => OfSite(view, line))
            .Where(view.Sessions is not null, "sessions", view.Sessions?.Select(OfSession).ToArray());
        return shares is null ? fields : WithShares(fields, shares);
    }

    /// <summary>Its residents read this, so of the others it holds only the common price.</summary>
    public static Fields ZoneJson(HistoryView view, FlatShares shares) =>
        Lines(view, line => OfZone(line.Row, shares)).With([("price_per_kwh", shares.PricePerKwh)]);

    public static Fields FlatsJson(FlatShares shares) => WithShares(Period(shares.Span, shares.First), shares);

    /// <summary>Meter readings that only ever rise.</summary>
    public static Fields EnergyJson(HistoryRow totals, IEnumerable<(string Name, double? Kwh)> loads) =>
        new Fields()
            .With(
                Named(
                    totals,
                    HistoryRow.Figures.Where(figure => figure is >= Figure.HeatPumpKwh and <= Figure.ExportKwh)
                )
            )
            .With(loads.Select(load => ($"{load.Name}.energy_kwh", load.Kwh)));

    public static Fields SessionsJson(Span span, LocalDate first, IEnumerable<PricedSession> sessions) =>
        Period(span, first).Where(true, "sessions", sessions.Select(OfSession).ToArray());

    public static string SessionsCsv(IEnumerable<PricedSession> sessions) =>
        "load,start,end,energy_kwh,cost,measured\n"
        + string.Concat(
            from each in sessions
            let session = each.Session
            let end = session.End is { } time ? Spelling.Time(time) : null
            select $"{Label(session.Key)},{Spelling.Time(session.Start)},{end},{Text(session.Kwh)},{Text(each.Cost)},"
                + $"{(each.IsMeasured ? 1 : 0)}\n"
        );

    public static string Csv(HistoryView view) => Csv(view, line => OfSite(view, line));

    public static string ZoneCsv(HistoryView view, FlatShares shares) => Csv(view, line => OfZone(line.Row, shares));

    public static string FlatsCsv(FlatShares shares) =>
        Csv(
            "zone",
            OfZone(shares.Flats[0].Row, shares),
            shares.Flats.Select(flat => (Label(flat.Name), OfZone(flat.Row, shares)))
        );

    /// <summary>
    /// A name that starts with a hyphen gets an apostrophe, or a spreadsheet would take it for a formula.
    /// </summary>
    private static string Label(string name) => name is ['-', ..] ? $"'{name}" : name;

    private static string? Text(double? value) =>
        Spelling.Figure(value)?.ToString("0.####", CultureInfo.InvariantCulture);

    private static string Csv(HistoryView view, Func<HistoryLine, Cells> cellsOf) =>
        Csv("time", cellsOf(view.Total), view.Lines.Select(line => (Spelling.Time(line.Row.Start), cellsOf(line))));

    private static string Csv(string first, Cells columns, IEnumerable<(string Label, Cells Cells)> rows) =>
        $"{first},{string.Join(',', columns.Select(cell => Label(cell.Name)))}\n"
        + string.Concat(
            rows.Select(row => $"{row.Label},{string.Join(',', row.Cells.Select(cell => Text(cell.Value)))}\n")
        );

    private static Cells Named(HistoryRow row, IEnumerable<Figure> figures) =>
        figures.Select(figure => (HistoryRow.NameOf(figure), row[figure]));

    private static Cells OfSite(HistoryView view, HistoryLine line) =>
        [
            ("minutes", line.Row.Minutes),
            .. Named(line.Row, HistoryRow.Figures.Where(figure => figure <= Figure.PeakExportKw)),
            ("saving", line.Saving),
            .. Named(line.Row, view.Extras),
            .. view.Assets.SelectMany(each =>
                OfAsset(
                    each.Asset,
                    ReferenceEquals(line, view.Total)
                        ? each.View.Total
                        : each.View.Lines.FirstOrDefault(own => own.Row.Start == line.Row.Start)
                )
            ),
        ];

    private static Cells OfAsset(IAsset asset, HistoryLine? line) =>
        asset switch
        {
            ILoad => [($"{asset.Name}.energy_kwh", line?.Row[Figure.ChargeKwh])],
            { SocName: null } => [($"{asset.Name}_kwh", line?.Row[Figure.HeatKwh])],
            _ => OfStores.Select(figure => ($"{asset.Name}.{HistoryRow.NameOf(figure)}", line?.Row[figure])),
        };

    private static Fields OfSession(PricedSession each) =>
        new()
        {
            ["load"] = each.Session.Key,
            ["start"] = each.Session.Start,
            ["end"] = each.Session.End,
            ["energy_kwh"] = each.Session.Kwh,
            ["cost"] = each.Cost,
            ["measured"] = each.IsMeasured,
        };

    private static Cells OfZone(HistoryRow row, FlatShares shares) =>
        [("minutes", row.Minutes), .. Named(row, OfZones), ("cost", shares.CostOf(row))];

    private static Fields Period(Span span, LocalDate first) =>
        new() { ["period"] = Spelling.Word(span), ["date"] = $"{first:uuuu-MM-dd}" };

    private static Fields Lines(HistoryView view, Func<HistoryLine, Cells> cellsOf)
    {
        Fields Row(HistoryLine line) => new Fields { ["time"] = line.Row.Start }.With(cellsOf(line));
        var fields = Period(view.Span, view.First);
        fields["total"] = Row(view.Total);
        fields["rows"] = view.Lines.Select(Row).ToArray();
        return fields;
    }

    private static Fields WithShares(Fields fields, FlatShares shares)
    {
        fields["price_per_kwh"] = shares.PricePerKwh;
        fields["flats"] = shares
            .Flats.Select(flat => new Fields { ["zone"] = flat.Name }.With(OfZone(flat.Row, shares)))
            .ToArray();
        return fields;
    }
}
