using Hems.Files;
using Hems.Model.Heating;
using Hems.Mpc.Learning;
using NodaTime;

namespace Hems.Controller.Sites;

internal static class HeatPumpKeys
{
    private const string InWatts = "Is it in W?";

    /// <summary>The fixed draw's largest share of the rated electricity.</summary>
    private const double MostRunningShare = 0.7;

    /// <summary>A point that the fitted curve misses by more than this factor is taken for a slip of the pen.</summary>
    private const double MostMisfit = 1.6;

    public static HeatPump Read(Section pump)
    {
        var points = pump.Children("points", Point);
        var maxKw =
            points.Count > 0
                ? pump.Number("max_heat_kw", 0.5, 300, InWatts)
                : pump.Required("max_heat_kw", 0.5, 300, 9, InWatts);
        var rated = pump.Child("rated", Rated);
        var read = WithoutPoints(pump, new HeatPump { MaxHeatKw = maxKw ?? 1 }, rated);
        if (points.Count > 0)
        {
            read = WithCapacity(pump, read, points, ownsRatedHeat: maxKw is null);
            SheetPoint[] ratedPoint = rated is null ? [] : [new(rated.SourceC, rated.FlowC, read.MaxHeatKw, rated.Cop)];
            read = DataSheetFit.Electricity([.. points, .. ratedPoint], read);
            CheckFit(pump, read, points);
        }

        pump.Check(
            read.RunningKw <= MostRunningShare * read.MaxHeatKw / read.Rated.Cop || !read.RunningIsGiven,
            "running_kw",
            $"running_kw is most of the {read.MaxHeatKw / read.Rated.Cop:0.0#} kW that the unit draws at its rated point. "
                + "Give only what does not grow with the output, such as fan and pump, or leave it out."
        );
        return read;
    }

    private static HeatPump WithoutPoints(Section pump, HeatPump usual, RatedPoint? rated)
    {
        var runningKw = pump.Number("running_kw", 0, 30, InWatts);
        return usual with
        {
            Control = pump.Word<HeatPumpControl>("control") ?? usual.Control,
            Source = pump.Word<HeatSource>("source") ?? usual.Source,
            Rated = rated ?? usual.Rated,
            ExtraLiftK = pump.Number("extra_lift_k", -10, 60) ?? 0,
            RunningKw = runningKw ?? 0,
            RunningIsGiven = runningKw is not null,
            StandbyKw = pump.Number("standby_kw", 0, 1, InWatts) ?? 0,
            BackupHeaterKw = pump.Number("backup_heater_kw", 0, 100, InWatts) ?? 0,
            FlowLPerMin = pump.Number("flow_l_min", 1, 1000),
            ConstantCop = pump.Number("constant_cop", 1, 10),
            GroundC = pump.Number("ground_c", -10, 25) ?? usual.GroundC,
            MinLoad = pump.Share("min_load") ?? usual.MinLoad,
            ConnectionKw = pump.Number("connection_kw", 0.2, 500, InWatts),
            QuietLoad = pump.Share("quiet_load", 0.1) ?? usual.QuietLoad,
            MinimumRun = Duration.FromMinutes(pump.Number("min_run_minutes", 0, 120) ?? usual.MinimumRun.TotalMinutes),
            MinimumRest = Duration.FromMinutes(
                pump.Number("min_rest_minutes", 0, 120) ?? usual.MinimumRest.TotalMinutes
            ),
            StartCost = pump.Number("start_cost", 0, 10) ?? usual.StartCost,
        };
    }

    /// <summary>A <c>max_heat_kw</c> that is given sets the level, and the points then tell only the slope.</summary>
    private static HeatPump WithCapacity(
        Section section,
        HeatPump pump,
        IReadOnlyList<SheetPoint> points,
        bool ownsRatedHeat
    )
    {
        var (heatKw, kwPerK) = DataSheetFit.Capacity(points, pump.Rated.SourceC);
        var isSound = heatKw > 0 && kwPerK / heatKw > -CapacityLine.UsualPerK / 5;
        section.Check(
            isSound || !ownsRatedHeat,
            "points",
            "the points give less heat as the source gets warmer, as those at part load do. Give each of those its load, "
                + "or add max_heat_kw."
        );
        var perK = isSound ? Math.Clamp(kwPerK / heatKw, 0, 2 * CapacityLine.UsualPerK) : CapacityLine.UsualPerK;
        return pump with { MaxHeatKw = ownsRatedHeat && isSound ? heatKw : pump.MaxHeatKw, Capacity = new(1, perK) };
    }

    private static void CheckFit(Section section, HeatPump pump, IReadOnlyList<SheetPoint> points)
    {
        var byAir = pump with { Source = HeatSource.Air, ConstantCop = null };
        double Cop(SheetPoint point) => point.HeatKw / byAir.ElectricKw(point.HeatKw, point.SourceC, point.FlowC);
        var worst = points.MaxBy(point => Math.Abs(Math.Log(Cop(point) / point.Cop)))!;
        section.Check(
            Math.Abs(Math.Log(Cop(worst) / worst.Cop)) < Math.Log(MostMisfit),
            "points",
            $"the point at {worst.SourceC} and {worst.FlowC} °C has a COP of {worst.Cop}, where the others suggest "
                + $"{Cop(worst):0.0}. Check it against the data sheet, or remove it."
        );
    }

    private static SheetPoint Point(Section point) =>
        new(
            point.Required("source_c", -30, 40, -7),
            point.Required("flow_c", 20, 80, 35),
            point.Required("heat_kw", 0.2, 300, 7.1, InWatts),
            point.Required("cop", 1, 15, 2.8),
            point.Share("load", 0.05) ?? 1
        );

    private static RatedPoint Rated(Section rated) =>
        new(
            rated.Required("cop", 1, 10, 3.5),
            rated.Required("source_c", -25, 20, 2),
            rated.Required("flow_c", 25, 75, 35)
        );
}
