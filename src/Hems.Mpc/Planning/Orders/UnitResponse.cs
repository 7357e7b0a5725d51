using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Mpc.Planning.Runs;

namespace Hems.Mpc.Planning.Orders;

/// <summary>
/// Predicts one step of a unit under an order: the tank first, by its thermostat, and the rooms by its curve for the rest
/// of the time. Below its least load it cycles, and gives the heat that its curve asks for on average.
/// </summary>
internal sealed class UnitResponse(Site site, Circuit circuit, OwnBehaviour unit, bool isLayered)
{
    /// <summary>The sensor of a layered tank feels nothing of this much cold water, and then falls steeply.</summary>
    private const double HiddenShare = 0.16;
    private const double SensorSteepness = 1.6;

    /// <summary>The share of a layered tank that stays hotter while the part below it is reheated.</summary>
    private const double TopShare = 0.3;

    /// <summary>How far the flow lies above the water at the coil, at a unit's usual heat for the tank.</summary>
    private const double CoilK = 7;

    /// <summary>A thermostat that starts no further than this below the tank's minimum keeps that well enough.</summary>
    private const double PlayK = 1.5;

    private readonly double leastSensorC = site.HotWater?.MinC - PlayK ?? 0;
    private readonly double kPerKw = OwnCurve.KPerKw(circuit);
    private readonly double startCost = site.HeatPump.StartCost;
    private readonly double leastKw = Math.Max(site.HeatPump.MinHeatKw, 1e-3);
    private readonly double ambientC = site.HotWater?.AmbientC ?? 0;
    private readonly double flowKPerKw = circuit.SourceFlowC(0, 0, 1) - circuit.SourceFlowC(0, 0, 0);
    private readonly double approachK = circuit.SourceFlowC(0, 0, 0);

    public double SensorC(double meanC, double topC)
    {
        if (!isLayered || topC <= meanC)
        {
            return meanC;
        }

        var spanK = Math.Max(1, topC - HotWaterTank.MainsC);
        return topC - Math.Clamp(SensorSteepness * (topC - meanC - (HiddenShare * spanK)), 0, spanK);
    }

    /// <param name="before">The step before, or the present.</param>
    public void Advance(ref OrderPath path, in UnitOrder order, in OrderStep before, in OrderStep step, in RunStep run)
    {
        var free = order.IsBlocked ? 0 : step.Available;
        var tank = run.Tank.Store.PerKw.First > 0 ? HeatTank(ref path, order, before, step, run, free) : default;
        var rooms = HeatRooms(ref path, order, before, step, run, free - tank.Share);

        // It draws its whole power for a part of the step, which a small PV surplus does not cover.
        var idle = 1 - tank.Share - rooms.Share;
        var relaxedKw = run.RelaxedElectricKw;
        var perHour =
            (tank.Share > 0 ? tank.Share * Expected(run.Power, tank.ElectricKw - relaxedKw, step.DoubtKw) : 0)
            + (rooms.Share > 0 ? rooms.Share * Expected(run.Power, rooms.ElectricKw - relaxedKw, step.DoubtKw) : 0)
            + (idle * Expected(run.Power, -relaxedKw, step.DoubtKw));
        var duty = free - tank.Share > 1e-6 ? rooms.Share / (free - tank.Share) : 0;
        var starts =
            Math.Max(0, (tank.Share > 0 ? 1 : duty) - path.Running)
            + (duty * (1 - duty) * step.Hours / unit.CycleHours);
        path.Running = path.HeatsTank ? 1 : duty;
        path.Cost += (perHour * step.Hours) + (starts * startCost);
    }

    /// <summary>A surplus that is forecast may be larger or smaller.</summary>
    private static double Expected(in PowerCost power, double changeKw, double doubtKw) =>
        doubtKw > 0
            ? (power.Of(changeKw - doubtKw) + power.Of(changeKw) + power.Of(changeKw + doubtKw)) / 3
            : power.Of(changeKw);

    private Load HeatTank(
        ref OrderPath path,
        in UnitOrder order,
        in OrderStep before,
        in OrderStep step,
        in RunStep run,
        double free
    )
    {
        ref readonly var store = ref run.Tank.Store;
        var (retention, perKw) = (store.FromFirst.First, store.PerKw.First);
        var (startC, setpointC) = (before.TankC + path.TankK, unit.TankSetpointC(order));
        var sensorC = SensorC(startC, path.TopC) + path.SensorBiasK;
        var wants = sensorC < setpointC - (path.HeatsTank ? 0 : unit.HysteresisK);
        var idleK = (retention * path.TankK) - (perKw * run.Tank.RelaxedKw);
        var (share, fullKw, topC) = (0.0, 0.0, path.TopC);
        path.TopC = ambientC + (retention * (path.TopC - ambientC));
        path.HeatsTank = false;
        if (wants && free > 0)
        {
            var endC = setpointC + (isLayered ? TopShare * Math.Max(0, path.TopC - setpointC) : 0);
            fullKw = Math.Min(unit.HotWaterKw, run.MostKw / step.Available);
            var needed = (Math.Min(endC - step.TankC, store.HeadroomK) - idleK) / (perKw * fullKw);
            (share, path.HeatsTank) = (Math.Clamp(needed, 0, free), needed > free);
        }

        path.HotWaterKw = share * fullKw;
        path.TankK = idleK + (perKw * path.HotWaterKw);
        var meanC = step.TankC + path.TankK;
        if (share > 0)
        {
            path.TopC = path.HeatsTank ? path.TopC : meanC;
            path.SensorBiasK = path.HeatsTank ? Math.Min(0, meanC - SensorC(meanC, path.TopC)) : 0;
            path.IsDisinfected |= meanC >= HotWaterTank.DisinfectionC - 0.5;
        }

        path.TopC = Math.Max(path.TopC, meanC);

        // Its own thermostat looks after the tank, unless that is held back or is set too low.
        var isHeldBack = free == 0 || setpointC - unit.HysteresisK < leastSensorC;
        if (step.IsBoosted || (isHeldBack && share == 0 && SensorC(meanC, path.TopC) + path.SensorBiasK < leastSensorC))
        {
            path.Cost += store.BelowCostPerK * Math.Max(0, store.ToLowK - path.TankK);
        }

        // The coil lies at the bottom, which is as far below the mean as the top is above it.
        var middleC = (startC + meanC) / 2;
        var input = step.ForTank.At(middleC - (isLayered ? Math.Max(0, topC - middleC) : 0) + CoilK);
        return new Load(share, run.Tank.Input.RunningKw + (fullKw * input));
    }

    private Load HeatRooms(
        ref OrderPath path,
        in UnitOrder order,
        in OrderStep before,
        in OrderStep step,
        in RunStep run,
        double free
    )
    {
        ref readonly var zones = ref run.Rooms.Store;
        var idle = zones.Carry(path.ZonesK) + (zones.PerKw * -run.Rooms.RelaxedKw);
        var (startK, idleK, perKw, headroomK) = run.Buffer is { } store
            ? (
                path.BufferK,
                (store.Retention * path.BufferK) - (store.KPerKw * run.Rooms.RelaxedKw),
                store.KPerKw,
                store.HeadroomK
            )
            : (path.ZonesK.Second, idle.Second, zones.PerKw.Second, zones.HeadroomK);

        // A light sink follows its heat within the step, so it is mostly near where it ends.
        var late = 1 - (1 / (2 + (perKw * free / kPerKw)));
        var sinkC = double.Lerp(before.SinkC + startK, step.SinkC + idleK, late);
        var lackK = ((before.LackK + step.LackK) / 2) - path.ZonesK.First;
        var isSummer = step.Outdoor.SeasonC > unit.LimitC && lackK < 0;
        var aimC = unit.Curve.AimC(step.Outdoor.CurveC, lackK, order);
        var kw = isSummer || free < 1e-6 ? 0 : (aimC - sinkC) / (kPerKw + (late * perKw * free));
        var mostKw =
            free < 1e-6 ? 0 : Math.Min(run.Rooms.Range.MaxKw / step.Available, (headroomK - idleK) / (perKw * free));
        kw = Math.Max(0, Math.Min(kw, mostKw));
        path.HeatKw = kw * free;
        if (run.Buffer is { } buffer)
        {
            var offsetK = idleK + (perKw * path.HeatKw);
            var passedKw = buffer.PassedKw(offsetK, 0);
            path.BufferK = offsetK - (perKw * passedKw);
            path.ZonesK = zones.Carry(path.ZonesK) + (zones.PerKw * passedKw);
        }
        else
        {
            path.ZonesK = idle + (zones.PerKw * path.HeatKw);
        }

        // A zone with warmth to spare does not help one at the edge of its band when the unit gives less.
        var (coldK, warmK) = (
            Math.Max(0, zones.ToLowK + zones.UnevenK - path.ZonesK.First),
            Math.Max(0, path.ZonesK.First - zones.ToHighK)
        );
        path.Cost += (zones.BelowCostPerK2 * coldK * coldK) + (zones.AboveCostPerK2 * warmK * warmK);
        if (kw <= 0)
        {
            return default;
        }

        var onKw = Math.Max(kw, leastKw);
        var backupKw = Math.Max(0, onKw - (run.MostKw / step.Available));
        var flowC = sinkC + (late * perKw * path.HeatKw) + approachK + (flowKPerKw * onKw);
        var electricKw = run.Rooms.Input.RunningKw + ((onKw - backupKw) * step.ForRooms.At(flowC)) + backupKw;
        return new Load(free * kw / onKw, electricKw);
    }

    /// <summary>It draws this much for this share of the step.</summary>
    private readonly record struct Load(double Share, double ElectricKw);
}
