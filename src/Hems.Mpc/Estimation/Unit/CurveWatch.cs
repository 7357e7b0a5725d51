using Hems.Model.Control;
using Hems.Model.Heating;

namespace Hems.Mpc.Estimation.Unit;

/// <summary>Learns a unit's curve, its heating limit and its cycling from the heat that it gives the rooms.</summary>
internal sealed class CurveWatch(double trust)
{
    private const double SampleHours = 0.5;
    private const double NoHeatKw = 0.1;
    private const double FullShare = 0.9;
    private const double LeastNoiseK = 1;
    private const double LimitStepK = 0.1;
    private const double LowestLimitC = 10;
    private const double HighestLimitC = 20;

    /// <summary>A room this far above its setpoint gives no unit a reason to heat in summer.</summary>
    private const double WarmK = 0.7;

    /// <summary>The cycling is judged by about this many starts.</summary>
    private const double RememberedStarts = 30;

    private readonly CurveFit fit = new(trust);
    private Sums sums;

    public void Forget() => sums = default;

    /// <summary>For a time in which the unit was free to heat the rooms.</summary>
    public OwnBehaviour Observe(OwnBehaviour known, HeatPump pump, Circuit circuit, in UnitCycle cycle)
    {
        var (hours, order) = (cycle.Hours, cycle.Order);
        sums = sums.Order == order ? sums : new Sums { Order = order };
        sums.Hours += hours;
        sums.HeatKwh += hours * cycle.HeatKw;
        sums.SinkCh += hours * cycle.SinkC;
        sums.LackKh += hours * cycle.LackK;
        sums.Starts += cycle.Started ? 1 : 0;
        if (sums.Hours < SampleHours - 1e-6)
        {
            return known;
        }

        var (all, kPerKw) = (sums, OwnCurve.KPerKw(circuit));
        sums = default;
        var (heatKw, sinkC, lackK) = (all.HeatKwh / all.Hours, all.SinkCh / all.Hours, all.LackKh / all.Hours);
        var expectedKw = (known.Curve.AimC(cycle.Outdoor.CurveC, lackK, order) - sinkC) / kPerKw;
        var (seasonC, rests) = (cycle.Outdoor.SeasonC, heatKw < NoHeatKw);
        if (seasonC > known.LimitC)
        {
            var heatsOn = !rests && lackK < -WarmK;
            return heatsOn ? known with { LimitC = Math.Min(HighestLimitC, known.LimitC + LimitStepK) } : known;
        }

        if (rests && lackK < 0 && expectedKw > pump.MinHeatKw && seasonC > known.LimitC - 2)
        {
            return known with { LimitC = Math.Max(LowestLimitC, known.LimitC - LimitStepK) };
        }

        // At either end of its range, the heat only says that the aim lies beyond.
        var isFull = heatKw > FullShare * Math.Min(circuit.MostKw, pump.CapacityKw(cycle.Outdoor.CurveC));
        if ((rests && expectedKw <= 0) || (isFull && expectedKw >= heatKw))
        {
            return known;
        }

        var sample = new CurveSample(all.Hours, order, cycle.Outdoor.CurveC, lackK, sinkC + (heatKw * kPerKw));
        return known with
        {
            Curve = fit.Update(known.Curve, sample, LeastNoiseK + (pump.MinHeatKw * kPerKw / 2)),
            CycleHours = CycleHours(known.CycleHours, expectedKw / Math.Max(pump.MinHeatKw, NoHeatKw), all),
            WatchedHours = known.WatchedHours + all.Hours,
        };
    }

    private static double CycleHours(double knownHours, double duty, in Sums all)
    {
        if (duty is <= 0 or >= 1)
        {
            return knownHours;
        }

        var expected = duty * (1 - duty) * all.Hours / knownHours;
        return Math.Clamp(knownHours * (RememberedStarts + expected) / (RememberedStarts + all.Starts), 0.1, 3);
    }

    private struct Sums
    {
        public UnitOrder Order;
        public double Hours,
            HeatKwh,
            SinkCh,
            LackKh,
            Starts;
    }
}
