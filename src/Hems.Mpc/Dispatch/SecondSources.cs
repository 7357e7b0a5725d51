using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Planning;
using NodaTime;

namespace Hems.Mpc.Dispatch;

/// <summary>The commands for the heaters, the district heat and the collectors.</summary>
internal static class SecondSources
{
    private const double NoFlowKw = 0.05;

    /// <summary>A rod that is meant to run on the sun and cannot modulate needs this share of its power spare.</summary>
    private const double CoveredShare = 0.8;

    /// <param name="spareKw">PV less household load as measured, where that is known.</param>
    public static Command Apply(Command command, Situation situation, Step step, double? spareKw)
    {
        var site = situation.Site;
        if (site is { ImmersionHeater: null, DirectHeat: null, DistrictHeat: null, Collector: null })
        {
            return command;
        }

        var takesHeat = !situation.Circuit.Cools && situation.SinkLeftK > -0.3;
        return command with
        {
            HeaterKw = site.ImmersionHeater is { } heater ? HeaterKw(heater, command, situation, step, spareKw) : null,
            DirectKw = site.DirectHeat is null ? null : (takesHeat ? step.DirectKw : 0),
            DistrictKw = site.DistrictHeat is null ? null : (takesHeat ? step.DistrictKw : 0),
            CollectorToBuffer = site is { Collector: not null, Buffer: not null }
                ? step.CollectorToBufferKw > step.CollectorToTankKw
                : null,
        };
    }

    /// <summary>For a cold room. A released output is off, so the rooms' other sources are switched on.</summary>
    public static Command Help(Command command, Situation situation) =>
        situation.Circuit.Cools || situation.SinkLeftK <= 0
            ? command
            : command with
            {
                DirectKw = situation.Site.DirectHeat?.PowerKw,
                DistrictKw = situation.Site.DistrictHeat?.PowerKw,
            };

    /// <summary>Switches off all but the heat pump that turns electricity into heat or cold.</summary>
    public static Command Shed(Command command, Situation situation) =>
        command with
        {
            HeaterKw = command.HeaterKw * 0,
            DirectKw = command.DirectKw * 0,
            Circuit = situation is { Circuit.Cools: true, Site.Cooling.Kind: CoolingKind.Split }
                ? new CircuitCommand(0)
                : command.Circuit,
        };

    private static double HeaterKw(
        ImmersionHeater heater,
        Command command,
        Situation situation,
        Step step,
        double? spareKw
    )
    {
        if (step.HeaterKw < NoFlowKw || !(situation.State.TankC < situation.TankTopC))
        {
            return 0;
        }

        // Planned without import or battery, it is meant for the surplus, and takes what there really is.
        var onSurplus = step.GridKw < NoFlowKw && step.BatteryKw > -NoFlowKw;
        var leftKw = onSurplus ? spareKw - command.HeatPump.ElectricKw - Math.Max(0, step.BatteryKw) : null;
        if (heater.Modulates)
        {
            return Math.Clamp(leftKw ?? step.HeaterKw, 0, step.GridKw < -NoFlowKw ? step.HeaterKw : heater.PowerKw);
        }

        var end = step.Time + Duration.FromMinutes(step.Minutes * step.HeaterKw / heater.PowerKw);
        var fits = situation.Site.Battery is not null || !(leftKw < CoveredShare * heater.PowerKw);
        return situation.State.Time < end && fits ? heater.PowerKw : 0;
    }
}
