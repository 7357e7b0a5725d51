using Hems.Model.Sites;
using Hems.Simulation.Results;

namespace Hems.Simulation.Sizing;

/// <summary>
/// Ochs's estimate: each month a home uses min(PV, f × load) of its own electricity. The tuning factor f grows with
/// the load factor and the stores. It knows nothing of discomfort, starts or peaks.
/// </summary>
public static class MonthlyBalance
{
    // scripts/sizing-results fit: from the family house under mpc, in Düsseldorf in 2024.
    private const double Daylight = 0.4;
    private const double ByTank = 0.3;
    private const double ByBattery = 2;
    private const double Rise = 1;

    public static Indicators Estimate(Scenario scenario) =>
        Totals.Of([
            .. PlainHome
                .Hours(scenario)
                .GroupBy(hour => (hour.Date.Year, hour.Date.Month))
                .Select(month => Month(scenario.Truth, [.. month])),
        ]);

    /// <param name="loadFactor">PV over load.</param>
    /// <param name="tankDays">The water stores' equivalent in electricity, over a day's load.</param>
    /// <param name="batteryDays">The battery's usable capacity, over a day's load.</param>
    internal static double TuningFactor(double loadFactor, double tankDays, double batteryDays)
    {
        // With endless PV, only that part of the night is left which the stores cannot bridge.
        var most = 1 - ((1 - Daylight - (ByTank * Math.Tanh(tankDays))) * Math.Exp(-ByBattery * batteryDays));
        return most * (1 - Math.Exp(-Rise * loadFactor / most));
    }

    private static Indicators Month(Site site, PlainHour[] hours)
    {
        var (pvKwh, loadKwh) = (hours.Sum(hour => hour.PvKw), hours.Sum(hour => hour.LoadKw));
        var dayKwh = loadKwh * 24 / hours.Length;
        var batteryKwh = site.Battery is { } battery ? battery.CapacityKwh * (battery.MaxSoc - battery.MinSoc) : 0;

        // A heat pump on a meter of its own gets no PV.
        var shares = site.Tariff.HeatPump is null;
        var reachedKwh = shares ? loadKwh : hours.Sum(hour => hour.HouseholdKw);
        var tankKwh = shares ? StorageEquivalent.Kwh(site) : 0;
        var ownKwh =
            reachedKwh > 0
                ? Math.Min(pvKwh, TuningFactor(pvKwh / reachedKwh, tankKwh / dayKwh, batteryKwh / dayKwh) * reachedKwh)
                : 0;
        var (missingKwh, spareKwh) = (loadKwh - ownKwh, pvKwh - ownKwh);
        var importKwh = site.Grid.IsIsland ? 0 : missingKwh;
        var exportKwh = site.Grid.MaxExportKw == 0 ? 0 : spareKwh;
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
