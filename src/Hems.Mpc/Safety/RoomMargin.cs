namespace Hems.Mpc.Safety;

/// <summary>How far above its band's lower edge a room is kept, where the estimate alone would cut it too fine.</summary>
/// <param name="hasTank">The heat pump leaves the rooms at times to make hot water.</param>
internal sealed class RoomMargin(bool hasTank)
{
    // In a house that cools faster than this, a run for the tank soon takes the room out of its band.
    private const double SlowCoolingKPerHour = 0.35;
    private const double ReserveHours = 0.8;

    // Airing takes about a kelvin off a room once it is this much colder outside, and more with each further one.
    private const double AiringLiftK = 22;
    private const double AiringKPerK = 0.03;
    private const double MostReserveK = 0.8;

    /// <summary>Without a reading, the model may be wrong by this share of what the house loses.</summary>
    private const double BlindErrorShare = 0.3;
    private const double MostBlindK = 1.5;

    /// <summary>A reading below the estimate is believed at this pace, which airing is too short for.</summary>
    private const double LagKPerHour = 0.6;
    private const double UsualLagK = 0.1;

    private double reserveK;
    private double blindK;
    private double lagK;

    public double K => reserveK + blindK + Math.Max(0, lagK - UsualLagK);

    /// <param name="warmestC">The most that the reading allows. Null without one.</param>
    public void Observe(in RoomCycle cycle, double estimateC, double? warmestC)
    {
        var coolingKPerHour = Math.Max(0, cycle.Zone.CoolingKPerHour(estimateC, cycle.OutdoorC));
        var forTankK = hasTank ? (coolingKPerHour - SlowCoolingKPerHour) * ReserveHours : 0;
        var forAiringK = (estimateC - cycle.OutdoorC - AiringLiftK) * AiringKPerK;
        reserveK = Math.Clamp(Math.Max(forTankK, forAiringK) - cycle.Zone.Comfort.DipK, 0, MostReserveK);
        blindK = warmestC is null ? Math.Min(MostBlindK, blindK + (BlindErrorShare * coolingKPerHour * cycle.Hours)) : 0;
        lagK = Math.Clamp(estimateC - warmestC ?? 0, 0, lagK + (LagKPerHour * cycle.Hours));
    }

    public void Forget() => reserveK = blindK = lagK = 0;
}
