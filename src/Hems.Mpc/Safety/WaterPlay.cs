namespace Hems.Mpc.Safety;

/// <summary>
/// A sensor drifts one way. A change between water and room that comes back within days is the home's own play, as
/// from thermostatic valves.
/// </summary>
internal sealed class WaterPlay
{
    private const double TroughMemoryHours = 72;
    private const double MemoryHours = 24 * 120;

    private double troughK;

    /// <summary>The furthest that the change has come back.</summary>
    public double K { get; private set; }

    /// <param name="changeK">Negative when the reading has risen against the water.</param>
    public void Observe(in RoomCycle cycle, double changeK)
    {
        troughK = Math.Min(changeK, cycle.Lag(troughK, changeK, TroughMemoryHours));
        K = Math.Max(changeK - troughK, cycle.Lag(K, 0, MemoryHours));
    }

    /// <summary>The change was moved here by a rule, and has not come back by itself.</summary>
    public void Rebase(double changeK) => troughK = changeK;

    /// <summary>A change has turned out to be harmless, and is now taken as nothing.</summary>
    public void Accept(double changeK)
    {
        K = Math.Max(K, -changeK);
        troughK = 0;
    }
}
