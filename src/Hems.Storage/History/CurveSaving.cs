using Hems.Forecast.Prediction;
using Hems.Model.Assets;
using Hems.Model.Electricity;
using Hems.Model.Sites;

namespace Hems.Storage.History;

/// <summary>
/// Estimates what a day would have cost under a heating curve. It moves measured energy in time and relies on no model of
/// the house, so wrong figures in the site file cannot inflate it.
/// </summary>
internal static class CurveSaving
{
    public const string Method =
        "Each day is replayed with the measured household load, PV and prices. The heat pump uses the same electricity as it "
        + "really did, but spread as under a heating curve: more in colder hours, and for hot water when a typical family draws "
        + "it. The battery follows its own automatic. The saving is that bill less the real one, both netted hour by hour. "
        + "A change in the heat pump's efficiency is not counted, so it can be a third too high. Days that were "
        + "mostly not steered, in the cooling season, or without meters for grid "
        + "and heat pump, are left out.";

    /// <summary>
    /// The method knows one zone, one battery, a heat pump on the main meter, and no store or source that would change its use.
    /// </summary>
    public static bool Applies(Site site) =>
        site is { Zones.Count: 1, Tariff.HeatPump: null, Grid.IsIsland: false, Control.Season: not Season.Cooling }
        && site is { Buffer: null, Collector: null, Sources.Count: 0, Batteries: [] or [{ HybridInverterKw: null }] };

    /// <param name="hours">Of one day.</param>
    public static double? Of(Site site, IEnumerable<HistoryRow> hours)
    {
        Figure[] needed =
        [
            Figure.ImportKwh,
            Figure.HeatPumpKwh,
            Figure.ImportPrice,
            Figure.ExportPrice,
            Figure.OutdoorC,
        ];
        var rows = hours.Where(row => Array.TrueForAll(needed, figure => row[figure] is not null)).ToList();
        if (
            !Applies(site)
            || !(rows.Average(row => row[Figure.Steered]) >= 0.5)
            || rows.Exists(row => row[Figure.Cooling] > 0)
        )
        {
            return null;
        }

        static double Value(HistoryRow row, Figure figure) => row[figure] ?? 0;
        var (heat, water) = (
            rows.Sum(row => Math.Max(0, Value(row, Figure.HeatKwh))),
            rows.Sum(row => Value(row, Figure.HotWaterKwh))
        );
        var outdoorC = rows.Average(row => Value(row, Figure.OutdoorC));
        (heat, water) = (heat / site.HeatPump.Cop(outdoorC, 30), water / site.HeatPump.Cop(outdoorC, 50));
        var (totalKwh, forWater) = (
            rows.Sum(row => Value(row, Figure.HeatPumpKwh)),
            water > 0 ? water / (heat + water) : 0
        );
        var cold = Shares(rows, row =>
            Math.Max(0.1, Value(row, Figure.SetpointC) - Value(row, Figure.OutdoorC))
            / site.HeatPump.Cop(Value(row, Figure.OutdoorC), 30)
        );
        var drawn = Shares(rows, row => 1e-6 + TypicalUsage.HotWaterKw(site, TypicalUsage.LocalHour(site, row.Start)));

        // The replayed battery starts where the real one did, and what it ends up with more or less is paid for.
        var battery = rows.TrueForAll(row => row[Figure.Soc] is not null) ? site.Battery : null;
        var (saving, realSoc) = (0.0, Value(rows[0], Figure.Soc));
        var soc = realSoc;
        foreach (var (i, row) in rows.Index())
        {
            double Bill(double kwh) => kwh * Value(row, kwh > 0 ? Figure.ImportPrice : Figure.ExportPrice);
            var realKwh = Value(row, Figure.ImportKwh) - Value(row, Figure.ExportKwh);
            var replayedKwh =
                realKwh - Value(row, Figure.HeatPumpKwh) + (totalKwh * double.Lerp(cold[i], drawn[i], forWater));
            if (battery is not null)
            {
                var hoursLong = row.Minutes / 60;
                var realKw =
                    ((Value(row, Figure.ChargeKwh) - Value(row, Figure.DischargeKwh)) / hoursLong)
                    - (battery.StandbyW / 1000);
                var kw = Automatic(battery, soc, realKw - (replayedKwh / hoursLong), hoursLong);
                (soc, realSoc) = (battery.Advance(soc, kw, hoursLong), battery.Advance(realSoc, realKw, hoursLong));
                replayedKwh += (kw - realKw) * hoursLong;
            }

            saving += Bill(replayedKwh) - Bill(realKwh);
        }

        return saving
            + (
                (realSoc - soc)
                    * battery?.CapacityKwh
                    * battery?.DischargeEfficiency
                    * rows.Average(row => Value(row, Figure.ImportPrice))
                ?? 0
            );
    }

    private static List<double> Shares(List<HistoryRow> rows, Func<HistoryRow, double> rate)
    {
        var total = rows.Sum(row => rate(row) * row.Minutes);
        return rows.ConvertAll(row => rate(row) * row.Minutes / total);
    }

    private static double Automatic(Battery battery, double soc, double surplusKw, double hours) =>
        Math.Clamp(
            surplusKw,
            -Math.Clamp(
                (soc - battery.MinSoc) * battery.CapacityKwh * battery.DischargeEfficiency / hours,
                0,
                battery.MaxDischargeKw
            ),
            Math.Clamp(
                (battery.MaxSoc - soc) * battery.CapacityKwh / battery.ChargeEfficiency / hours,
                0,
                battery.MaxChargeKw
            )
        );
}
