using Hems.Files;
using Hems.Model.Heating;
using Hems.Mpc.Learning;

namespace Hems.Configuration;

/// <summary>The points of a heat pump's data sheet, held against physics and against each other.</summary>
internal static class SheetKeys
{
    /// <summary>A figure that the fit misses by more than this factor is taken for a slip of the pen.</summary>
    private const double MostMisfit = 1.6;

    private const string CheckSheet = "Check the points against the data sheet";

    private const string Falls =
        "the points give less heat as the source gets warmer, as those at part load do. Give each of those its load, "
        + "and check the others for a slip in heat_kw or in the sign of source_c.";

    public static SheetPoint Point(Section point)
    {
        var read = new SheetPoint(
            point.Required("source_c", -30, 40, -7),
            point.Required("flow_c", 20, 80, 35),
            point.RequiredSize("heat_kw", 0.2, 300, 7.1, "Is it in W?"),
            point.Required("cop", 1, 15, 2.8),
            point.Share("load", 0.05) ?? 1
        );
        var idealCop = 1 / HeatPump.IdealInput(read.SourceC, read.FlowC).AtLift;
        point.Check(
            read.Cop < idealCop,
            "cop",
            $"cop is {read.Cop}, and no machine reaches {idealCop:0.0} from {read.SourceC} to {read.FlowC} °C. {CheckSheet}."
        );
        return read;
    }

    /// <param name="maxKw">If it is given, it sets the capacity's level, and the points tell only the slope.</param>
    public static HeatPump Apply(
        Section section,
        HeatPump pump,
        IReadOnlyList<SheetPoint> points,
        RatedPoint? rated,
        double? maxKw
    )
    {
        var (heatKw, kwPerK) = DataSheetFit.Capacity(points, pump.Rated.SourceC);
        var perK = Math.Clamp(kwPerK / heatKw, 0, 2 * CapacityLine.UsualPerK);
        var byPoints = pump with { MaxHeatKw = heatKw, Capacity = new(1, perK) };
        var fault = heatKw <= 0 || kwPerK / heatKw < -CapacityLine.UsualPerK / 5 ? Falls : HeatFault(byPoints, points);
        if (fault is not null && maxKw is null)
        {
            section.Check(false, "points", fault);
            return pump;
        }

        // Points at part load that are not marked so tell only that the unit gives at least as much.
        var pointsKw = fault is null ? heatKw : points.Max(point => point.HeatKw);
        section.Check(
            Fits(maxKw ?? pointsKw, pointsKw) || (fault is not null && maxKw / pointsKw is > 0.5 and < 4),
            "max_heat_kw",
            $"max_heat_kw is {maxKw}, where the points give {pointsKw:0.0} kW. Correct it or them."
        );
        pump = fault is null
            ? byPoints with
            {
                MaxHeatKw = maxKw ?? heatKw,
            }
            : pump with
            {
                Capacity = new(1, SteepestPerK(pump, points)),
            };
        SheetPoint[] all = rated is null
            ? [.. points]
            : [.. points, new(rated.SourceC, rated.FlowC, pump.MaxHeatKw, rated.Cop)];
        pump = DataSheetFit.Electricity(all, pump);
        CheckCop(section, pump, all);
        return pump;
    }

    private static bool Fits(double value, double fitted) => Misfit(value, fitted) < Math.Log(MostMisfit);

    private static double Misfit(double value, double fitted) => Math.Abs(Math.Log(value / fitted));

    /// <summary>The usual slope, or less where a point in colder air gives more than that would.</summary>
    private static double SteepestPerK(HeatPump pump, IReadOnlyList<SheetPoint> points)
    {
        var slopes = points
            .Where(point => point.SourceC < pump.Rated.SourceC)
            .Select(point => (1 - (point.HeatKw / pump.MaxHeatKw)) / (pump.Rated.SourceC - point.SourceC));
        return Math.Max(0, slopes.Append(CapacityLine.UsualPerK).Min());
    }

    /// <summary>Null if all points lie near the capacity.</summary>
    private static string? HeatFault(HeatPump pump, IReadOnlyList<SheetPoint> points)
    {
        var byAir = pump with { Source = HeatSource.Air };
        double HeatKw(SheetPoint point) => point.Load * byAir.MostHeatKw(point.SourceC);
        var worst = points
            .Where(point => point.SourceC <= DataSheetFit.WarmestSourceC)
            .MaxBy(point => Misfit(point.HeatKw, HeatKw(point)));
        return worst is null || Fits(worst.HeatKw, HeatKw(worst))
            ? null
            : $"the point at {worst.SourceC} and {worst.FlowC} °C has {worst.HeatKw} kW, where all together suggest "
                + $"{HeatKw(worst):0.0}. {CheckSheet}, and give those at part load their load.";
    }

    private static void CheckCop(Section section, HeatPump pump, SheetPoint[] points)
    {
        var byAir = pump with { Source = HeatSource.Air, ConstantCop = null };
        double Cop(SheetPoint point) => point.HeatKw / byAir.ElectricKw(point.HeatKw, point.SourceC, point.FlowC);
        var worst = points.MaxBy(point => Misfit(point.Cop, Cop(point)))!;
        section.Check(
            Fits(worst.Cop, Cop(worst)),
            "points",
            $"the point at {worst.SourceC} and {worst.FlowC} °C has a COP of {worst.Cop}, where all together suggest "
                + $"{Cop(worst):0.0}. {CheckSheet}, and rated too if it is given."
        );
    }
}
