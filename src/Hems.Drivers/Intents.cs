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

    /// <summary>A Fronius GEN24 may give far less than a power that is not a multiple of 10 W.</summary>
    private const double BatteryStepKw = 0.01;

    /// <summary>To a unit, a raised state, a surplus, a flow and a power all mean heat. So cold has intents of its own.</summary>
    public static bool MayRaise(HeatPumpCommand pump) => pump is not { Cools: true, HeatKw: > 0 };

    /// <summary>Whether any command can bring it under this control.</summary>
    public static bool MayHold(Intent intent, HeatPumpControl control, Profile profile) =>
        intent switch
        {
            Intent.SpaceHeat or Intent.SpaceRest => control.OrdersHeat() && TakesSetpoints(control, profile),
            Intent.TankSetpoint => control != HeatPumpControl.SgReady && TakesSetpoints(control, profile),
            Intent.CurveOffset => control == HeatPumpControl.Offset,
            Intent.SgRaised => control != HeatPumpControl.Offset,
            _ => true,
        };

    /// <returns>Those that hold, and that the profile has.</returns>
    public static IEnumerable<(Intent Intent, double Value)> Of(
        Command command,
        HeatPumpControl control,
        Profile profile
    )
    {
        var pump = command.HeatPump;
        var steered = control.OrdersHeat() && pump.ElectricKw is not null;
        var raiseK = control == HeatPumpControl.Power ? DemandRaiseK : 0;
        var surplusKw = Math.Max(LeastSurplusKw, pump.ElectricKw ?? 0);
        var powerKw = steered && control == HeatPumpControl.Power && pump.ElectricKw > 0 ? pump.ElectricKw : null;
        var makesCold = !MayRaise(pump);
        var mostKw = makesCold ? pump.LimitKw : GridOrders.Least(powerKw, pump.LimitKw);
        var binds = pump.LimitKw is not null && profile.Intents.ContainsKey(Intent.GridLimit);
        var batteryKw = Math.Floor(Math.Round(command.Battery.PowerKw / BatteryStepKw, 6)) * BatteryStepKw;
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
            (Intent.CurveOffset, !pump.Cools && (pump.OffsetK >= 0 || profile.MayLower), pump.OffsetK),
            (Intent.TankSetpoint, steered || control == HeatPumpControl.Offset, pump.TankC),
            (Intent.BatteryHold, command.Battery.Mode == BatteryMode.Hold, 1),
            (Intent.BatteryLimitCharge, command.Battery.Mode == BatteryMode.LimitCharge, batteryKw),
            (Intent.BatteryCharge, command.Battery.Mode == BatteryMode.Charge, batteryKw),
            (Intent.BatteryDischarge, command.Battery.Mode == BatteryMode.Discharge, batteryKw),
            (Intent.ExportLimit, true, command.ExportLimitKw),
        ];
        return all.Where(each => each.Holds && each.Value is not null && profile.Intents.ContainsKey(each.Intent))
            .Where(each => MayHold(each.Intent, control, profile))
            .Select(each => (each.Intent, each.Value!.Value));
    }

    /// <summary>A unit that can be shifted is left alone under a control that it cannot do.</summary>
    private static bool TakesSetpoints(HeatPumpControl control, Profile profile) =>
        profile.IsPartOfUnit || profile.Supports(control) || !profile.Supports(HeatPumpControl.Offset);
}
