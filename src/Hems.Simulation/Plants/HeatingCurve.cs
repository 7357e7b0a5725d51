using Hems.Model.Buildings;

namespace Hems.Simulation.Plants;

/// <summary>Weather compensation with room influence and a heating limit, its slope set for the true house.</summary>
/// <param name="levelK">How far above the setpoint it aims.</param>
internal sealed class HeatingCurve(Zone house, double flowKPerKw, double levelK)
{
    public const double HeatingLimitC = 15;

    /// <summary>Kelvin of flow for each kelvin that the room is off.</summary>
    private const double RoomInfluence = 4;

    private const double OutdoorLagHours = 3;
    private const double SeasonLagHours = 24;

    private double? outdoorC;
    private double? seasonC;

    /// <param name="raised">SG Ready asks for the top of the band.</param>
    /// <returns>Null when no heat is needed.</returns>
    public double? FlowC(double nowOutdoorC, double roomC, double slabC, bool raised, double hours)
    {
        outdoorC = double.Lerp(outdoorC ?? nowOutdoorC, nowOutdoorC, hours / OutdoorLagHours);
        seasonC = double.Lerp(seasonC ?? nowOutdoorC, nowOutdoorC, hours / SeasonLagHours);
        var aimC = house.Comfort.SetpointC + levelK;
        if (seasonC > HeatingLimitC && roomC >= aimC)
        {
            return null;
        }

        aimC = raised ? Math.Max(aimC, house.Comfort.HighC) : aimC;
        var heatKw = ((house.LossWPerK * (aimC - outdoorC.Value)) - house.InternalGainW) / 1000;
        var flowC =
            aimC + (heatKw * ((1000 / house.SlabToRoomWPerK) + flowKPerKw)) + (RoomInfluence * (aimC - roomC));
        return slabC < house.SlabMaxC ? flowC : slabC;
    }
}
