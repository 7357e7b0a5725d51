using NodaTime;

namespace Hems.Model.Control;

/// <summary>What the building and the heat pump did in one step, for their models to learn from.</summary>
/// <param name="SolarKw">As the site file's windows and the forecast give it.</param>
/// <param name="HeatKw">Into the slab.</param>
public sealed record HouseSample(Instant Start, Duration Length, double OutdoorC, double SolarKw, double HeatKw)
{
    /// <summary>Readings at the step's end.</summary>
    public double? RoomC { get; init; }

    public double? SlabC { get; init; }

    /// <summary>Into slab and tank together. Null unless it was measured apart from the electricity.</summary>
    public double? OutputKw { get; init; }

    /// <summary>The flow temperature that the planner's model gives for that output.</summary>
    public double? OutputC { get; init; }

    public double? ElectricKw { get; init; }
}
