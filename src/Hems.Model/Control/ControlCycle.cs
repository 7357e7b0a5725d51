using NodaTime;

namespace Hems.Model.Control;

public enum ControlMode
{
    Mpc,
    Fallback,
    Observe,
}

/// <summary>Why a command is what it is.</summary>
public enum Reason
{
    Plan,
    LastGoodPlan,
    NoPlan,
    RoomSensorMissing,
    FrostProtection,
    OperatorBlock,
    Disinfection,
    TemperatureLimit,
    CompressorTiming,
    SgReadyTiming,
    StoredForecast,
    EstimatedForecast,
    RoomEstimated,
    ClockUnset,
    HeatPumpSilent,
    Paused,
    Boost,
    OperatorLimit,
    OperatorForce,
    GentleReturn,
    PeakLimit,
    DewPoint,
    BatteryReserve,
    ColdRoom,
    RoomDoubted,
    ConnectionLimit,
    LimitBreak,
    HardFrost,
}

/// <summary>
/// The residents' mean use and the site's weather over a finished step, as far as the readings tell it.
/// </summary>
/// <param name="HotWaterDrawKw">From the tank's heat balance. A stratified tank makes single values negative.</param>
public sealed record UsageSample(Instant Start, Duration Length, double? HouseholdKw, double? HotWaterDrawKw)
{
    /// <summary>Null also while PV may have been curtailed.</summary>
    public double? PvKw { get; init; }

    public double? OutdoorC { get; init; }

    public double? WindMS { get; init; }

    /// <summary>Null unless the heat was measured and the weather known.</summary>
    public HouseSample? House { get; init; }
}

/// <summary>The outcome of one pass of the fast loop.</summary>
public sealed record ControlCycle(ControlMode Mode, Reason Reason, Command Command)
{
    /// <summary>When the reason ends, if that is known.</summary>
    public Instant? Until { get; init; }
}
