using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Mpc.Guards;
using Hems.Mpc.Planning;
using NodaTime;

namespace Hems.Mpc.Dispatch;

/// <summary>A step of a plan as a command, before any reading or limit has changed it.</summary>
internal static class PlannedCommand
{
    public const double NoFlowKw = 0.05;

    /// <summary>The second sources go on until the slab or buffer is this far past its limit.</summary>
    private const double OvershootK = 0.3;

    public static Command First(PlanRequest request, Plan plan)
    {
        var (site, step) = (request.Site, plan.Steps[0]);
        var command = (site.HasHeating ? WithHeating(request, plan) : Command.HandsOff) with
        {
            ExportLimitKw = ExportLimitKw(site, request.Objective, step),
        };
        command = site.Loads.Aggregate(
            command,
            (all, load) => all.With(load, step.KwOf(load) > 0 ? Math.Max(load.MinKw, step.KwOf(load)) : 0)
        );
        return site.Batteries.Aggregate(command, (all, battery) => all.With(battery, Battery(site, battery, step)));
    }

    /// <param name="surplusKw">PV less household load as measured, where that is known.</param>
    public static HeatPumpCommand HeatPump(Situation situation, Plan plan, int index, double? surplusKw)
    {
        var step = plan.Steps[index];
        var spaceKw = situation.SpaceKw(step);
        var command = situation.Running(spaceKw, step.HotWaterKw, step.OutdoorC) with
        {
            SgReady = step.Order?.State ?? SgReadyChoice.Of(situation, plan, index, surplusKw),
            ElectricKw = spaceKw + step.HotWaterKw > 0 ? step.CompressorKw : 0,
        };

        // The unit serves the tank first, so the setpoint decides when it turns to the slab.
        return spaceKw > 0 && step is { HotWaterKw: > 0, TankC: { } endC } ? command with { TankC = endC } : command;
    }

    /// <summary>One that cannot modulate gives its planned mean by running for the first part of the step.</summary>
    public static double SourceKw(SecondSource source, Situation situation, Step step)
    {
        var kw = step.KwOf(source);
        var hasRoom = source.HeatsTank
            ? kw >= NoFlowKw && situation.State.TankC < situation.TankTopC
            : !situation.Circuit.Cools && situation.SinkLeftK > -OvershootK;
        if (!hasRoom || source.Modulates)
        {
            return hasRoom ? kw : 0;
        }

        var end = step.Time + Duration.FromMinutes(step.Minutes * kw / source.PowerKw);
        return situation.State.Time < end ? source.PowerKw : 0;
    }

    public static BatteryCommand Battery(Site site, Battery battery, Step step) =>
        site.Grid.IsIsland ? BatteryCommand.Auto : BatteryChoice.Of(battery, step);

    public static bool? CollectorToBuffer(Site site, Step step) =>
        site is { Collector: not null, Buffer: not null } ? step.CollectorToBufferKw > step.CollectorToTankKw : null;

    public static double? ExportLimitKw(Site site, Objective objective, Step step) =>
        site.Grid.CanCurtail && step.ExportPrice < 0 && Valuation.MindsPrices(site, objective)
            ? 0
            : site.Grid.MaxExportKw;

    private static Command WithHeating(PlanRequest request, Plan plan)
    {
        var (site, step) = (request.Site, plan.Steps[0]);
        var situation = new Situation(site, request.State, request.Wishes, request.Signals)
        {
            PlannedDewPointC = step.DewPointC,
        };
        var planned = new Decision(HeatPump(situation, plan, 0, surplusKw: null), Reason.Plan);
        var command = Command.HandsOff with
        {
            HeatPump = GridOrders.At(request.Signals, request.State.Time).BlockedUntil is null
                ? CurveShift.Apply(DewPointGuard.Apply(planned, situation, step.OutdoorC).Command, site, step.Order)
                : situation.Resting(SgReady.Blocked),
            Circuit = CircuitChoice.Of(situation, step, trimK: 0),
            Valves = site.Zones.Count == 1 ? null : [.. step.Zones.Select(zone => zone.HeatKw != 0)],
            CollectorToBuffer = CollectorToBuffer(site, step),
        };
        return site.Sources.Aggregate(command, (all, source) => all.With(source, SourceKw(source, situation, step)));
    }
}
