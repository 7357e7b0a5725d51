using Hems.Model.Buildings;
using Hems.Model.Heating;
using Hems.Model.Sites;

namespace Hems.Storage.History;

/// <summary>
/// The rooms as they would have been under a heating curve with a room sensor. Only the difference from the measured
/// rooms is modelled, so sun, wind, people and open windows act on both alike.
/// </summary>
internal sealed class CurveRooms(Site site)
{
    /// <summary>Kelvin of flow for each kelvin that the room lacks.</summary>
    private const double RoomInfluence = 4;

    private const double HeatingLimitC = 15;
    private const double OutdoorLagHours = 3;
    private const double SeasonLagHours = 24;

    /// <summary>The flow's deficit, summed over time, at which a compressor usually starts.</summary>
    private const double StartKelvinHours = 2;

    /// <summary>A kelvin of lack raises the curve by a kelvin of room temperature in this time.</summary>
    private const double TuningHours = 24;
    private const double MostLevelK = 1;
    private const double PlayK = 0.5;

    private readonly Zone zone = site.Zones[0];
    private readonly double flowKPerKw = OwnCurve.KPerKw(Circuit.Of(site, cools: false));
    private double? realSlabC;
    private double slabDifferenceK;
    private double laggedC;
    private double seasonC;
    private double levelK;
    private double deficitKelvinHours;
    private bool runs;

    /// <summary>How much warmer the rooms would be than they were.</summary>
    public double DifferenceK { get; private set; }

    /// <summary>The flow at which the real floor took this mean power. Below its least load, a unit pulses.</summary>
    public double RealFlowC(double kw) => (realSlabC ?? zone.Comfort.SetpointC) + (AtLeastLeast(kw) * flowKPerKw);

    /// <param name="isFree">The compressor is not needed for hot water.</param>
    /// <returns>The heat that the curve gives in this time, and its flow.</returns>
    public (double Kw, double FlowC) Advance(in MeasuredHeating real, bool isFree, double hours)
    {
        if (realSlabC is null)
        {
            realSlabC = real.RoomC + (Math.Max(0, NeedKw(real.RoomC, real.OutdoorC)) * SurfaceKPerKw);
            laggedC = seasonC = real.OutdoorC;
        }

        laggedC = double.Lerp(laggedC, real.OutdoorC, hours / OutdoorLagHours);
        seasonC = double.Lerp(seasonC, real.OutdoorC, hours / SeasonLagHours);
        var (roomC, slabC) = (real.RoomC + DifferenceK, realSlabC.Value + slabDifferenceK);
        var lowC = real.SetpointC - zone.Comfort.BelowK;
        var kw = Modulated(LiftK(lowC + levelK, roomC, slabC), isFree, real.OutdoorC, hours);
        if (kw > 0)
        {
            // A well-set curve has the rooms at their setpoint while it heats. An airing is no reason to turn it far up.
            var lackK = Math.Clamp(lowC - roomC, -PlayK, PlayK);
            levelK = Math.Clamp(levelK + (lackK * hours / TuningHours), -MostLevelK, MostLevelK);
        }

        Conduct(real, kw, hours);
        return (kw, slabC + (kw * flowKPerKw));
    }

    private double SurfaceKPerKw => 1000 / zone.SlabToRoomWPerK;

    private double AtLeastLeast(double kw) => Math.Max(kw, site.HeatPump.MinHeatKw);

    private double NeedKw(double roomC, double outdoorC) =>
        ((zone.LossWPerK * (roomC - outdoorC)) - zone.InternalGainW) / 1000;

    /// <returns>How far the curve's flow lies above the slab. Null beyond the heating limit.</returns>
    private double? LiftK(double aimC, double roomC, double slabC) =>
        seasonC > HeatingLimitC && roomC >= aimC
            ? null
            : aimC
                + (NeedKw(aimC, laggedC) * (SurfaceKPerKw + flowKPerKw))
                + (RoomInfluence * (aimC - roomC))
                - slabC;

    /// <summary>The unit starts on the summed deficit, and stops when its least load has made that up.</summary>
    private double Modulated(double? liftK, bool isFree, double outdoorC, double hours)
    {
        var mostKw = site.HeatPump.CapacityKw(outdoorC);
        var kw = runs && isFree && liftK is { } lift ? Math.Min(mostKw, AtLeastLeast(lift / flowKPerKw)) : 0;
        var summed = deficitKelvinHours + ((liftK - (kw * flowKPerKw)) * hours) ?? 0;
        deficitKelvinHours = Math.Clamp(summed, 0, StartKelvinHours);
        runs = deficitKelvinHours >= StartKelvinHours || (runs && deficitKelvinHours > 0);
        return kw;
    }

    /// <summary>Each slab settles exactly, since a radiator does so within minutes.</summary>
    private void Conduct(in MeasuredHeating real, double kw, double hours)
    {
        var settled = 1 - Math.Exp(-hours / SurfaceKPerKw / zone.SlabCapacityKwhPerK);
        realSlabC += (real.RoomC + (real.RoomsKw * SurfaceKPerKw) - realSlabC) * settled;
        var extraKw = kw - real.RoomsKw;
        var riseK = (DifferenceK + (extraKw * SurfaceKPerKw) - slabDifferenceK) * settled;
        var keptKwh = ((extraKw - (zone.LossWPerK / 1000 * DifferenceK)) * hours) - (riseK * zone.SlabCapacityKwhPerK);
        slabDifferenceK += riseK;
        DifferenceK += keptKwh / zone.RoomCapacityKwhPerK;
    }
}
