using Hems.Model.Control;
using Hems.Model.Heating;

namespace Hems.Mpc.Estimation.Unit;

/// <summary>A Kalman filter on the terms of a unit's own curve. They drift, since owners change their settings.</summary>
internal sealed class CurveFit
{
    private const int Terms = 6;

    /// <summary>An observation further off than this many deviations counts as if it were that far.</summary>
    private const double MostDeviations = 3;

    /// <summary>How far a real unit may be from the expected one, in the order of <see cref="OwnCurve"/>.</summary>
    private static readonly double[] Doubts = [3, 0.15, 2, 4, 0.1, 0.4];

    /// <summary>The hours in which each term drifts by its doubt.</summary>
    private static readonly double[] DriftHours = [3000, 20000, 20000, 10000, 20000, 20000];

    private readonly double[,] covariance = new double[Terms, Terms];

    /// <param name="trust">The share of the first doubt that is gone already.</param>
    public CurveFit(double trust)
    {
        for (var i = 0; i < Terms; i++)
        {
            covariance[i, i] = Math.Pow((1 - trust) * Doubts[i], 2);
        }
    }

    public OwnCurve Update(OwnCurve curve, in CurveSample sample, double noiseK)
    {
        var (colderK, raised) = (OwnCurve.UsualOutdoorC - sample.OutdoorC, sample.Order.IsRaised ? 1 : 0);
        ReadOnlySpan<double> inputs = [1, colderK, sample.LackK, raised, raised * colderK, sample.Order.OffsetK];
        Span<double> spread = stackalloc double[Terms];
        var variance = noiseK * noiseK;
        for (var i = 0; i < Terms; i++)
        {
            var most = Doubts[i] * Doubts[i];
            covariance[i, i] += covariance[i, i] < most ? most * sample.Hours / DriftHours[i] : 0;
            for (var j = 0; j < Terms; j++)
            {
                spread[i] += covariance[i, j] * inputs[j];
            }

            variance += spread[i] * inputs[i];
        }

        for (var i = 0; i < Terms; i++)
        {
            for (var j = 0; j < Terms; j++)
            {
                covariance[i, j] -= spread[i] * spread[j] / variance;
            }
        }

        var mostK = MostDeviations * Math.Sqrt(variance);
        var errorK = sample.AimC - curve.AimC(sample.OutdoorC, sample.LackK, sample.Order);
        var gain = Math.Clamp(errorK, -mostK, mostK) / variance;
        return new OwnCurve(
            curve.FlowC + (gain * spread[0]),
            Math.Max(0, curve.Slope + (gain * spread[1])),
            Math.Max(0, curve.RoomInfluence + (gain * spread[2])),
            Math.Max(0, curve.RaisedK + (gain * spread[3])),
            curve.RaisedSlope + (gain * spread[4]),
            Math.Max(0, curve.PerOffset + (gain * spread[5]))
        );
    }
}

/// <summary>Means over a time in which the unit was free to heat the rooms under one order.</summary>
/// <param name="AimC">The flow that explains the heat which came.</param>
internal readonly record struct CurveSample(double Hours, UnitOrder Order, double OutdoorC, double LackK, double AimC);
