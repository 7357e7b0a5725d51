using Hems.Drivers.Profiles;
using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Loads;

namespace Hems.Controller.Tests.Contract;

/// <summary>For each intent, a control and a command that bring it.</summary>
internal static class ContractCommands
{
    public static HeatPumpControl Control(this Intent intent) =>
        intent switch
        {
            Intent.CurveOffset or Intent.TankSetpoint => HeatPumpControl.Offset,
            Intent.PowerLimit or Intent.CoolPower => HeatPumpControl.Power,
            Intent.SpaceHeat or Intent.SpaceRest => HeatPumpControl.FlowTemperature,
            Intent.CoolingSeason or Intent.SpaceCool or Intent.CoolRest => HeatPumpControl.FlowTemperature,
            _ => HeatPumpControl.SgReady,
        };

    /// <param name="more">From -1 to 1. It moves the command's figure within what is usual.</param>
    public static Command Order(this Intent intent, double more = 0)
    {
        var normal = HeatPumpCommand.HandsOff;
        var runs = normal with { ElectricKw = 2 + more, HeatKw = 6 };
        return intent switch
        {
            Intent.SgBlocked or Intent.Block => Pump(new(SgReady.Blocked)),
            Intent.SgRaised => Pump(new(SgReady.Raised) { ElectricKw = 3 + more }),
            Intent.SgForced => Pump(new(SgReady.Forced) { ElectricKw = 3 + more }),
            Intent.SpaceHeat or Intent.PowerLimit => Pump(runs with { FlowC = 38 + (8 * more) }),
            Intent.SpaceRest => Pump(normal with { ElectricKw = 0 }),
            Intent.TankSetpoint => Pump(normal with { TankC = 55 + (5 * more) }),
            Intent.CurveOffset => Pump(normal with { OffsetK = 4 + (3 * more) }),
            Intent.GridLimit => Pump(normal with { LimitKw = 4.2 + (2 * more) }),
            Intent.SpaceCool or Intent.CoolPower => Pump(runs with { Cools = true, FlowC = 18 + (3 * more) }),
            Intent.CoolingSeason or Intent.CoolRest => Pump(normal with { Cools = true, ElectricKw = 0 }),
            Intent.BatteryHold => Battery(BatteryMode.Hold, 0),
            Intent.BatteryLimitCharge => Battery(BatteryMode.LimitCharge, 1.5 + more),
            Intent.BatteryCharge => Battery(BatteryMode.Charge, 2.5 + (2 * more)),
            Intent.BatteryDischarge => Battery(BatteryMode.Discharge, 1.5 + more),
            Intent.ExportLimit => Command.HandsOff with { ExportLimitKw = 3 + (2 * more) },
            Intent.CarCharge or Intent.CarThreePhases or Intent.CarFailsafe => Car(6.96 + (2 * more)),
            Intent.CarOnePhase => Car(2.3 + (0.8 * more)),
            Intent.CarPause => Car(0),
            _ => throw new ArgumentOutOfRangeException(nameof(intent), intent, "It has no command yet."),
        };
    }

    public static Command Car(double kw) => Command.HandsOff.With(new Car("car"), kw);

    public static Command Pump(HeatPumpCommand pump) => new(pump, BatteryCommand.Auto);

    public static Command Battery(BatteryMode mode, double kw) => new(HeatPumpCommand.HandsOff, new(mode, kw));
}
