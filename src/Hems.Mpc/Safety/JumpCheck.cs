using Hems.Model.Control;

namespace Hems.Mpc.Safety;

/// <summary>
/// Remembers a reading that has leapt up as no room does. For some hours the model can tell whether it comes back.
/// After that it counts as too warm by the same amount until it leaps down.
/// </summary>
internal sealed class JumpCheck
{
    private const double LeastJumpK = 0.7;
    private const double LeastJumpSteps = 1.9;
    private const double GoneK = 0.3;
    private const double ModelTellsHours = 10;

    /// <summary>A leap of this size, like any in the dark, is plainly not the sun's work in the room.</summary>
    private const double PlainJumpK = 2;

    /// <summary>
    /// The model may be wrong by this share of its own rise. One that only overtakes the reading clears no plain leap.
    /// </summary>
    private const double ModelErrorShare = 0.5;

    /// <summary>
    /// Between clouds, the sun may give this many times its mean, and light air answers within minutes.
    /// </summary>
    private const double SunBurst = 2;

    /// <summary>After airing, the room springs back to where it was.</summary>
    private const double RecentHours = 1;

    /// <summary>Between readings further apart, a real room can leap too.</summary>
    private const double LongestCycleHours = 0.26;

    private double? lastC;
    private double recentHighC;
    private double jumpK;
    private double ageHours;
    private LoneModel model;
    private double fromC;
    private bool isPlain;

    public double OverstatedK { get; private set; }

    /// <summary>After a gap in the readings, any change may be real.</summary>
    public void Interrupt() => lastC = null;

    public void Forget() => jumpK = OverstatedK = 0;

    /// <param name="estimate">Before this reading has corrected it.</param>
    public void Observe(in RoomCycle cycle, double readingC, double stepK, ZoneState estimate)
    {
        var leastK = cycle.Hours > LongestCycleHours ? double.PositiveInfinity : Math.Max(LeastJumpK, LeastJumpSteps * stepK);
        var changeK = readingC - lastC ?? 0;
        var bySunK = SunBurst * cycle.SolarKw * cycle.Dynamics.Room.Gain;
        if (changeK >= leastK + bySunK && readingC - recentHighC >= LeastJumpK - GoneK)
        {
            Begin(readingC - changeK - OverstatedK, estimate);
            jumpK = OverstatedK + changeK;
            isPlain = cycle.SolarKw <= 0 || changeK >= PlainJumpK + bySunK;
        }
        else if (-changeK >= leastK && readingC + (jumpK / 2) <= lastC)
        {
            jumpK = 0;
        }

        recentHighC = lastC is null ? readingC : Math.Max(readingC, cycle.Lag(recentHighC, readingC, RecentHours));
        lastC = readingC;
        OverstatedK = jumpK > 0 ? Remaining(cycle, readingC) : 0;
    }

    private void Begin(double roomC, ZoneState estimate)
    {
        model = new LoneModel(estimate, roomC);
        fromC = roomC;
        ageHours = 0;
    }

    private double Remaining(in RoomCycle cycle, double readingC)
    {
        ageHours += cycle.Hours;
        if (ageHours < ModelTellsHours)
        {
            model.Advance(cycle);
            var roomC = model.RoomC - (isPlain ? ModelErrorShare * Math.Max(0, model.RoomC - fromC) : 0);
            jumpK = recentHighC - roomC < Math.Max(GoneK, jumpK / 3) ? 0 : jumpK;
        }

        return jumpK;
    }
}
