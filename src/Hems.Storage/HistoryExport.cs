using System.Globalization;
using Hems.Model;
using Hems.Model.Assets;
using Hems.Model.Loads;
using Hems.Storage.History;
using NodaTime;
using NodaTime.Text;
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

    /// <param name="zone">Adds the start and the end in local time.</param>
    public static string SessionsCsv(IEnumerable<PricedSession> sessions, DateTimeZone? zone = null) =>
        $"load,start,end,energy_kwh,cost,measured{(zone is null ? "" : ",local_start,local_end")}\n"
        + string.Concat(
            from each in sessions
            let session = each.Session
            let end = session.End is { } time ? Spelling.Time(time) : null
            let local = zone is null ? "" : $",{Local(session.Start, zone)},{Local(session.End, zone)}"
            select $"{Label(session.Key)},{Spelling.Time(session.Start)},{end},{Text(session.Kwh)},{Text(each.Cost)},"
                + $"{(each.IsMeasured ? 1 : 0)}{local}\n"
        );

    public static string Csv(HistoryView view) => Csv(view, line => OfSite(view, line));

    public static string ZoneCsv(HistoryView view, FlatShares shares) => Csv(view, line => OfZone(line.Row, shares));

    public static string FlatsCsv(FlatShares shares) =>
        $"zone,{Names(OfZone(shares.Flats[0].Row, shares))}\n"
        + string.Concat(shares.Flats.Select(flat => $"{Label(flat.Name)},{Values(OfZone(flat.Row, shares))}\n"));

    /// <summary>
    /// A name that starts with a hyphen gets an apostrophe, or a spreadsheet would take it for a formula.
    /// </summary>
    private static string Label(string name) => name is ['-', ..] ? $"'{name}" : name;

    private static string? Text(double? value) =>
        Spelling.Figure(value)?.ToString("0.####", CultureInfo.InvariantCulture);

    /// <summary>In a form that spreadsheets read as a time.</summary>
    private static string? Local(Instant? time, DateTimeZone zone) =>
        time?.InZone(zone).ToString("uuuu-MM-dd HH:mm", CultureInfo.InvariantCulture);

    /// <summary>An hour with its time, and a day or month by its date.</summary>
    private static string Local(HistoryView view, HistoryLine line) =>
        view.Span == Span.Day && !ReferenceEquals(line, view.Total)
            ? Local(line.Row.Start, view.Zone)!
            : LocalDatePattern.Iso.Format(line.Row.Start.InZone(view.Zone).Date);

    /// <summary>The local time comes last, so that every other column keeps its place.</summary>
    private static string Csv(HistoryView view, Func<HistoryLine, Cells> cellsOf) =>
        $"time,{Names(cellsOf(view.Total))},local_time\n"
        + string.Concat(
            view.Lines.Select(line => $"{Spelling.Time(line.Row.Start)},{Values(cellsOf(line))},{Local(view, line)}\n")
        );

    private static string Names(Cells cells) => string.Join(',', cells.Select(cell => Label(cell.Name)));

    private static string Values(Cells cells) => string.Join(',', cells.Select(cell => Text(cell.Value)));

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
        Fields Row(HistoryLine line) =>
            new Fields { ["time"] = line.Row.Start, ["local_time"] = Local(view, line) }.With(cellsOf(line));
        var fields = Period(view.Span, view.First);
        fields["total"] = Row(view.Total);
        fields["rows"] = view.Lines.Select(Row).ToArray();
        fields["coverage"] = OfCoverage(view, view.Coverage);
        return fields;
    }

    private static Fields OfCoverage(HistoryView view, Coverage coverage) =>
        new()
        {
            ["unit"] = view.Span == Span.Day ? "hour" : "day",
            ["measured"] = coverage.Measured,
            ["elapsed"] = coverage.Elapsed,
            ["share"] = coverage.Share,
            ["saving_days"] = view.SavingDays,
            ["gaps"] = coverage.Gaps.Select(gap => new Fields { ["start"] = gap.Start, ["end"] = gap.End }).ToArray(),
        };

    private static Fields WithShares(Fields fields, FlatShares shares)
    {
        fields["price_per_kwh"] = shares.PricePerKwh;
        fields["flats"] = shares
            .Flats.Select(flat => new Fields { ["zone"] = flat.Name }.With(OfZone(flat.Row, shares)))
            .ToArray();
        return fields;
    }
}
