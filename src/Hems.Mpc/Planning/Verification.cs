using Hems.Model.Buildings;
using Hems.Model.Heating;
using Hems.Model.Planning;

namespace Hems.Mpc.Planning;

/// <summary>
/// Replays a plan on the physical model, apart from the programme that made it, and checks every hard limit.
/// </summary>
internal static class Verification
{
    private const double Kelvin = 0.02;
    private const double Kw = 0.02;
    private const double Kwh = 0.02;

    /// <returns>The first fault, or null.</returns>
    public static string? Fault(PlanRequest request, IReadOnlyList<Step> steps) =>
        HeatPumpFault(request, steps)
        ?? ZoneFault(request, steps)
        ?? TankFault(request, steps)
        ?? BatteryFault(request, steps);

    private static string? HeatPumpFault(PlanRequest request, IReadOnlyList<Step> steps)
    {
        var site = request.Site;
        foreach (var step in steps)
        {
            var totalKw = step.HeatKw + step.HotWaterKw;
            if (!(step.HeatKw >= 0 && step.HotWaterKw >= 0 && totalKw <= site.HeatPump.MaxHeatKw + Kw))
            {
                return At(step, "the heat pump is outside its range");
            }

            if (!(step.PvKw >= -Kw && double.IsFinite(step.MeterKw)) || -step.MeterKw > site.Grid.MaxExportKw + Kw)
            {
                return At(step, "PV or export is outside its range");
            }
        }

        return null;
    }

    private static string? ZoneFault(PlanRequest request, IReadOnlyList<Step> steps)
    {
        var (zone, state) = (request.Site.Zones[0], request.State.Zones[0]);
        var (before, dynamics, minutes) = (state.Temperatures, default(ZoneDynamics), 0);
        var unheated = before;
        foreach (var step in steps)
        {
            if (step.Minutes != minutes)
            {
                (dynamics, minutes) = (ZoneDynamics.Over(zone, step.Hours), step.Minutes);
            }

            var planned = step.Zones[0];
            var gainKw = planned.SolarGainKw + (zone.InternalGainW / 1000) + state.UnexplainedGainKw;
            var after = dynamics.Advance(before, step.OutdoorC, gainKw, planned.HeatKw);
            unheated = dynamics.Advance(unheated, step.OutdoorC, gainKw, 0);
            if (!(Math.Abs(after.RoomC - planned.RoomC) + Math.Abs(after.SlabC - planned.SlabC) <= Kelvin))
            {
                return At(step, "room or slab does not follow from the heat");
            }

            if (planned.HeatKw > Kw && planned.SlabC > Math.Max(zone.SlabMaxC, unheated.SlabC) + Kelvin)
            {
                return At(step, "the slab is heated above its maximum");
            }

            before = new ZoneTemperatures(planned.RoomC, planned.SlabC);
        }

        return null;
    }

    private static string? TankFault(PlanRequest request, IReadOnlyList<Step> steps)
    {
        if (request.Site.HotWater is not { } tank || request.State.TankC is not { } beforeC)
        {
            return null;
        }

        var topC = tank.DisinfectEveryDays is null ? tank.MaxC : Math.Max(tank.MaxC, HotWaterTank.DisinfectionC);
        foreach (var step in steps)
        {
            var afterC = tank.Advance(beforeC, step.HotWaterKw - step.HotWaterDrawKw, step.Hours);
            if (!(Math.Abs(afterC - step.TankC!.Value) <= Kelvin))
            {
                return At(step, "the tank does not follow from the heat");
            }

            if (afterC > topC + Kelvin && step.HotWaterKw > Kw)
            {
                return At(step, "the tank is heated above its maximum");
            }

            beforeC = step.TankC.Value;
        }

        return null;
    }

    private static string? BatteryFault(PlanRequest request, IReadOnlyList<Step> steps)
    {
        if (request.Site.Battery is not { } battery || request.State.Soc is not { } before)
        {
            return null;
        }

        var slack = Kwh / battery.CapacityKwh;
        var (lowest, highest) = (Math.Min(battery.MinSoc, before) - slack, Math.Max(battery.MaxSoc, before) + slack);
        foreach (var step in steps)
        {
            var flowKw = step.BatteryKw - (battery.StandbyW / 1000);
            if (!(Math.Abs(battery.Advance(before, flowKw, step.Hours) - step.Soc!.Value) <= slack))
            {
                return At(step, "the charge does not follow from the battery's power");
            }

            if (
                step.Soc < lowest
                || step.Soc > highest
                || flowKw > battery.MaxChargeKw + Kw
                || -flowKw > battery.MaxDischargeKw + Kw
            )
            {
                return At(step, "the battery is outside its range");
            }

            if (
                (!battery.GridCharging && Math.Min(flowKw, step.MeterKw) > Kw)
                || (!battery.GridExport && Math.Min(-flowKw, -step.MeterKw) > Kw)
            )
            {
                return At(step, "the battery trades with the grid where it may not");
            }

            before = step.Soc.Value;
        }

        return null;
    }

    private static string At(Step step, string fault) => $"at {step.Time} {fault}";
}
