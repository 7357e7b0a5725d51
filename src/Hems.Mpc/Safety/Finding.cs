namespace Hems.Mpc.Safety;

internal enum FindingKind
{
    NoHeat,
    ColdRoom,
    RoomSensor,
    Meter,
    Disinfection,

    /// <summary>The heat pump does not heat when it is left to itself.</summary>
    OwnControl,

    /// <summary>An operator's block or limit is not kept, for the sake of a warm home.</summary>
    SignalOverruled,

    /// <summary>A load that Hems cannot steer breaks an operator's limit.</summary>
    LoadOverLimit,

    /// <summary>The heat pump runs although it is blocked.</summary>
    BlockNotKept,

    /// <summary>A car or an appliance will not be ready by the time that residents have set.</summary>
    Deadline,

    /// <summary>A car takes no power although it is not full, or takes far more than it is offered.</summary>
    Charger,
}

/// <summary>Something in the home that does not answer as it should. The service makes an alarm of each.</summary>
/// <param name="Part">A zone, a reading, a load or a part of the plant.</param>
/// <param name="Detail">For the installer. It holds no changing figure, so that it reaches the log once.</param>
internal sealed record Finding(FindingKind Kind, string Part, string Detail);
