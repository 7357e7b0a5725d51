using Hems.Model.Assets;
using Hems.Model.Sites;
using Hems.Storage.History;
using NodaTime;

namespace Hems.Storage;

/// <summary>Each zone's heat and cold in a period, and its share of what they cost.</summary>
/// <param name="Cost">For all zones.</param>
internal sealed record FlatShares(
    Span Span,
    LocalDate First,
    double? Cost,
    IReadOnlyList<(string Name, HistoryRow Row)> Flats
)
{
    public const string Method =
        "All flats pay the same mean price for each kWh of heat or cold over this period. Hot water and monthly "
        + "charges are left out. Without its own meter, a flat's heat is estimated from its valve. This is not a "
        + "calibrated bill.";

    /// <summary>One price for all, since no flat chooses the hour in which it is heated.</summary>
    public double? PricePerKwh => Flats.Sum(flat => Kwh(flat.Row)) is > 0 and var kwh ? Cost / kwh : null;

    /// <summary>A zone that has left the site file keeps its share.</summary>
    public static FlatShares Of(Site site, Span span, LocalDate date, Database database)
    {
        var (first, period) = HistoryView.Bounds(site, span, date);
        var totals = PartTable.Zones.Totals(database, period);
        var names = site.Zones.Select(zone => zone.Name).Union(totals.Keys);
        return new FlatShares(
            span,
            first,
            totals.Count == 0 ? null : database.Totals(period.Start, period.End)[Figure.RoomsCost],
            [.. names.Select(name => (name, totals.GetValueOrDefault(name) ?? new HistoryRow(period.Start)))]
        );
    }

    public double? CostOf(HistoryRow row) => Kwh(row) * PricePerKwh;

    private static double? Kwh(HistoryRow row) => row[Figure.HeatKwh] + row[Figure.ColdKwh];
}
