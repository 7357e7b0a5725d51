using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Hems.Model.Buildings;
using Hems.Model.Control;

namespace Hems.Mpc.Estimation;

/// <summary>
/// A Kalman filter for room, slab, mass and an unexplained gain, which takes up whatever the model has wrong. In the
/// site file's zone that gain drifts freely, and leaves no standing error. In a learnt one it fades. Variances are per
/// hour, so readings may come at any pace.
/// </summary>
internal sealed class ZoneFilter
{
    private const int Room = 0;
    private const int Slab = 1;
    private const int Mass = 2;
    private const int Gain = 3;

    /// <summary>Of an hour's mean reading: sensor noise, and air that moves faster than the room's mass.</summary>
    private const double ReadingVarianceK2 = 0.05 * 0.05;

    private const double RoomDriftK2 = 0.05 * 0.05;
    private const double SlabDriftK2 = 0.05 * 0.05;
    private const double MassDriftK2 = 0.03 * 0.03;
    private const double FirstMassVarianceK2 = 0.5 * 0.5;

    /// <summary>In kelvin of outdoor temperature, which makes it fit houses of any size.</summary>
    private const double GainDriftK = 0.15;

    /// <summary>An unexplained gain that stays for about this long is taken to last.</summary>
    private const double SettlingHours = 100;

    // The covariance by rows, and the transition of the last prediction by columns.
    private readonly Vector256<double>[] covariance = new Vector256<double>[4];
    private readonly Vector256<double>[] transition = new Vector256<double>[4];
    private Vector256<double> state;
    private Vector256<double> drift;
    private Zone zone;
    private double knownHours;

    public ZoneFilter(Zone zone, double roomC, double? slabC)
    {
        this.zone = zone;
        state = Vector256.Create(roomC, slabC ?? roomC, roomC, 0);
        AddVariance(Room, 0.01);
        AddVariance(Slab, slabC is null ? 4 : 0.01);
        AddVariance(Mass, FirstMassVarianceK2);
        AddVariance(Gain, Math.Pow(2 * zone.LossWPerK / 1000, 2));
    }

    /// <summary>A fit does without, so that a lasting error counts against the model.</summary>
    public bool KeepsLastingGain { get; init; } = true;

    public ZoneTemperatures Temperatures =>
        new(state[Room], state[Slab]) { MassK = zone.Detail is null ? 0 : state[Mass] - state[Room] };

    /// <summary>With its lasting part.</summary>
    public double UnexplainedGainKw => state[Gain] + LastingGainKw;

    /// <summary>
    /// The part that has stayed for days, and so is not expected to fade. Zero in the site file's zone.
    /// </summary>
    public double LastingGainKw { get; private set; }

    /// <summary>Over the last prediction.</summary>
    public ZoneDynamics Dynamics { get; private set; }

    /// <summary>Goes on with other figures. The slab keeps giving the same heat, and the gain is found anew.</summary>
    public void Adopt(Zone learnt)
    {
        if (ReferenceEquals(learnt, zone) || learnt == zone)
        {
            zone = learnt;
            return;
        }

        var (roomC, slabC) = Temperatures;
        slabC = roomC + ((slabC - roomC) * zone.SlabToRoomWPerK / learnt.SlabToRoomWPerK);
        state = Vector256.Create(roomC, slabC, Temperatures.MassC, 0);
        AddVariance(Mass, FirstMassVarianceK2 / 4);
        AddVariance(Gain, Math.Pow(learnt.LossWPerK / 1000, 2));
        zone = learnt;
        knownHours = LastingGainKw = 0;
    }

    /// <param name="gainKw">All that is known to reach the air, beside the zone's mean internal gain.</param>
    public void Predict(double hours, double outdoorC, double gainKw, double heatKw)
    {
        if (hours != knownHours)
        {
            Prepare(hours);
        }

        var next = Dynamics.Advance(
            Temperatures,
            outdoorC,
            gainKw + (zone.InternalGainW / 1000) + UnexplainedGainKw,
            heatKw
        );
        var settledKw = zone.Detail is null || !KeepsLastingGain ? 0 : state[Gain] * hours / (hours + SettlingHours);
        LastingGainKw += settledKw;
        state = Vector256.Create(
            next.RoomC,
            next.SlabC,
            next.MassC,
            (state[Gain] - settledKw) * transition[Gain][Gain]
        );

        // The rows of P F', and then those of F P F'.
        Span<Vector256<double>> carried =
        [
            Mix(transition, covariance[Room]),
            Mix(transition, covariance[Slab]),
            Mix(transition, covariance[Mass]),
            Mix(transition, covariance[Gain]),
        ];
        for (var i = 0; i < covariance.Length; i++)
        {
            var row = Vector256.Create(
                transition[Room][i],
                transition[Slab][i],
                transition[Mass][i],
                transition[Gain][i]
            );
            covariance[i] = Mix(carried, row);
            AddVariance(i, drift[i]);
        }
    }

    /// <param name="hours">Since the last correction.</param>
    public void Correct(ZoneReadings readings, double hours)
    {
        Correct(Room, readings.RoomC, hours);
        Correct(Slab, readings.SlabC, hours);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Mix(ReadOnlySpan<Vector256<double>> vectors, Vector256<double> weights) =>
        (vectors[0] * weights[0]) + (vectors[1] * weights[1]) + (vectors[2] * weights[2]) + (vectors[3] * weights[3]);

    private void AddVariance(int node, double variance) =>
        covariance[node] = covariance[node].WithElement(node, covariance[node][node] + variance);

    private void Prepare(double hours)
    {
        knownHours = hours;
        Dynamics = ZoneDynamics.Over(zone, hours);
        var (room, slab, mass) = (Dynamics.Room, Dynamics.Slab, Dynamics.Mass);
        var lasting = zone.Detail is null ? 1 : Math.Exp(-hours / zone.Detail.UnexplainedHours);
        transition[Room] = Vector256.Create(room.Room, slab.Room, mass.Room, 0);
        transition[Slab] = Vector256.Create(room.Slab, slab.Slab, mass.Slab, 0);
        transition[Mass] = Vector256.Create(room.Mass, slab.Mass, mass.Mass, 0);
        transition[Gain] = Vector256.Create(room.Gain, slab.Gain, mass.Gain, lasting);
        var gainKw = (zone.Detail?.UnexplainedDriftK ?? GainDriftK) * zone.LossWPerK / 1000;
        drift = Vector256.Create(RoomDriftK2, SlabDriftK2, MassDriftK2, gainKw * gainKw) * hours;
    }

    private void Correct(int node, double? readingC, double hours)
    {
        if (readingC - state[node] is not { } surprise)
        {
            return;
        }

        var column = covariance[node];
        var gain = column / (column[node] + (ReadingVarianceK2 / Math.Min(1, hours)));
        state += gain * surprise;
        for (var i = 0; i < covariance.Length; i++)
        {
            covariance[i] -= gain * column[i];
        }
    }
}
