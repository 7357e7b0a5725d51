namespace Hems.Model.Buildings;

public readonly record struct ZoneTemperatures(double RoomC, double SlabC);

/// <summary>One node's temperature after a step, as a weighted sum of what acts on the zone.</summary>
public readonly record struct NodeResponse(double Room, double Slab, double Outdoor, double Gain, double Heat)
{
    public double To(ZoneTemperatures start, double outdoorC, double gainKw, double heatKw) =>
        (Room * start.RoomC) + (Slab * start.SlabC) + (Outdoor * outdoorC) + (Gain * gainKw) + (Heat * heatKw);
}

/// <summary>The exact solution of the two-node equations over one step, with the inputs held.</summary>
public readonly record struct ZoneDynamics(NodeResponse Room, NodeResponse Slab)
{
    public static ZoneDynamics Over(Zone zone, double hours)
    {
        var coupling = zone.SlabToRoomWPerK / 1000;
        var loss = zone.LossWPerK / 1000;
        var roomRoom = -(coupling + loss) / zone.RoomCapacityKwhPerK;
        var roomSlab = coupling / zone.RoomCapacityKwhPerK;
        var slabRoom = coupling / zone.SlabCapacityKwhPerK;
        var slabSlab = -slabRoom;

        // An RC network has distinct, real, negative eigenvalues, so f(A) = a I + b A (Sylvester's formula).
        var halfGap = Math.Sqrt((Math.Pow(roomRoom - slabSlab, 2) / 4) + (roomSlab * slabRoom));
        var fast = ((roomRoom + slabSlab) / 2) - halfGap;
        var slow = loss / zone.RoomCapacityKwhPerK * slabRoom / fast;
        (double A, double B) Coefficients(double atSlow, double atFast) =>
            (((slow * atFast) - (fast * atSlow)) / (slow - fast), (atSlow - atFast) / (slow - fast));

        var (a, b) = Coefficients(Math.Exp(slow * hours), Math.Exp(fast * hours));
        var (c, d) = Coefficients(Decay.Integral(-slow, hours), Decay.Integral(-fast, hours));
        var roomGain = (c + (d * roomRoom)) / zone.RoomCapacityKwhPerK;
        var slabGain = d * slabRoom / zone.RoomCapacityKwhPerK;
        var roomHeat = d * roomSlab / zone.SlabCapacityKwhPerK;
        var slabHeat = (c + (d * slabSlab)) / zone.SlabCapacityKwhPerK;
        return new ZoneDynamics(
            new NodeResponse(a + (b * roomRoom), b * roomSlab, roomGain * loss, roomGain, roomHeat),
            new NodeResponse(b * slabRoom, a + (b * slabSlab), slabGain * loss, slabGain, slabHeat)
        );
    }

    /// <param name="gainKw">Sun and internal gains, into the room.</param>
    /// <param name="heatKw">Heat from the heat pump, into the slab.</param>
    public ZoneTemperatures Advance(ZoneTemperatures start, double outdoorC, double gainKw, double heatKw) =>
        new(Room.To(start, outdoorC, gainKw, heatKw), Slab.To(start, outdoorC, gainKw, heatKw));
}
