using Hems.Model.Buildings;

namespace Hems.Mpc.Safety;

/// <summary>What has acted on one zone since the last readings.</summary>
/// <param name="SolarKw">As forecast, so it may be far off.</param>
/// <param name="ToAirKw">Internal gains, heat through walls, and cooling that acts on the air.</param>
/// <param name="ToSlabKw">Heat, with cooling negative.</param>
internal readonly record struct RoomCycle(
    Zone Zone,
    ZoneDynamics Dynamics,
    double Hours,
    double OutdoorC,
    double SolarKw,
    double ToAirKw,
    double ToSlabKw
)
{
    /// <summary>Heat that was counted as the tank's for want of a meter, and may have gone to the rooms.</summary>
    public double UnsureKw { get; init; }

    /// <summary>No meter tells the rooms' heat apart from the tank's.</summary>
    public bool HeatIsGuessed { get; init; }

    /// <summary>The model's answer to this cycle, with no help from the room's sensor.</summary>
    public ZoneTemperatures Advance(ZoneTemperatures from, double extraGainKw) =>
        Dynamics.Advance(from, OutdoorC, SolarKw + ToAirKw + extraGainKw, ToSlabKw);

    /// <summary>Moves a lagging mean with this time constant towards a value.</summary>
    public double Lag(double mean, double value, double timeConstantHours) =>
        double.Lerp(mean, value, Hours / (Hours + timeConstantHours));
}
