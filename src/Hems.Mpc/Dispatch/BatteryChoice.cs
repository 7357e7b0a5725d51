using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Planning;

namespace Hems.Mpc.Dispatch;

/// <summary>
/// The mode that does what a step intends and still follows the real surplus, whatever the forecast said.
/// </summary>
internal static class BatteryChoice
{
    private const double NoFlowKw = 0.03;
    private const double NearLimit = 0.005;

    public static BatteryCommand Of(Battery battery, Step step)
    {
        if (step.Socs[battery.Key] is not { } soc)
        {
            return BatteryCommand.Auto;
        }

        var flowKw = step.KwOf(battery) - (battery.StandbyW / 1000);
        var gridKw = step.MeterKw - step.CurtailedKw;
        if (gridKw > NoFlowKw)
        {
            var spent = soc <= battery.MinSoc + NearLimit || -flowKw >= battery.MaxDischargeKw - NoFlowKw;
            return step.AcFlowKw(battery) > NoFlowKw ? new BatteryCommand(BatteryMode.Charge, flowKw)
                : spent || -flowKw > gridKw ? BatteryCommand.Auto
                : new BatteryCommand(BatteryMode.Hold);
        }

        if (gridKw < -NoFlowKw)
        {
            var full = soc >= battery.MaxSoc - NearLimit || flowKw >= battery.MaxChargeKw - NoFlowKw;
            return flowKw < -NoFlowKw ? new BatteryCommand(BatteryMode.Discharge, -flowKw)
                : full ? BatteryCommand.Auto
                : new BatteryCommand(BatteryMode.LimitCharge, Math.Max(0, flowKw));
        }

        return BatteryCommand.Auto;
    }
}
