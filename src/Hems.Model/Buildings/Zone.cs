namespace Hems.Model.Buildings;

public enum SolarModel
{
    Irradiance,
    CloudCover,
}

/// <summary>A heated space as two nodes: the room with its furniture and walls, and the slab that heats it.</summary>
public sealed record Zone
{
    /// <summary>Heat transfer from a heated slab to its room.</summary>
    public const double HeatingSurfaceWM2K = 6.5;

    /// <summary>Heat transfer from a room to its cooled ceiling.</summary>
    public const double CoolingSurfaceWM2K = 10.75;

    /// <summary>Heat transfer from the water to the slab, per slab area, for a site that gives none.</summary>
    public const double TypicalPipesWM2K = 8.5;

    public required string Name { get; init; }

    /// <summary>From the site file, if it has one.</summary>
    internal string? GivenLabel { get; init; }

    internal Words Label => Labels.Of(GivenLabel, Name);

    public required double RoomCapacityKwhPerK { get; init; }

    public required double SlabCapacityKwhPerK { get; init; }

    public required double SlabToRoomWPerK { get; init; }

    public required double WaterToSlabWPerK { get; init; }

    public required double LossWPerK { get; init; }

    public double SlabMaxC { get; init; } = 29;

    /// <summary>How much better the slab and the room exchange heat when the slab is the colder one.</summary>
    public double CoolingFactor { get; init; } = CoolingSurfaceWM2K / HeatingSurfaceWM2K;

    /// <summary>Where they heat the room, the slab's figures are theirs.</summary>
    public Radiators? Radiators { get; init; }

    public double InternalGainW { get; init; }

    public SolarModel SolarModel { get; init; }

    public IReadOnlyList<Window> Windows { get; init; } = [];

    /// <summary>Solar gain over global horizontal irradiance, in place of <see cref="Windows"/>.</summary>
    public double? SolarApertureM2 { get; init; }

    /// <summary>Multiplies the gain through the windows or the aperture.</summary>
    public double SolarFactor { get; init; } = 1;

    public Comfort Comfort { get; init; } = new();

    /// <summary>Null unless it has been learnt.</summary>
    internal RoomDetail? Detail { get; init; }

    /// <summary>Of the node that the room's sensor reads.</summary>
    internal double AirCapacityKwhPerK => RoomCapacityKwhPerK * (Detail?.AirShare ?? 1);

    internal double MassCapacityKwhPerK => RoomCapacityKwhPerK - AirCapacityKwhPerK;

    /// <summary>The flow temperature that puts <paramref name="heatKw"/> into the slab.</summary>
    public double FlowC(double slabC, double heatKw) => slabC + (heatKw * 1000 / WaterToSlabWPerK) + FlowApproachK;

    /// <summary>How fast the zone cools without heat or sun.</summary>
    internal double CoolingKPerHour(double roomC, double outdoorC) =>
        ((LossWPerK * (roomC - outdoorC)) - InternalGainW) / 1000 / (RoomCapacityKwhPerK + SlabCapacityKwhPerK);

    /// <summary>How far the flow lies above the mean water temperature in the pipes.</summary>
    public const double FlowApproachK = 2;
}
