namespace Hems.Model.Buildings;

/// <summary>
/// What learning adds to a zone. Its room is split into air and mass, and the zone's own figures keep their meaning:
/// the room's capacity is that of both, and the loss is the one that holds in steady weather.
/// </summary>
internal sealed record RoomDetail
{
    public const double UsualDelayHours = 10;

    /// <summary>Of the room's capacity, the part that the sensor follows at once.</summary>
    public double AirShare { get; init; } = 0.15;

    public required double AirToMassWPerK { get; init; }

    /// <summary>The share of the loss that passes through heavy walls, and so follows the weather late.</summary>
    public double DelayedLossShare { get; init; } = 0.3;

    /// <summary>The share of the sun that warms floor and walls before it warms the air.</summary>
    public double DelayedSunShare { get; init; } = 0.3;

    /// <summary>The time constant of both delays.</summary>
    public double DelayHours { get; init; } = UsualDelayHours;

    public DailyPattern GainPatternW { get; init; }

    /// <summary>For how long a gain that the model cannot explain tends to last.</summary>
    public double UnexplainedHours { get; init; } = 24;

    /// <summary>How far that gain strays in an hour, in kelvin of outdoor temperature.</summary>
    public double UnexplainedDriftK { get; init; } = 0.4;

    /// <summary>The first guess for a zone of which only the site file's figures are known.</summary>
    public static RoomDetail Usual(Zone zone) => new() { AirToMassWPerK = 4.5 * zone.LossWPerK };

    /// <summary>As near as it gets to the site file's zone, whose room is one node.</summary>
    public static RoomDetail Plain(Zone zone) =>
        new()
        {
            AirShare = 0.95,
            AirToMassWPerK = 20 * zone.LossWPerK,
            DelayedLossShare = 0,
            DelayedSunShare = 0,
        };
}
