using Hems.Model.Buildings;
using Hems.Model.Control;

namespace Hems.Mpc.Estimation;

/// <summary>
/// A Kalman filter for room, slab and an unexplained gain. The gain drifts freely, so it takes up whatever the model
/// has wrong and leaves no standing error. Variances are per hour, so readings may come at any pace.
/// </summary>
internal sealed class ZoneFilter
{
    private const int Room = 0;
    private const int Slab = 1;
    private const int Gain = 2;

    /// <summary>Of an hour's mean reading: sensor noise, and air that moves faster than the room's mass.</summary>
    private const double ReadingVarianceK2 = 0.05 * 0.05;

    private const double RoomDriftK2 = 0.05 * 0.05;
    private const double SlabDriftK2 = 0.05 * 0.05;

    /// <summary>In kelvin of outdoor temperature, which makes it fit houses of any size.</summary>
    private const double GainDriftK = 0.15;

    private readonly double[] x;
    private readonly double[,] p = new double[3, 3];
    private readonly double[,] f = new double[3, 3];
    private readonly double[,] fp = new double[3, 3];
    private Zone zone;
    private (double Hours, ZoneDynamics Dynamics, double Lasting) last;

    public ZoneFilter(Zone zone, double roomC, double? slabC)
    {
        this.zone = zone;
        x = [roomC, slabC ?? roomC, 0];
        p[Room, Room] = 0.01;
        p[Slab, Slab] = slabC is null ? 4 : 0.01;
        p[Gain, Gain] = Math.Pow(2 * zone.LossWPerK / 1000, 2);
    }

    /// <summary>A fit lets the unexplained gain fade, so that a lasting error counts against the model.</summary>
    public double GainHours { get; init; } = double.PositiveInfinity;

    public ZoneState State => new(new ZoneTemperatures(x[Room], x[Slab]), x[Gain]);

    /// <summary>Over the last prediction.</summary>
    public ZoneDynamics Dynamics => last.Dynamics;

    /// <summary>Goes on with other figures. The slab keeps giving the same heat, and the gain is found anew.</summary>
    public void Adopt(Zone learnt)
    {
        if (ReferenceEquals(learnt, zone) || learnt == zone)
        {
            zone = learnt;
            return;
        }

        x[Slab] = x[Room] + ((x[Slab] - x[Room]) * zone.SlabToRoomWPerK / learnt.SlabToRoomWPerK);
        (zone, last, x[Gain]) = (learnt, default, 0);
        p[Gain, Gain] += Math.Pow(zone.LossWPerK / 1000, 2);
    }

    public void Predict(double hours, double outdoorC, double solarKw, double heatKw)
    {
        if (hours != last.Hours)
        {
            last = (hours, ZoneDynamics.Over(zone, hours), Math.Exp(-hours / GainHours));
        }

        var (room, slab) = last.Dynamics;
        var gainKw = solarKw + (zone.InternalGainW / 1000) + x[Gain];
        (x[Room], x[Slab]) = last.Dynamics.Advance(new ZoneTemperatures(x[Room], x[Slab]), outdoorC, gainKw, heatKw);
        (f[Room, Room], f[Room, Slab], f[Room, Gain]) = (room.Room, room.Slab, room.Gain);
        (f[Slab, Room], f[Slab, Slab], f[Slab, Gain]) = (slab.Room, slab.Slab, slab.Gain);
        (f[Gain, Gain], x[Gain]) = (last.Lasting, x[Gain] * last.Lasting);
        for (var i = 0; i < 3; i++)
        {
            for (var j = 0; j < 3; j++)
            {
                fp[i, j] = (f[i, 0] * p[0, j]) + (f[i, 1] * p[1, j]) + (f[i, 2] * p[2, j]);
            }
        }

        for (var i = 0; i < 3; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                p[i, j] = p[j, i] = (fp[i, 0] * f[j, 0]) + (fp[i, 1] * f[j, 1]) + (fp[i, 2] * f[j, 2]);
            }
        }

        p[Room, Room] += RoomDriftK2 * hours;
        p[Slab, Slab] += SlabDriftK2 * hours;
        p[Gain, Gain] += Math.Pow(GainDriftK * zone.LossWPerK / 1000, 2) * hours;
    }

    /// <param name="hours">Since the last correction.</param>
    public void Correct(ZoneReadings readings, double hours)
    {
        Correct(Room, readings.RoomC, hours);
        Correct(Slab, readings.SlabC, hours);
    }

    private void Correct(int node, double? readingC, double hours)
    {
        if (readingC - x[node] is not { } surprise)
        {
            return;
        }

        var variance = p[node, node] + (ReadingVarianceK2 / Math.Min(1, hours));
        ReadOnlySpan<double> column = [p[0, node], p[1, node], p[2, node]];
        for (var i = 0; i < 3; i++)
        {
            x[i] += column[i] / variance * surprise;
            for (var j = 0; j < 3; j++)
            {
                p[i, j] -= column[i] * column[j] / variance;
            }
        }
    }
}
