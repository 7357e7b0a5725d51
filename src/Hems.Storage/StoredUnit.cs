using Hems.Model;
using Hems.Model.Heating;
using Hems.Model.Sites;

namespace Hems.Storage;

/// <summary>What has been learnt of a heat pump that keeps its own curve. This is a file format.</summary>
internal sealed record StoredUnit(
    StoredUnit.StoredHeating Heating,
    double FlowC,
    double Slope,
    double RoomInfluence,
    double RaisedK,
    double RaisedSlope,
    double PerOffset,
    double LimitC,
    double CycleHours,
    double TankC,
    double RaisedTankC,
    double HysteresisK,
    double HotWaterKw,
    double WatchedHours
)
{
    public const string Name = "unit";

    /// <summary>Its heat pump keeps its own curve, and Hems learns that.</summary>
    public static bool Applies(Site site) =>
        site is { HasHeating: true, Control.Learning: true } && !site.HeatPump.Control.OrdersHeat();

    public static StoredUnit Of(Site site, OwnBehaviour unit) =>
        new(
            HeatingOf(site),
            unit.Curve.FlowC,
            unit.Curve.Slope,
            unit.Curve.RoomInfluence,
            unit.Curve.RaisedK,
            unit.Curve.RaisedSlope,
            unit.Curve.PerOffset,
            unit.LimitC,
            unit.CycleHours,
            unit.TankC,
            unit.RaisedTankC,
            unit.HysteresisK,
            unit.HotWaterKw,
            unit.WatchedHours
        );

    /// <returns>Null if no real unit is like this, or if the site's heating has changed.</returns>
    public OwnBehaviour? For(Site site) =>
        Applies(site) && Heating.Matches(HeatingOf(site)) && IsPlausible(site)
            ? new OwnBehaviour
            {
                Curve = new OwnCurve(FlowC, Slope, RoomInfluence, RaisedK, RaisedSlope, PerOffset),
                LimitC = LimitC,
                CycleHours = CycleHours,
                TankC = TankC,
                RaisedTankC = RaisedTankC,
                HysteresisK = HysteresisK,
                HotWaterKw = HotWaterKw,
                WatchedHours = WatchedHours,
            }
            : null;

    private static StoredHeating HeatingOf(Site site) =>
        new(
            Spelling.Word(site.HeatPump.Control),
            site.Buffer is not null,
            site.HotWater is not null,
            [.. site.Zones.Select(zone => zone.Comfort.SetpointC)]
        );

    private bool IsPlausible(Site site) =>
        FlowC is >= 10 and <= 90
        && Slope is >= 0 and <= 5
        && RoomInfluence is >= 0 and <= 30
        && RaisedK is >= -60 and <= 70
        && RaisedSlope is >= -5 and <= 5
        && PerOffset is >= 0 and <= 5
        && LimitC is >= 5 and <= 25
        && CycleHours is >= 0.05 and <= 5
        && TankC is >= 0 and <= 95
        && RaisedTankC is >= 0 and <= 95
        && HysteresisK is >= 0.5 and <= 20
        && HotWaterKw > 0
        && HotWaterKw <= (2 * site.HeatPump.MaxHeatKw) + site.HeatPump.BackupHeaterKw
        && WatchedHours is >= 0 and < double.PositiveInfinity;

    /// <summary>What the figures were learnt under. They mean something else once any of this has changed.</summary>
    internal sealed record StoredHeating(string Control, bool Buffer, bool Tank, double[] SetpointsC)
    {
        public bool Matches(StoredHeating other) =>
            (Control, Buffer, Tank) == (other.Control, other.Buffer, other.Tank)
            && SetpointsC.SequenceEqual(other.SetpointsC);
    }
}
