using Hems.Files;
using Hems.Model.Costs;
using Hems.Model.Heating;
using NodaTime;

namespace Hems.Configuration;

internal static class HeatPumpKeys
{
    private const string InWatts = "Is it in W?";

    /// <summary>The fixed draw's largest share of the rated electricity.</summary>
    private const double MostRunningShare = 0.7;

    public static HeatPump Read(Section pump, Money money)
    {
        var points = pump.Children("points", SheetKeys.Point);
        var maxKw =
            points.Count > 0
                ? pump.Size("max_heat_kw", 0.5, 300, InWatts)
                : pump.RequiredSize("max_heat_kw", 0.5, 300, 9, InWatts);
        var rated = pump.Child("rated", Rated);
        var read = WithoutPoints(pump, money, new HeatPump { MaxHeatKw = maxKw ?? 1 }, rated);
        var leastKw =
            points.Count > 0 ? points.Min(point => point.HeatKw / point.Cop) : read.MaxHeatKw / read.Rated.Cop;
        var where = points.Count > 0 ? "weakest" : "rated";
        pump.Check(
            read.RunningKw <= MostRunningShare * leastKw,
            "running_kw",
            $"running_kw is most of the {leastKw:0.0#} kW that the unit draws at its {where} point. "
                + "Give only what does not grow with the output, such as fan and pump, or leave it out."
        );
        pump.Check(
            !(read.PlannedBlocks && read.Control.OrdersHeat()),
            "planned_blocks",
            "planned_blocks is for control: sg-ready or offset. Under this control, plans rest the unit by its "
                + "setpoints. Remove it."
        );
        return points.Count == 0 ? read : SheetKeys.Apply(pump, read, points, rated, maxKw);
    }

    private static HeatPump WithoutPoints(Section pump, Money money, HeatPump usual, RatedPoint? rated)
    {
        var runningKw = pump.Size("running_kw", 0, 30, InWatts);
        return usual with
        {
            Control = pump.Word<HeatPumpControl>("control") ?? usual.Control,
            RaiseK = pump.Number("raise_k", 0.5, 15) ?? usual.RaiseK,
            PlannedBlocks = pump.Flag("planned_blocks") ?? false,
            Source = pump.Word<HeatSource>("source") ?? usual.Source,
            Rated = rated ?? usual.Rated,
            ExtraLiftK = pump.Number("extra_lift_k", -10, 60) ?? 0,
            RunningKw = runningKw ?? 0,
            RunningIsGiven = runningKw is not null,
            StandbyKw = pump.Size("standby_kw", 0, 1, InWatts) ?? 0,
            BackupHeaterKw = pump.Size("backup_heater_kw", 0, 100, InWatts) ?? 0,
            FlowLPerMin = pump.Size("flow_l_min", 1, 1000),
            ConstantCop = pump.Number("constant_cop", 1, 10),
            GroundC = pump.Number("ground_c", -10, 25) ?? usual.GroundC,
            MinLoad = pump.Share("min_load") ?? usual.MinLoad,
            ConnectionKw = pump.Size("connection_kw", 0.2, 500, InWatts),
            QuietLoad = pump.Share("quiet_load", 0.1) ?? usual.QuietLoad,
            MinimumRun = Duration.FromMinutes(pump.Number("min_run_minutes", 0, 120) ?? usual.MinimumRun.TotalMinutes),
            MinimumRest = Duration.FromMinutes(
                pump.Number("min_rest_minutes", 0, 120) ?? usual.MinimumRest.TotalMinutes
            ),
            StartCost = pump.Amount(money, "start_cost", 0, 10) ?? money.FromEuros(usual.StartCost),
        };
    }

    private static RatedPoint Rated(Section rated) =>
        new(
            rated.Required("cop", 1, 10, 3.5),
            rated.Required("source_c", -25, 20, 2),
            rated.Required("flow_c", 25, 75, 35)
        );
}
