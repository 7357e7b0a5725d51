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

    /// <summary>The share of the step in which the compressor ran.</summary>
    internal double? RunningShare { get; init; }

    /// <summary>The heat that was ordered, if that was all that the unit could give, for the whole step.</summary>
    internal double? FullOrderKw { get; init; }

    /// <summary>The zones after the first. Null for a site with one.</summary>
    internal IReadOnlyList<ZoneSample>? OtherZones { get; init; }

    /// <summary>Null where the site had fewer zones at the time.</summary>
    internal ZoneSample? Zone(int index) =>
        index == 0 ? new(SolarKw, HeatKw, RoomC, SlabC) : OtherZones?.ElementAtOrDefault(index - 1);
}

internal sealed record ZoneSample(double SolarKw, double HeatKw, double? RoomC, double? SlabC);
