using Hems.Model;
using Hems.Model.Electricity;
using Hems.Model.Sites;
using Hems.Storage.Records;

namespace Hems.Runtime.Diagnosis;

/// <summary>
/// Estimates what following a day's first plan would have saved. It only moves measured energy in time, so wrong
/// figures for the house or the heat pump cannot make energy vanish.
/// </summary>
internal static class ForgoneSaving
{
    private const double WholeHours = 22;

    /// <summary>A planned power below this is none.</summary>
    private const double NoFlowKw = 0.05;

    private static readonly string[] Needed =
    [
        "grid_kw",
        Recorded.HeatingKw,
        Recorded.ImportPrice,
        Recorded.ExportPrice,
    ];

    public static Words Method { get; } =
        new(
            "The saving is an estimate. Each whole day is priced again with the measured household load, PV and prices. "
                + "The heat pump gives the same heat at the times of that day's first plan, with more electricity if "
                + "that is less efficient. The battery follows that plan. Later plans, cars and appliances are not "
                + "counted.",
            "Die Ersparnis ist geschätzt. Jeder ganze Tag wird mit gemessenem Haushalt, PV und Preisen neu gerechnet. "
                + "Die Wärmepumpe liefert dieselbe Wärme zu den Zeiten des ersten Tagesplans, mit mehr Strom, wenn das "
                + "weniger effizient ist. Die Batterie folgt diesem Plan. Spätere Pläne, Autos und Geräte zählen "
                + "nicht mit."
        );

    /// <returns>Null unless the day was whole, measured, planned and not steered, on one tariff.</returns>
    public static double? Of(Site site, IReadOnlyList<QuarterRecord> day)
    {
        if (site.Tariff.HeatPump is not null || site.Grid.IsIsland || day.Total(Recorded.Steered) > 0)
        {
            return null;
        }

        var plan = day.Select(record => record.Plan).OfType<PlanRecord>().FirstOrDefault();
        var rows = day.Where(row => Needed.All(row.Means.ContainsKey) && plan?.At("grid_kw", row.Time) is not null)
            .ToList();
        if (plan is null || rows.Hours() < WholeHours)
        {
            return null;
        }

        // What the heat pump used beyond the plan's energy stays where it was.
        double PlannedKw(QuarterRecord row) => plan.At("heat_pump_kw", row.Time) ?? 0;
        var (usedKwh, plannedKwh) = (
            rows.Total(Recorded.HeatingKw),
            rows.Sum(row => PlannedKw(row) * row.Minutes / 60)
        );
        var movedKwh = Math.Min(usedKwh, plannedKwh);
        var (ofPlanned, ofUsed) = movedKwh > 0 ? (movedKwh / plannedKwh, movedKwh / usedKwh) : (0, 0);
        ofPlanned *= ExtraUse(plan, rows);
        var isKnown = rows.TrueForAll(row => row.Mean("soc") is not null && row.Mean("battery_kw") is not null);
        var battery = isKnown && site.Batteries is [var only] ? only : null;
        var realSoc = rows[0].Mean("soc") ?? 0;
        var (soc, saving) = (realSoc, 0.0);
        foreach (var row in rows)
        {
            var (hours, realKw) = (row.Minutes / 60, row.Means["grid_kw"]);
            var gridKw = realKw + (ofPlanned * PlannedKw(row)) - (ofUsed * row.Means[Recorded.HeatingKw]);
            if (battery is not null)
            {
                var chargedKw = row.Means["battery_kw"] - (battery.StandbyW / 1000);
                var kw = Possible(battery, soc, Wanted(plan, row, chargedKw - gridKw), hours);
                soc = battery.Advance(soc, kw, hours);
                realSoc = battery.Advance(realSoc, chargedKw, hours);
                gridKw += kw - chargedKw;
            }

            double Cost(double kw) => kw * hours * row.Means[kw > 0 ? Recorded.ImportPrice : Recorded.ExportPrice];
            saving += Cost(realKw) - Cost(gridKw);
        }

        // The next day starts from the real charge again, so charge that is left over is worth only what it could cost.
        var leftKwh = (soc - realSoc) * battery?.CapacityKwh ?? 0;
        var prices = rows.ConvertAll(row => row.Means[Recorded.ImportPrice]);
        return saving + (leftKwh * (leftKwh > 0 ? prices.Min() : prices.Average()));
    }

    /// <summary>
    /// Heat in a few cheap hours takes a warmer flow, and so more electricity. A plan that expects a better COP than
    /// the measured one is not believed.
    /// </summary>
    private static double ExtraUse(PlanRecord plan, List<QuarterRecord> rows)
    {
        double Planned(string column) => rows.Sum(row => Math.Abs(plan.At(column, row.Time) ?? 0) * row.Minutes);
        var plannedCop = (Planned("heat_kw") + Planned("hot_water_kw")) / Planned("heat_pump_kw");
        var heatKwh = Math.Abs(rows.Total(Recorded.HeatKw)) + rows.Total(Recorded.HotWaterKw);
        var ratio = heatKwh / rows.Total(Recorded.HeatingKw) / plannedCop;
        return double.IsFinite(ratio) ? Math.Max(1, ratio) : 1;
    }

    /// <summary>A battery follows the surplus, except where the plan buys: there it charges or holds back as planned.</summary>
    private static double Wanted(PlanRecord plan, QuarterRecord row, double surplusKw) =>
        plan.At("grid_kw", row.Time) > NoFlowKw ? Math.Max(surplusKw, plan.At("battery_kw", row.Time) ?? 0) : surplusKw;

    private static double Possible(Battery battery, double soc, double kw, double hours)
    {
        var roomKwh = Math.Max(0, battery.MaxSoc - soc) * battery.CapacityKwh / battery.ChargeEfficiency;
        var heldKwh = Math.Max(0, soc - battery.MinSoc) * battery.CapacityKwh * battery.DischargeEfficiency;
        var mostKw = Math.Min(battery.MaxChargeKw, roomKwh / hours);
        return Math.Clamp(kw, -Math.Min(battery.MaxDischargeKw, heldKwh / hours), mostKw);
    }
}
