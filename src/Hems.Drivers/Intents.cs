using Hems.Drivers.Profiles;
using Hems.Model.Control;
using Hems.Model.Heating;

namespace Hems.Drivers;

/// <summary>A command as the intents that profiles name, each with its value.</summary>
internal static class Intents
{
    /// <summary>
    /// Under a power limit the flow setpoint is set higher than needed, so that the unit takes all it may.
    /// </summary>
    private const double DemandRaiseK = 4;

    /// <summary>Reported to units that are raised by a PV surplus: enough to pass their usual thresholds.</summary>
    private const double LeastSurplusKw = 2;

    /// <returns>Those that hold, and that the profile has.</returns>
    public static IEnumerable<(Intent Intent, double Value)> Of(
        Command command,
        HeatPumpControl control,
        Profile profile
    )
    {
        var pump = command.HeatPump;
        var steered = control != HeatPumpControl.SgReady && pump.ElectricKw is not null;
        var raiseK = control == HeatPumpControl.Power ? DemandRaiseK : 0;
        var surplusKw = Math.Max(LeastSurplusKw, pump.ElectricKw ?? 0);
        var powerKw = steered && control == HeatPumpControl.Power && pump.ElectricKw > 0 ? pump.ElectricKw : null;

        // To a unit, a raised state, a surplus, a flow and a power all mean heat. So cold has intents of its own.
        var makesCold = pump is { Cools: true, HeatKw: > 0 };
        var mostKw = makesCold ? pump.LimitKw : GridOrders.Least(powerKw, pump.LimitKw);
        var binds = pump.LimitKw is not null && profile.Intents.ContainsKey(Intent.GridLimit);
        (Intent Intent, bool Holds, double? Value)[] all =
        [
            (Intent.SgBlocked, pump.SgReady == SgReady.Blocked, 1),
            (Intent.SgRaised, pump.SgReady == SgReady.Raised && !makesCold, surplusKw),
            (Intent.SgForced, pump.SgReady == SgReady.Forced && !makesCold, surplusKw),
            (binds ? Intent.GridLimit : Intent.PowerLimit, pump.SgReady != SgReady.Blocked, mostKw),
            (Intent.Block, pump.SgReady == SgReady.Blocked, 1),
            (Intent.SpaceHeat, steered && !pump.Cools, pump.FlowC + raiseK),
            (Intent.SpaceRest, steered && !pump.Cools && pump.FlowC is null, 1),
            (Intent.CoolingSeason, pump.Cools, 1),
            (Intent.CoolPower, makesCold && pump.SgReady != SgReady.Blocked, powerKw),
            (Intent.SpaceCool, pump.Cools, pump.FlowC),
            (Intent.CoolRest, pump is { Cools: true, FlowC: null }, 1),
            (Intent.TankSetpoint, steered, pump.TankC),
            (Intent.BatteryHold, command.Battery.Mode == BatteryMode.Hold, 1),
            (Intent.BatteryLimitCharge, command.Battery.Mode == BatteryMode.LimitCharge, command.Battery.PowerKw),
            (Intent.BatteryCharge, command.Battery.Mode == BatteryMode.Charge, command.Battery.PowerKw),
            (Intent.BatteryDischarge, command.Battery.Mode == BatteryMode.Discharge, command.Battery.PowerKw),
            (Intent.ExportLimit, true, command.ExportLimitKw),
        ];
        return all.Where(intent => intent.Holds && intent.Value is not null && profile.Intents.ContainsKey(intent.Intent))
            .Select(intent => (intent.Intent, intent.Value!.Value));
    }
}
