using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Heating;
using Hems.Model.Planning;
using Hems.Mpc.Planning;
using NodaTime;

namespace Hems.Mpc;

/// <summary>How far one step's draw can be moved if no other step is called on.</summary>
/// <param name="PlannedKw">At the grid, positive when importing.</param>
/// <param name="UpKw">What a <c>force</c> signal adds.</param>
/// <param name="DownKw">How far below the plan an import limit on the site can be kept.</param>
public sealed record FlexibleStep(Instant Time, int Minutes, double PlannedKw, double UpKw, double DownKw);

/// <summary>Reads from a plan what the stores have in hand.</summary>
public static class Flexibility
{
    /// <summary>The share that is promised. The rest is for wrong forecasts.</summary>
    private const double Promised = 0.8;

    /// <summary>A dip that residents do not feel, and that the next steps make up.</summary>
    private const double UnfeltK = 0.15;

    private static readonly Duration Felt = Duration.FromHours(4);

    public static IReadOnlyList<FlexibleStep> Of(PlanRequest request, Plan plan) =>
        [
            .. plan.Steps.Select(
                (step, k) =>
                {
                    var socs = k == 0 ? request.State.Socs : plan.Steps[k - 1].Socs;
                    var batteries = request.Site.Batteries.Select(each => OfBattery(each, step, socs[each.Key])).ToList();
                    var (batteryUp, batteryDown) = (batteries.Sum(each => each.Up), batteries.Sum(each => each.Down));
                    var (pumpUp, pumpDown) = request.Site.HasHeating ? OfHeatPump(request, plan, k) : default;
                    var limited = request.Signals.Any(signal =>
                        signal.Kind is SignalKind.Block or SignalKind.ImportLimit
                        && signal.Start < step.End
                        && signal.End > step.Time
                    );
                    var upKw = limited
                        ? 0
                        : Math.Min(
                            batteryUp + pumpUp,
                            (request.Site.Grid.MaxImportKw ?? double.PositiveInfinity) - step.GridKw
                        );
                    return new FlexibleStep(
                        step.Time,
                        step.Minutes,
                        step.GridKw,
                        Promised * Math.Max(0, upKw),
                        Promised * Math.Clamp(step.GridKw, 0, batteryDown + pumpDown)
                    );
                }
            ),
        ];

    private static (double Up, double Down) OfBattery(Battery battery, Step step, double? socBefore)
    {
        if (socBefore is not { } soc)
        {
            return default;
        }

        var kwPerSoc = battery.CapacityKwh / step.Hours;
        var chargeKw = battery.GridCharging ? Math.Min(battery.MaxChargeKw, (battery.MaxSoc - soc) * kwPerSoc) : 0;
        var dischargeKw = Math.Clamp(
            (soc - battery.MinSoc - 0.05) * kwPerSoc * battery.DischargeEfficiency,
            0,
            battery.MostDischargeKw(step.PvKw)
        );
        return (Math.Max(0, chargeKw - step.KwOf(battery)), Math.Max(0, dischargeKw + step.KwOf(battery)));
    }

    private static (double Up, double Down) OfHeatPump(PlanRequest request, Plan plan, int k)
    {
        var (site, step, zone) = (request.Site, plan.Steps[k], request.Circuit.Whole);
        var stoppableKw = Math.Max(0, step.HeatPumpKw - site.HeatPump.StandbyKw);
        if (request.Circuit.Cools)
        {
            // The dew point may take any room for more cooling away, and a pause costs no warmth.
            return (0, step.HotWaterKw == 0 ? stoppableKw : 0);
        }

        var after = plan.Steps.Skip(k).TakeWhile(later => later.Time < step.End + Felt).ToList();
        var (kwhPerK, tank, pump) = (zone.RoomCapacityKwhPerK + zone.SlabCapacityKwhPerK, site.HotWater, site.HeatPump);
        var slabC = step.Zones.Max(each => each.SlabC);
        var roomCanWait =
            step.HeatKw * step.Hours
            <= kwhPerK * (UnfeltK + after.Min(later => later.Zones.Min(each => each.RoomC - each.LowC)));
        var tankCanWait =
            step.HotWaterKw == 0
            || step.TankC - (step.HotWaterKw * step.Hours / tank?.CapacityKwhPerK)
                >= tank?.MinC - request.State.TankSlackK;

        var floorKwh = Math.Min(
            kwhPerK * after.Min(later => later.Zones.Min(each => each.HighC - each.RoomC) - 1) ?? 0,
            zone.SlabCapacityKwhPerK * (zone.SlabMaxC - slabC - 1)
        );
        floorKwh = (site.Buffer?.MaxC - step.BufferC - 3) * site.Buffer?.CapacityKwhPerK ?? floorKwh;
        var tankKwh = (tank?.MaxC - step.TankC - 3) * tank?.CapacityKwhPerK ?? 0;
        var heatKw = Math.Min(
            0.8 * pump.MostHeatKw(step.OutdoorC),
            step.HeatKw + step.HotWaterKw + ((Math.Max(0, floorKwh) + Math.Max(0, tankKwh)) / step.Hours)
        );
        var resting =
            request.State.Compressor is { IsRunning: false } rest && step.Time < rest.Since + pump.MinimumRest;
        var sure =
            pump.Control.OrdersHeat() && !pump.HeatsByItself
            && !resting
            && heatKw >= pump.MinHeatKw
            && !request.Wishes.IsQuiet(step.Time, site.Location.TimeZone);
        var upKw = sure
            ? pump.ElectricKw(heatKw, step.OutdoorC, request.Circuit.SourceFlowC(slabC, step.BufferC, heatKw))
                - step.HeatPumpKw
            : 0;
        return (Math.Max(0, upKw), roomCanWait && tankCanWait ? stoppableKw : 0);
    }
}
