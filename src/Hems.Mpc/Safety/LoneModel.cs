using Hems.Model.Buildings;
using Hems.Model.Control;

namespace Hems.Mpc.Safety;

/// <summary>A zone's model that runs on from an estimate, with no help from the room's sensor.</summary>
internal struct LoneModel(ZoneState estimate, double roomC)
{
    private ZoneTemperatures temperatures = estimate.Temperatures.MovedTo(roomC);
    private double gainKw = estimate.UnexplainedGainKw;
    private Zone? zone;

    public readonly double RoomC => temperatures.RoomC;

    public void Advance(in RoomCycle cycle)
    {
        if (zone is not null && !ReferenceEquals(zone, cycle.Zone))
        {
            KeepBalance(zone, cycle.Zone, cycle.OutdoorC);
        }

        zone = cycle.Zone;
        temperatures = cycle.Advance(temperatures, gainKw);
    }

    /// <summary>
    /// The unexplained gain made up for what the old figures had wrong. Added to learnt ones, it would count twice.
    /// </summary>
    private void KeepBalance(Zone old, Zone learnt, double outdoorC)
    {
        var moreLossW = (learnt.LossWPerK - old.LossWPerK) * (RoomC - outdoorC);
        gainKw += (moreLossW - (learnt.InternalGainW - old.InternalGainW)) / 1000;
        var slabK = (temperatures.SlabC - RoomC) * old.SlabToRoomWPerK / learnt.SlabToRoomWPerK;
        temperatures = temperatures with { SlabC = RoomC + slabK };
    }
}
