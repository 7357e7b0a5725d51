using Hems.Model.Assets;
using Hems.Model.Planning;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Runtime.Residents;

/// <summary>What one plan takes more than another over the same two days. Less is negative.</summary>
/// <param name="Cost">For energy, without fixed and peak charges. An island has none.</param>
/// <param name="ElectricityKwh">For heat and cold.</param>
internal sealed record PlanDifference(double Hours, double? Cost, double ElectricityKwh)
{
    private static readonly Duration Longest = Duration.FromHours(48);

    /// <summary>What is left in store at the end counts at the mean price, or filling up cheaply would seem dear.</summary>
    public static PlanDifference Of(Site site, IReadOnlyList<Step> before, IReadOnlyList<Step> after)
    {
        var count = before.Count(step => step.End <= before[0].Time + Longest);
        Step[] old = [.. before.Take(count)];
        Step[] changed = [.. after.Take(count)];
        double More(Func<Step, double> perHour) => Sum(changed, perHour) - Sum(old, perHour);

        var hours = Sum(old, _ => 1);
        Step[] both = [.. old, .. changed];
        var heatKwh = Sum(both, step => Math.Abs(step.HeatKw) + step.HotWaterKw);
        var kwhPerHeat = heatKwh > 0 ? Sum(both, step => step.CompressorKw) / heatKwh : 0;
        var cools = Sum(both, step => step.HeatKw) < 0;
        var storedKwh = kwhPerHeat * MoreHeatKwh(site, old[^1], changed[^1], cools);
        var chargeKwh = site.Batteries.Sum(battery =>
            battery.CapacityKwh * ((changed[^1].Socs[battery.Key] - old[^1].Socs[battery.Key]) ?? 0)
        );
        var leftOver =
            (storedKwh * Sum(old, step => step.HeatPumpPrice ?? step.ImportPrice))
            + (chargeKwh * Sum(old, step => step.ImportPrice));
        var cost = More(step => CostPerHour(site, step)) - (leftOver / hours);
        return new(hours, site.Grid.IsIsland ? null : cost, More(step => step.HeatPumpKw) - storedKwh);
    }

    private static double Sum(Step[] steps, Func<Step, double> perHour) =>
        steps.Sum(step => perHour(step) * step.Hours);

    private static double CostPerHour(Site site, Step step) =>
        (step.MeterKw * (step.MeterKw > 0 ? step.ImportPrice : step.ExportPrice))
        + (step.HeatPumpKw * (step.HeatPumpPrice ?? 0))
        + site.BoughtPerHour(step.AssetsKw);

    /// <summary>A room that is wanted warmer or colder has not stored that difference for later.</summary>
    private static double MoreHeatKwh(Site site, Step old, Step changed, bool cools)
    {
        var kwh =
            (((changed.TankC - old.TankC) * site.HotWater?.CapacityKwhPerK) ?? 0)
            + (((changed.BufferC - old.BufferC) * site.Buffer?.CapacityKwhPerK) ?? 0);
        foreach (var (i, zone) in site.Zones.Index())
        {
            var (was, now) = (old.Zones[i], changed.Zones[i]);
            if (!cools && was.LowC == now.LowC)
            {
                kwh += zone.RoomCapacityKwhPerK * (now.RoomC - was.RoomC);
                kwh += zone.SlabCapacityKwhPerK * (now.SlabC - was.SlabC);
            }
        }

        return kwh;
    }
}
