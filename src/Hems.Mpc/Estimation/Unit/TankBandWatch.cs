using Hems.Model.Control;
using Hems.Model.Heating;

namespace Hems.Mpc.Estimation.Unit;

/// <summary>Learns where a unit starts and stops heating its tank, and with how much heat.</summary>
internal sealed class TankBandWatch
{
    private const double NoHeatKw = 0.2;

    /// <summary>A shorter break in a run is a defrost.</summary>
    private const double BreakHours = 0.2;

    /// <summary>A start or stop this soon after a new order is the answer to it, and tells no threshold.</summary>
    private const double AnswerHours = 0.25;

    /// <summary>Each run moves a figure by this share of its error, of which only so many kelvin count.</summary>
    private const double Share = 0.3;
    private const double MostErrorK = 3;

    private Run? run;
    private double idleHours;

    public void Forget() => (run, idleHours) = (null, 0);

    public OwnBehaviour Observe(OwnBehaviour known, in UnitCycle cycle)
    {
        if (cycle.TankSensorC is not { } sensorC)
        {
            Forget();
            return known;
        }

        var setpointC = known.TankSetpointC(cycle.Order);
        if (cycle.HotWaterKw > NoHeatKw)
        {
            // A sensor that a draw has just made plunge is far below the threshold that it passed.
            var errorK = setpointC - sensorC - known.HysteresisK;
            if (run is null && cycle.OrderHours > AnswerHours && Math.Abs(errorK) < 2 * MostErrorK)
            {
                known = known with { HysteresisK = Math.Clamp(known.HysteresisK + Moved(errorK), 1, 15) };
            }

            var (hours, kwh) = ((run?.Hours ?? 0) + cycle.Hours, (run?.Kwh ?? 0) + (cycle.Hours * cycle.HotWaterKw));
            (run, idleHours) = (new Run(hours, kwh, sensorC, cycle.Order), 0);
            return known;
        }

        idleHours += cycle.Hours;
        if (idleHours < BreakHours)
        {
            return known;
        }

        if (run is { } ended)
        {
            (run, idleHours) = (null, 0);
            return AfterRun(known, ended, hasKeptOrder: cycle.OrderHours > BreakHours + cycle.Hours);
        }

        // It should have started by now, so it wants less than was thought.
        var refusedK = Math.Min(0, sensorC + known.HysteresisK + 1 - setpointC);
        if (idleHours < 2 * AnswerHours || cycle.OrderHours < 2 * AnswerHours || refusedK == 0)
        {
            return known;
        }

        idleHours = 0;
        return WithSetpoint(known, cycle.Order, refusedK);
    }

    private static double Moved(double errorK) => Share * Math.Clamp(errorK, -MostErrorK, MostErrorK);

    private static OwnBehaviour AfterRun(OwnBehaviour known, Run run, bool hasKeptOrder)
    {
        if (run.Hours > AnswerHours)
        {
            known = known with { HotWaterKw = double.Lerp(known.HotWaterKw, run.Kwh / run.Hours, Share) };
        }

        var wasDisinfection = !run.Order.IsRaised && run.EndC > HotWaterTank.DisinfectionC - 1;
        return hasKeptOrder && !wasDisinfection
            ? WithSetpoint(known, run.Order, run.EndC - known.TankSetpointC(run.Order))
            : known;
    }

    private static OwnBehaviour WithSetpoint(OwnBehaviour known, UnitOrder order, double errorK) =>
        order.TankC is not null ? known
        : order.IsRaised ? known with { RaisedTankC = known.TankSetpointC(order) + Moved(errorK) }
        : known with { TankC = known.TankC + Moved(errorK) };

    private readonly record struct Run(double Hours, double Kwh, double EndC, UnitOrder Order);
}
