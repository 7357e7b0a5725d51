using Hems.Model.Assets;
using Hems.Model.Sites;
using Hems.Simulation.Results;

namespace Hems.Simulation.Sizing;

/// <summary>
/// Ochs's estimate: each month a home uses min(PV, f × load) of its own electricity. The tuning factor f grows with
/// the load factor, the length of the day and the stores. It knows nothing of discomfort, starts or peaks.
/// </summary>
public static class MonthlyBalance
{
    // scripts/sizing-results fit: from the family house under mpc, in Düsseldorf in 2024.
    private const double Daylight = 1.42;
    private const double Sharpness = 6.45;
    private const double ByTank = 0.20;
    private const double ByBattery = 0.88;

    public static Indicators Estimate(Scenario scenario) =>
        Totals.Of([
            .. PlainHome
                .Hours(scenario)
                .GroupBy(hour => (hour.Date.Year, hour.Date.Month))
                .Select(month => Month(scenario.Truth, [.. month])),
        ]);

    /// <param name="loadFactor">PV over load.</param>
    /// <param name="lit">The share of the hours with any PV.</param>
    /// <param name="tankShare">What the water stores move into the sunny hours, over the load.</param>
    /// <param name="batteryShare">The battery's usable capacity, over a day's load.</param>
    private static double TuningFactor(double loadFactor, double lit, double tankShare, double batteryShare)
    {
        // A battery closes the gap between what is used as it comes and what the month's dull days allow.
        var direct = SoftMin(loadFactor, (Daylight * lit) + tankShare, 1);
        var gap = SoftMin(loadFactor, 1, Sharpness) - direct;
        return direct + (gap > 0 ? gap * (1 - Math.Exp(-ByBattery * batteryShare / gap)) : 0);
    }

    /// <summary>Somewhat below the lesser of the two, and the closer to it the sharper it is.</summary>
    private static double SoftMin(double a, double b, double sharpness) =>
        a > 0 ? a * b / Math.Pow(Math.Pow(a, sharpness) + Math.Pow(b, sharpness), 1 / sharpness) : 0;

    private static (double OwnKwh, double BatteryLossKwh) OwnUse(Site site, PlainHour[] hours)
    {
        // A heat pump on a meter of its own gets no PV.
        var pumpKwh = site.Tariff.HeatPump is null ? hours.Sum(hour => hour.HeatPumpKw) : 0;
        var (pvKwh, loadKwh) = (hours.Sum(hour => hour.PvKw), hours.Sum(hour => hour.HouseholdKw) + pumpKwh);
        var (days, lit) = (hours.Length / 24.0, hours.Count(hour => hour.PvKw > 0) / (double)hours.Length);

        // Water stores can move only some of the heat pump's load, and each further litre moves less.
        var tankKwh = pumpKwh > 0 ? ByTank * SoftMin(StorageEquivalent.Kwh(site) * days, pumpKwh / 3, 1) : 0;
        double Own(double totalKwh, double capacityKwh)
        {
            var factor = TuningFactor(pvKwh / totalKwh, lit, tankKwh / totalKwh, capacityKwh * days / totalKwh);
            return totalKwh > 0 ? Math.Min(pvKwh, Math.Min(1, factor) * totalKwh) : 0;
        }

        if (site.Batteries.Count == 0)
        {
            return (Own(loadKwh, 0), 0);
        }

        var usableKwh = site.Batteries.Sum(battery => battery.CapacityKwh * (battery.MaxSoc - battery.MinSoc));
        var cycledKwh = Own(loadKwh, usableKwh) - Own(loadKwh, 0);
        var lostShare = 1 - site.Batteries.Average(battery => battery.ChargeEfficiency * battery.DischargeEfficiency);
        var lossKwh = (cycledKwh * lostShare) + (site.BatteryStandbyKw * hours.Length);
        return (Own(loadKwh + lossKwh, usableKwh), lossKwh);
    }

    private static Indicators Month(Site site, PlainHour[] hours)
    {
        var (ownKwh, lossKwh) = OwnUse(site, hours);
        var missingKwh = hours.Sum(hour => hour.LoadKw) + lossKwh - ownKwh;
        var importKwh = site.Grid.IsIsland ? 0 : missingKwh;
        var exportKwh = site.Grid.MaxExportKw == 0 ? 0 : hours.Sum(hour => hour.PvKw) - ownKwh;
        var date = hours[0].Date;
        return new Indicators
        {
            Date = date,
            Hours = hours.Length,
            HouseholdKwh = hours.Sum(hour => hour.HouseholdKw) - (missingKwh - importKwh),
            HeatPumpKwh = hours.Sum(hour => hour.HeatPumpKw),
            HeatKwh = hours.Sum(hour => hour.HeatKw),
            CoolingKwh = hours.Sum(hour => hour.CoolingKw),
            HotWaterKwh = hours.Sum(hour => hour.HotWaterKw),
            CollectorKwh = hours.Sum(hour => hour.CollectorKw),
            BatteryLossKwh = lossKwh,
            PvKwh = ownKwh + exportKwh,
            ImportKwh = importKwh,
            ExportKwh = exportKwh,
            UnservedKwh = missingKwh - importKwh,
            Bill =
                (importKwh * Mean(hours, hour => hour.ImportPrice, hour => hour.LoadKw - hour.PvKw))
                - (exportKwh * Mean(hours, hour => hour.ExportPrice, hour => hour.PvKw - hour.LoadKw))
                + (site.Tariff.FixedPerMonth * hours.Length / 24 / date.Calendar.GetDaysInMonth(date.Year, date.Month)),
        };
    }

    /// <summary>Over the hours whose weight is positive, or over all where there are none.</summary>
    private static double Mean(PlainHour[] hours, Func<PlainHour, double> price, Func<PlainHour, double> weight) =>
        hours.Sum(hour => Math.Max(0, weight(hour))) is > 0 and var sum
            ? hours.Sum(hour => price(hour) * Math.Max(0, weight(hour))) / sum
            : hours.Average(price);
}
