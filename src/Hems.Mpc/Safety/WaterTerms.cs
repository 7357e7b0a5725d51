using Hems.Model.Buildings;

namespace Hems.Mpc.Safety;

/// <summary>
/// What decides how far the flow lies above the room: the heat of this moment, the warmth that the last hours have left
/// in the slab or the radiators, the sun on the floor, and a room that rises or falls.
/// </summary>
/// <param name="fullKw">The heat pump's rated heat. Heat counts as a share of it.</param>
internal sealed class WaterTerms(double fullKw)
{
    /// <summary>The place of the change that nothing explains.</summary>
    public const int Change = 0;

    /// <summary>The place of the difference between the two sensors.</summary>
    public const int Constant = 1;

    private const int Load = 2;
    private const int LoadSquared = 3;
    private const int Sun = 4;
    private const int FirstWarmth = 5;
    private const int FirstRoom = 8;

    /// <summary>How far each lag may be from an even share of the whole, as a part of that.</summary>
    private const double SingleDoubt = 0.3;

    // Whatever time constants the emitter has, a mix of these comes close.
    private static readonly double[] SlabLagHours = [0.25, 1.2, 5];
    private static readonly double[] RadiatorLagHours = [0.3, 0.7, 1.6];

    private readonly double[] values = new double[Deviations.Length];
    private readonly double[] laggingRoomsC = new double[2];

    /// <summary>How far each term's weight may lie from 0, in kelvin, before anything is learnt.</summary>
    public static ReadOnlySpan<double> Deviations => [0, 0.5, 20, 1, 0.3, 30, 30, 30, 0.7, 0.7];

    public ReadOnlySpan<double> Values => values;

    /// <summary>For how long the heat has been known without a gap.</summary>
    public double KnownHours { get; private set; }

    /// <summary>
    /// Tells a relation how far lasting full heat takes the emitter above the room by the site file. Under a steady load,
    /// the water alone cannot tell the emitter's part from that of the pipes.
    /// </summary>
    public void Prime(Regression relation, Zone zone)
    {
        // A floor's area is known better than what radiators give. Its fastest lag belongs to the pipes.
        var (lastingK, doubt, first) = zone.Radiators is { } radiators
            ? (Math.Pow(fullKw / radiators.OutputKw(1), 1 / radiators.Exponent), 0.3, FirstWarmth)
            : (1000 * fullKw / zone.SlabToRoomWPerK, 0.1, FirstWarmth + 1);
        var sum = new double[values.Length];
        for (var i = first; i < FirstRoom; i++)
        {
            var single = new double[values.Length];
            single[i] = sum[i] = 1;
            relation.Observe(single, lastingK / (FirstRoom - first), Math.Pow(SingleDoubt * lastingK, 2));
        }

        relation.Observe(sum, lastingK, Math.Pow(doubt * lastingK, 2));
    }

    public void Interrupt() => KnownHours = 0;

    public void Advance(in RoomCycle cycle, double readingC)
    {
        var (isFirst, load) = (KnownHours == 0, cycle.ToSlabKw / fullKw);
        var lagHours = cycle.Zone.Radiators is null ? SlabLagHours : RadiatorLagHours;
        KnownHours += cycle.Hours;
        values[Change] = values[Constant] = 1;
        values[Load] = load;
        values[LoadSquared] = load * load;
        values[Sun] = cycle.Lag(values[Sun], 1000 * cycle.SolarKw / cycle.Zone.SlabToRoomWPerK, SlabLagHours[1]);
        for (var i = 0; i < lagHours.Length; i++)
        {
            values[FirstWarmth + i] = isFirst ? load : Warmth(cycle, values[FirstWarmth + i], load, lagHours[i]);
        }

        for (var i = 0; i < laggingRoomsC.Length; i++)
        {
            laggingRoomsC[i] = isFirst ? readingC : cycle.Lag(laggingRoomsC[i], readingC, lagHours[i + 1]);
            values[FirstRoom + i] = laggingRoomsC[i] - readingC;
        }
    }

    /// <summary>As a share of what lasting full heat brings about. Radiators give more than in proportion to it.</summary>
    private static double Warmth(in RoomCycle cycle, double warmth, double load, double lagHours)
    {
        var given = cycle.Zone.Radiators is { } radiators ? Math.Pow(Math.Max(0, warmth), radiators.Exponent - 1) : 1;
        var share = cycle.Hours / lagHours;
        return (warmth + (share * load)) / (1 + (share * given));
    }
}
