using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Mpc.Dispatch;

namespace Hems.Mpc.Planning;

/// <summary>Where a plan needs a mode that the inverter cannot be told, its steps get what the inverter does alone.</summary>
internal static class OwnBatteryControl
{
    public static void Apply(PlanRequest request, Step[] steps)
    {
        if (request is not { Site.Battery: { Lacks.Count: > 0 } battery, State.Soc: { } soc } || request.Site.Grid.IsIsland)
        {
            return;
        }

        var standbyKw = battery.StandbyW / 1000;
        var hasDeparted = false;
        for (var k = 0; k < steps.Length; k++)
        {
            var step = steps[k];
            var mode = BatteryChoice.Of(battery, step).Mode;
            hasDeparted |= battery.Lacks.Contains(mode);
            if (hasDeparted)
            {
                var spareKw = step.CurtailedKw + step.BatteryKw - step.MeterKw - standbyKw;
                var isAlone = mode == BatteryMode.Auto || battery.Lacks.Contains(mode);
                var flowKw = Within(battery, soc, isAlone ? spareKw : step.BatteryKw - standbyKw, step.Hours);
                step = step with { BatteryKw = flowKw + standbyKw, Soc = battery.Advance(soc, flowKw, step.Hours) };
                steps[k] = Curtailed(request.Site, step);
            }

            soc = step.Soc!.Value;
        }
    }

    private static double Within(Battery battery, double soc, double flowKw, double hours)
    {
        var kwPerSoc = battery.CapacityKwh / hours;
        var roomKw = Math.Max(0, battery.MaxSoc - soc) * kwPerSoc / battery.ChargeEfficiency;
        var storedKw = Math.Max(0, soc - battery.MinSoc) * kwPerSoc * battery.DischargeEfficiency;
        return Math.Clamp(flowKw, -Math.Min(battery.MaxDischargeKw, storedKw), Math.Min(battery.MaxChargeKw, roomKw));
    }

    /// <summary>A battery that is full sooner leaves more for the connection's limit to cut.</summary>
    private static Step Curtailed(Site site, Step step)
    {
        var excessKw = Math.Clamp(-step.MeterKw - site.Grid.MaxExportKw ?? 0, 0, step.PvKw);
        return step with { PvKw = step.PvKw - excessKw, CurtailedKw = step.CurtailedKw + excessKw };
    }
}
