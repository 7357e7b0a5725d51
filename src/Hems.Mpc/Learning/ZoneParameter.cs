using Hems.Model.Buildings;

namespace Hems.Mpc.Learning;

/// <summary>A figure of a zone that can be learnt, with its key and range in the site file.</summary>
public sealed record ZoneParameter(
    string Key,
    double Least,
    double Most,
    Func<Zone, double> Of,
    Func<Zone, double, Zone> With
)
{
    /// <summary>For a figure that may be zero, the size of a notable change. Any other changes by ratios.</summary>
    internal Func<Zone, double>? Unit { get; init; }

    /// <summary>
    /// Where the site file has no say, how far houses differ: as a logarithm, or in <see cref="Unit"/>.
    /// </summary>
    internal double? Doubt { get; init; }

    public static ZoneParameter Loss { get; } =
        new("loss_w_k", 5, 5000, zone => zone.LossWPerK, (zone, value) => zone with { LossWPerK = value });

    public static ZoneParameter RoomCapacity { get; } =
        new(
            "room_capacity_kwh_k",
            0.05,
            500,
            zone => zone.RoomCapacityKwhPerK,
            (zone, value) => zone with { RoomCapacityKwhPerK = value }
        );

    public static ZoneParameter SlabCapacity { get; } =
        new(
            "slab_capacity_kwh_k",
            0.05,
            500,
            zone => zone.SlabCapacityKwhPerK,
            (zone, value) => zone with { SlabCapacityKwhPerK = value }
        );

    public static ZoneParameter Coupling { get; } =
        new(
            "slab_to_room_w_k",
            5,
            100_000,
            zone => zone.SlabToRoomWPerK,
            (zone, value) => zone with { SlabToRoomWPerK = value }
        );

    /// <summary>Where a log's sun is irradiance in kW/m², this is the aperture.</summary>
    public static ZoneParameter Solar { get; } =
        new("solar_factor", 0.01, 500, zone => zone.SolarFactor, (zone, value) => zone with { SolarFactor = value });

    public static ZoneParameter Gain { get; } =
        new(
            "internal_gain_w",
            0,
            50_000,
            zone => zone.InternalGainW,
            (zone, value) => zone with { InternalGainW = value }
        )
        {
            Unit = zone => 2 * zone.LossWPerK,
        };

    public static IReadOnlyList<ZoneParameter> All { get; } = [Loss, RoomCapacity, SlabCapacity, Coupling, Solar, Gain];
}
