using Hems.Drivers.Profiles;
using Hems.Model.Control;

namespace Hems.Drivers.Simulated;

/// <summary>Which equipment a profile's intents are for.</summary>
internal static class IntentTargets
{
    /// <returns>Null if it is not a battery's.</returns>
    public static BatteryMode? BatteryMode(this Intent intent) =>
        intent switch
        {
            Intent.BatteryHold => Model.Control.BatteryMode.Hold,
            Intent.BatteryLimitCharge => Model.Control.BatteryMode.LimitCharge,
            Intent.BatteryCharge => Model.Control.BatteryMode.Charge,
            Intent.BatteryDischarge => Model.Control.BatteryMode.Discharge,
            _ => null,
        };

    public static bool TakesBatteryCommands(this Profile profile) =>
        profile.Intents.Keys.Any(intent => intent.BatteryMode() is not null);

    public static bool TakesHeatPumpCommands(this Profile profile) =>
        profile.Intents.Keys.Any(intent =>
            intent != Intent.ExportLimit && !intent.IsForCar() && intent.BatteryMode() is null
        );
}
