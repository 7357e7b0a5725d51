using Hems.Model.Control;

namespace Hems.Model.Heating;

/// <summary>The flow at which a unit aims by itself, and how that answers to an order.</summary>
/// <param name="FlowC">At <see cref="UsualOutdoorC"/>, with the rooms at their setpoint.</param>
/// <param name="Slope">Kelvin of flow for each kelvin that it is colder outdoors.</param>
/// <param name="RoomInfluence">Kelvin of flow for each kelvin that the coldest room lacks.</param>
/// <param name="RaisedK">What the raised state adds.</param>
/// <param name="RaisedSlope">What it adds to the slope. A unit that fills a buffer to its top has none left.</param>
/// <param name="PerOffset">Kelvin of flow for each kelvin of offset.</param>
internal readonly record struct OwnCurve(
    double FlowC,
    double Slope,
    double RoomInfluence,
    double RaisedK,
    double RaisedSlope,
    double PerOffset
)
{
    public const double UsualOutdoorC = 5;

    /// <summary>Flow less return at the rated heat, as circulation pumps are usually sized.</summary>
    private const double SpreadK = 6;

    /// <summary>How far the flow lies above the slab, or the buffer, for each kW.</summary>
    public static double KPerKw(Circuit circuit) =>
        circuit.Store is null
            ? circuit.KPerKw(circuit.Whole) + (SpreadK / 2 / circuit.MostKw)
            : WaterStore.ApproachK / circuit.MostKw;

    /// <summary>The flow that holds the rooms at this temperature for good.</summary>
    public static double NeededC(Circuit circuit, double roomC, double outdoorC)
    {
        var kw = ((circuit.Whole.LossWPerK * (roomC - outdoorC)) - circuit.Whole.InternalGainW) / 1000;
        return roomC + (kw * (circuit.RoomsKPerKw + (SpreadK / 2 / circuit.MostKw)));
    }

    /// <param name="lackK">How far the coldest room is below the site file's setpoint.</param>
    public double AimC(double outdoorC, double lackK, in UnitOrder order)
    {
        var colderK = UsualOutdoorC - outdoorC;
        var raisedK = order.IsRaised ? Math.Max(0, RaisedK + (RaisedSlope * colderK)) : 0;
        return FlowC + (Slope * colderK) + (RoomInfluence * lackK) + raisedK + (PerOffset * order.OffsetK);
    }
}
