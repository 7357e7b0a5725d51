using Hems.Model.Heating;
using NodaTime;

namespace Hems.Model.Control;

/// <summary>Where a heat pump stands that decides for itself when it runs, and what it has been told of late.</summary>
internal sealed record UnitState(OwnBehaviour Behaviour)
{
    public UnitOrder Order { get; init; } = UnitOrder.None;

    public Instant OrderSince { get; init; } = NodaConstants.UnixEpoch;

    /// <summary>One entry for each setting that was written within the last day, the oldest first.</summary>
    public IReadOnlyList<Instant> Writes { get; init; } = [];

    /// <summary>The latest blocks, whoever ordered them, the oldest first. One that goes on ends now.</summary>
    public IReadOnlyList<Interval> Blocks { get; init; } = [];

    /// <summary>Blocks before this time are not known.</summary>
    public Instant WatchedSince { get; init; } = NodaConstants.UnixEpoch;

    /// <summary>Null takes the weather to have been as it is now.</summary>
    public SlowOutdoor? Outdoor { get; init; }

    /// <summary>What the unit's thermostat sees. Null takes the tank's mean.</summary>
    public double? TankSensorC { get; init; }

    /// <summary>The hot water that lies on top of the cold. Null unless the tank has shown such layers.</summary>
    public double? TankTopC { get; init; }
}
