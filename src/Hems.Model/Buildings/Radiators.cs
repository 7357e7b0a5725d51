using Hems.Model.Heating;

namespace Hems.Model.Buildings;

/// <summary>Radiators take the place of a zone's slab: a node with little mass, which may get much warmer.</summary>
/// <param name="RatedKw">Their output at 75/65/20 °C, as EN 442 rates it.</param>
public sealed record Radiators(double RatedKw)
{
    private const double RatedExcessK = 50;

    /// <summary>A heat pump runs radiators about this far above the room. Plans take their output as linear there.</summary>
    private const double UsualExcessK = 20;

    /// <summary>Water and steel of panel radiators and their pipes, as litres of water.</summary>
    private const double LitresPerRatedKw = 10;

    public double Exponent { get; init; } = 1.3;

    public double MaxC { get; init; } = 55;

    public double CapacityKwhPerK => RatedKw * LitresPerRatedKw * HotWaterTank.WaterKwhPerLitreK;

    public double ToRoomWPerK => OutputKw(UsualExcessK) * 1000 / UsualExcessK;

    /// <summary>The water is inside them, so hardly anything stands between it and their surface.</summary>
    public double FromWaterWPerK => 8 * ToRoomWPerK;

    /// <param name="excessK">Their mean temperature less the room's.</param>
    public double OutputKw(double excessK) => RatedKw * Math.Pow(Math.Max(0, excessK) / RatedExcessK, Exponent);
}
