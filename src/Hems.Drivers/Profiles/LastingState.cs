namespace Hems.Drivers.Profiles;

/// <summary>A state that does harm if it outlasts Hems. Where it would, the installer must accept it by name.</summary>
internal enum LastingState
{
    /// <summary>A battery that is held, limited or forced.</summary>
    Battery,

    /// <summary>A flow setpoint at which the unit rests.</summary>
    LowFlow,

    Cooling,
    ExportLimit,

    /// <summary>A charger that is paused.</summary>
    Car,
}

internal static class LastingStates
{
    public static Intent[] Intents(this LastingState state) =>
        state switch
        {
            LastingState.Battery =>
            [
                Intent.BatteryHold,
                Intent.BatteryLimitCharge,
                Intent.BatteryCharge,
                Intent.BatteryDischarge,
            ],
            LastingState.LowFlow => [Intent.SpaceRest],
            LastingState.Cooling => [Intent.CoolingSeason, Intent.SpaceCool, Intent.CoolRest, Intent.CoolPower],
            LastingState.Car => [Intent.CarPause, Intent.CarOnePhase, Intent.CarThreePhases],
            _ => [Intent.ExportLimit],
        };

    /// <summary>It keeps every setting, so that what an earlier run has left is still released.</summary>
    public static Profile Without(this Profile profile, IEnumerable<LastingState> states) =>
        profile with
        {
            Intents = profile.Intents.ExceptBy(states.SelectMany(Intents), intent => intent.Key).ToDictionary(),
        };
}
