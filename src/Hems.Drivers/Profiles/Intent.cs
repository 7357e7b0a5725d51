namespace Hems.Drivers.Profiles;

/// <summary>What a command can ask of a device. Several hold at once; with none, the device is left alone.</summary>
public enum Intent
{
    SgBlocked,
    SgRaised,
    SgForced,
    SpaceHeat,
    SpaceRest,
    TankSetpoint,
    PowerLimit,
    Block,
    CoolingSeason,
    SpaceCool,
    CoolRest,
    CoolPower,
    BatteryHold,
    BatteryLimitCharge,
    BatteryCharge,
    BatteryDischarge,
    ExportLimit,

    /// <summary>
    /// A binding limit on the heat pump. While it holds, it takes the place of <see cref="PowerLimit"/>.
    /// </summary>
    GridLimit,

    /// <summary>Shifts the unit's own heating curve, in K of flow.</summary>
    CurveOffset,

    /// <summary>Offers a car this current on each phase, in A.</summary>
    CarCharge,
    CarPause,
    CarOnePhase,
    CarThreePhases,

    /// <summary>Tells a charger the current to fall back to when it hears nothing, in A.</summary>
    CarFailsafe,
}
