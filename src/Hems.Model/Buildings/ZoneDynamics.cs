namespace Hems.Model.Buildings;

public readonly record struct ZoneTemperatures(double RoomC, double SlabC)
{
    /// <summary>How much warmer than its air the room's mass is. Zero where the room is one node.</summary>
    internal double MassK { get; init; }

    internal double MassC => RoomC + MassK;

    /// <summary>All nodes moved alike, so that the room has this temperature.</summary>
    internal ZoneTemperatures MovedTo(double roomC) => this with { RoomC = roomC, SlabC = SlabC + roomC - RoomC };
}

/// <summary>One node's temperature after a step, as a weighted sum of what acts on the zone.</summary>
public readonly record struct NodeResponse(double Room, double Slab, double Outdoor, double Gain, double Heat)
{
    internal double Mass { get; init; }

    public double To(ZoneTemperatures start, double outdoorC, double gainKw, double heatKw) =>
        (Room * start.RoomC)
        + (Slab * start.SlabC)
        + (Mass * start.MassC)
        + (Outdoor * outdoorC)
        + (Gain * gainKw)
        + (Heat * heatKw);
}

/// <summary>The exact solution of a zone's equations over one step, with the inputs held.</summary>
public readonly record struct ZoneDynamics(NodeResponse Room, NodeResponse Slab)
{
    /// <summary>Where the room is one node, this is the room's response again.</summary>
    internal NodeResponse Mass { get; init; } = Room;

    public static ZoneDynamics Over(Zone zone, double hours) =>
        zone.Detail is { } detail ? OfThreeNodes(zone, detail, hours) : OfTwoNodes(zone, hours);

    /// <param name="gainKw">Sun and internal gains, into the room.</param>
    /// <param name="heatKw">Heat from the heat pump, into the slab.</param>
    public ZoneTemperatures Advance(ZoneTemperatures start, double outdoorC, double gainKw, double heatKw)
    {
        var roomC = Room.To(start, outdoorC, gainKw, heatKw);
        return new(roomC, Slab.To(start, outdoorC, gainKw, heatKw))
        {
            MassK = Mass.To(start, outdoorC, gainKw, heatKw) - roomC,
        };
    }

    private static ZoneDynamics OfThreeNodes(Zone zone, RoomDetail detail, double hours)
    {
        var (toSlab, toMass, loss) = (zone.SlabToRoomWPerK / 1000, detail.AirToMassWPerK / 1000, zone.LossWPerK / 1000);
        var rates = new Matrix3(
            new Triple(-(toSlab + toMass + loss), toSlab, toMass) * (1 / zone.AirCapacityKwhPerK),
            new Triple(toSlab, -toSlab, 0) * (1 / zone.SlabCapacityKwhPerK),
            new Triple(toMass, 0, -toMass) * (1 / zone.MassCapacityKwhPerK)
        );
        var (carried, summed) = rates.Over(hours);
        NodeResponse Response(Triple carry, Triple sum)
        {
            var gain = sum.First / zone.AirCapacityKwhPerK;
            return new(carry.First, carry.Second, gain * loss, gain, sum.Second / zone.SlabCapacityKwhPerK)
            {
                Mass = carry.Third,
            };
        }

        return new(Response(carried.First, summed.First), Response(carried.Second, summed.Second))
        {
            Mass = Response(carried.Third, summed.Third),
        };
    }

    private static ZoneDynamics OfTwoNodes(Zone zone, double hours)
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
}
