using System.Collections.Immutable;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Model.Control;

public readonly record struct ZoneReadings(double? RoomC, double? SlabC = null);

/// <summary>
/// One frozen picture of all sensors. What is missing, stale or absurd is null. Powers stand for the time since the
/// picture before.
/// </summary>
public sealed record Readings(Instant Time)
{
    public double? OutdoorC { get; init; }

    /// <summary>By zone name.</summary>
    public ImmutableDictionary<string, ZoneReadings> Zones { get; init; } = [];

    public double? TankC { get; init; }

    public double? FlowC { get; init; }

    public double? ReturnC { get; init; }

    /// <summary>Heat into the slabs.</summary>
    public double? HeatKw { get; init; }

    /// <summary>Heat into the tank.</summary>
    public double? HotWaterKw { get; init; }

    /// <summary>Heat into slabs and tank together, from a unit that does not tell them apart.</summary>
    public double? ThermalKw { get; init; }

    /// <summary>The heat pump's electricity.</summary>
    public double? HeatPumpKw { get; init; }

    public bool? CompressorRunning { get; init; }

    public double? HouseholdKw { get; init; }

    public double? PvKw { get; init; }

    /// <summary>Positive when charging.</summary>
    public double? BatteryKw { get; init; }

    public double? Soc { get; init; }

    /// <summary>Positive when importing.</summary>
    public double? GridKw { get; init; }

    /// <summary>As measured, or else as what the other meters leave over.</summary>
    public double? HouseholdLoadKw(Site site) =>
        HouseholdKw ?? (GridKw + (site.Pv.Count == 0 ? 0 : PvKw) - (site.Battery is null ? 0 : BatteryKw) - HeatPumpKw);
}
