using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Model.Series;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Controller.History;

/// <summary>What one cycle adds to the history.</summary>
/// <param name="Heat">To slab and tank, where it is measured.</param>
/// <param name="Step">The plan's, for its prices.</param>
internal sealed record Metered(
    Readings Readings,
    (double HeatKw, double HotWaterKw)? Heat,
    Step? Step,
    double SetpointC,
    bool Steered
);

/// <summary>Sums the cycles into quarter hours, which are what a grid operator's meter counts in.</summary>
internal sealed class HistoryMeter(Site site)
{
    public static readonly Duration Quarter = Duration.FromMinutes(15);

    private HistoryRow? open;
    private Instant? before;

    /// <returns>The quarter hour that has just ended, if one has.</returns>
    public HistoryRow? Add(Metered cycle)
    {
        var (now, from) = (cycle.Readings.Time, before);
        before = now;
        if (from is null || now < from || now - from > Quarter)
        {
            return Close();
        }

        var boundary = now.Floor(Quarter);
        if (from >= boundary)
        {
            Count(cycle, from.Value, now);
            return null;
        }

        Count(cycle, from.Value, boundary);
        var ended = Close();
        Count(cycle, boundary, now);
        return ended;
    }

    /// <summary>Ends the open quarter hour early, at a stop or a jump of the clock.</summary>
    public HistoryRow? Interrupt()
    {
        before = null;
        return Close();
    }

    private HistoryRow? Close()
    {
        (var ended, open) = (open, null);
        return ended is not { Minutes: > 0 }
            ? null
            : new HistoryRow(ended.Start).Add(ended.Minutes, figure => figure switch
                {
                    Figure.PeakImportKw => ended[Figure.ImportKwh] / Quarter.TotalHours,
                    Figure.PeakExportKw => ended[Figure.ExportKwh] / Quarter.TotalHours,
                    _ => ended[figure],
                });
    }

    private void Count(Metered cycle, Instant from, Instant to)
    {
        var (readings, hours, zone) = (cycle.Readings, (to - from).TotalHours, site.Location.TimeZone);
        double? Kwh(double? kw) => kw is { } known ? Math.Max(0, known) * hours : null;
        var import = cycle.Step?.ImportPrice
            ?? (site.Tariff.Import.NeedsSpot ? null : site.Tariff.Import.PerKwh(0, from, zone));
        var export = cycle.Step?.ExportPrice
            ?? (site.Tariff.Export.NeedsSpot ? null : site.Tariff.Export.PerKwh(0, from, zone));
        (open ??= new HistoryRow(from.Floor(Quarter))).Add(hours * 60, figure => figure switch
            {
                Figure.OutdoorC => readings.OutdoorC ?? cycle.Step?.OutdoorC,
                Figure.RoomC => readings.Zones.GetValueOrDefault(site.Zones[0].Name).RoomC,
                Figure.SetpointC => cycle.SetpointC,
                Figure.TankC => readings.TankC,
                Figure.Soc => readings.Soc,
                Figure.ImportPrice => import,
                Figure.ExportPrice => export,
                Figure.Steered => cycle.Steered ? 1 : 0,
                Figure.HeatKwh => cycle.Heat?.HeatKw * hours,
                Figure.HotWaterKwh => cycle.Heat?.HotWaterKw * hours,
                Figure.HeatPumpKwh => Kwh(readings.HeatPumpKw),
                Figure.HouseholdKwh => Kwh(readings.HouseholdLoadKw(site)),
                Figure.PvKwh => Kwh(readings.PvKw),
                Figure.ChargeKwh => Kwh(readings.BatteryKw),
                Figure.DischargeKwh => Kwh(-readings.BatteryKw),
                Figure.ImportKwh => Kwh(readings.GridKw),
                Figure.ExportKwh => Kwh(-readings.GridKw),
                Figure.Bill => (
                    (readings.GridKw * (readings.GridKw > 0 ? import : export))
                    + (site.Tariff.HeatPump is null ? 0 : readings.HeatPumpKw * cycle.Step?.HeatPumpPrice)
                ) * hours,
                _ => null,
            });
    }
}
