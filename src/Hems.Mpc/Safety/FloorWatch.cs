namespace Hems.Mpc.Safety;

/// <summary>Tells when a room is under <c>control.protect_c</c> or about to fall under it, until it is safely above.</summary>
internal sealed class FloorWatch(int zones)
{
    /// <summary>A floor goes on cooling for about this long after its heat has come back.</summary>
    private const double AheadHours = 0.75;
    private const double TrendHours = 0.5;

    /// <summary>The trend counts only this close to the floor.</summary>
    private const double NearK = 1.5;

    private const double SafeK = 0.5;
    private const double LeastHours = 1;

    private readonly double?[] laggingC = new double?[zones];
    private double heldHours;

    /// <summary>The zone that needs the protection. Null while none does.</summary>
    public int? Zone { get; private set; }

    public void Observe(double hours, ReadOnlySpan<RoomLevel> rooms)
    {
        var (coldest, leastK) = (0, double.PositiveInfinity);
        for (var i = 0; i < rooms.Length; i++)
        {
            var room = rooms[i];
            laggingC[i] = double.Lerp(laggingC[i] ?? room.EstimateC, room.EstimateC, hours / (hours + TrendHours));
            var fallK = Math.Max(0, laggingC[i]!.Value - room.EstimateC) * AheadHours / TrendHours;
            var aboveK = room.NowC - Math.Min(fallK, NearK) - room.FloorC;
            (coldest, leastK) = aboveK < leastK ? (i, aboveK) : (coldest, leastK);
        }

        heldHours = Zone is null ? 0 : heldHours + hours;
        if (leastK < 0)
        {
            Zone ??= coldest;
        }
        else if (leastK > SafeK + NearK || (leastK > SafeK && heldHours >= LeastHours))
        {
            Zone = null;
        }
    }

    public void Forget()
    {
        Zone = null;
        Array.Clear(laggingC);
    }
}
