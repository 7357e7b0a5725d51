using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Mpc.Dispatch;

namespace Hems.Mpc.Planning;

/// <summary>
/// Where a plan needs a mode that an inverter cannot be told, its steps get what the inverter does alone.
/// </summary>
internal static class OwnBatteryControl
{
    public static void Apply(PlanRequest request, Step[] steps)
    {
        foreach (var battery in request.Site.Batteries)
        {
            if (battery.Lacks.Count > 0 && !request.Site.Grid.IsIsland && request.State.Socs[battery.Key] is { } soc)
            {
                Apply(request.Site, battery, soc, steps);
            }
        }
    }

    private static void Apply(Site site, Battery battery, double soc, Step[] steps)
    {
        var hasDeparted = false;
        for (var k = 0; k < steps.Length; k++)
        {
            var step = steps[k];
            var mode = BatteryChoice.Of(battery, step).Mode;
            hasDeparted |= battery.Lacks.Contains(mode);
            if (hasDeparted)
            {
                var plannedKw = step.KwOf(battery) - (battery.StandbyW / 1000);
                var isAlone = mode == BatteryMode.Auto || battery.Lacks.Contains(mode);
                var pvKw = step.PvKw + step.CurtailedKw;
                var wantedKw = isAlone ? plannedKw + step.CurtailedKw - step.MeterKw : plannedKw;
                var flowKw = battery.Within(soc, Math.Max(wantedKw, -battery.MostDischargeKw(pvKw)), step.Hours);

                // Behind a hybrid inverter, what the battery takes decides how much PV is clipped.
                var savedKw = Math.Clamp(flowKw, 0, battery.ClippedKw(pvKw)) - battery.ClippedKw(step.PvKw);
                step = step with
                {
                    PvKw = step.PvKw + savedKw,
                    CurtailedKw = step.CurtailedKw - savedKw,
                    BatteryKw = step.BatteryKw + flowKw - plannedKw,
                    AssetsKw = step.AssetsKw.Plus(battery.Key, flowKw - plannedKw),
                    Socs = step.Socs.With(battery.Key, battery.Advance(soc, flowKw, step.Hours)),
                };
                steps[k] = Curtailed(site, step);
            }

            soc = step.Socs[battery.Key]!.Value;
        }
    }

    /// <summary>A battery that is full sooner leaves more for the connection's limit to cut.</summary>
    private static Step Curtailed(Site site, Step step)
    {
        var excessKw = Math.Clamp(-step.MeterKw - site.Grid.MaxExportKw ?? 0, 0, step.PvKw);
        return step with { PvKw = step.PvKw - excessKw, CurtailedKw = step.CurtailedKw + excessKw };
    }
}
