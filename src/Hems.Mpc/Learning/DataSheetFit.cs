using Hems.Model;
using Hems.Model.Heating;

namespace Hems.Mpc.Learning;

/// <summary>A line of a heat pump's data sheet.</summary>
/// <param name="Load">The share of what the unit can give there.</param>
internal sealed record SheetPoint(double SourceC, double FlowC, double HeatKw, double Cop, double Load = 1);

/// <summary>A heat pump's capacity and electricity from the points of its data sheet.</summary>
internal static class DataSheetFit
{
    /// <summary>A point weighs as much as this many hours of measuring.</summary>
    private const double PointHours = 4;

    /// <summary>Units hold their output back in warm air, so such points say nothing of the slope in winter.</summary>
    public const double WarmestSourceC = 12;

    /// <summary>The usual slope weighs as much as a point that lies this far from the others.</summary>
    private const double UsualSlopeK = 1;

    /// <summary>
    /// The most heat at a source temperature, and its rise for each kelvin, as a line through the points.
    /// </summary>
    /// <param name="points">At least one.</param>
    public static (double HeatKw, double KwPerK) Capacity(IReadOnlyList<SheetPoint> points, double sourceC)
    {
        var full = Preferably(Preferably(points, point => point.Load == 1), point => point.SourceC <= WarmestSourceC);
        var equations = new NormalEquations(2);
        foreach (var point in full)
        {
            equations.Add([1, point.SourceC - sourceC], point.HeatKw / point.Load);
        }

        equations.Add([-CapacityLine.UsualPerK, 1], 0, UsualSlopeK * UsualSlopeK);
        var line = equations.Solve();
        return (line[0], line[1]);
    }

    /// <param name="pump">With its rated heat, source and flow, and a fixed draw if that is given.</param>
    public static HeatPump Electricity(IReadOnlyList<SheetPoint> points, HeatPump pump)
    {
        // Steps take their source from the outdoor air, and a fixed draw shows only where the load differs.
        var byAir = pump with
        {
            Source = HeatSource.Air,
        };
        var hasPartLoad = points.Any(point => point.Load < 1);
        var steps = points
            .Select(point => new PumpStep(
                PointHours,
                point.SourceC,
                point.FlowC,
                point.HeatKw,
                point.HeatKw / point.Cop,
                1
            )
            {
                IsSteady = hasPartLoad,
            })
            .ToList();
        var thirst = Math.Exp(steps.Average(step => Math.Log(step.ElectricKw / step.PredictedKw(byAir))));
        var guess = byAir with { Rated = pump.Rated with { Cop = Math.Max(1, pump.Rated.Cop / thirst) } };
        return PumpFit.Of(steps, guess, guess, ices: pump.Source == HeatSource.Air) with { Source = pump.Source };
    }

    private static IReadOnlyList<SheetPoint> Preferably(
        IReadOnlyList<SheetPoint> points,
        Func<SheetPoint, bool> fits
    ) => points.Any(fits) ? [.. points.Where(fits)] : points;
}
