using Hems.Model.Assets;
using Hems.Mpc.Guards;
using NodaTime;

namespace Hems.Mpc.Control;

/// <summary>
/// A limit that leaves the heat pump nothing to run on is a block, and gets no more time than blocks do. Whether it
/// does depends on the weather, the unit and other loads, so this is counted as it happens.
/// </summary>
internal sealed class StopBudget
{
    private const int HoursPerDay = 24;

    private readonly double[] stoppedByHour = new double[HoursPerDay];
    private double clockHours;
    private double spellHours;
    private double runningHours = double.PositiveInfinity;

    /// <summary>The heat pump may run although the limit forbids it.</summary>
    public bool IsBreak { get; private set; }

    private static double BreakHours => SignalRules.FullBreak.TotalHours;

    private static double LongestHours => SignalRules.LongestBlock.TotalHours;

    /// <param name="stopped">A signal has kept the heat pump from running for this time.</param>
    public void Count(Duration time, bool stopped)
    {
        var hours = Math.Clamp(time.TotalHours, 0, 1);
        var before = (int)clockHours;
        clockHours += hours;
        var slot = (int)clockHours % HoursPerDay;
        if ((int)clockHours != before)
        {
            stoppedByHour[slot] = 0;
        }

        stoppedByHour[slot] += stopped ? hours : 0;
        runningHours = stopped ? 0 : runningHours + hours;
        spellHours = runningHours >= BreakHours ? 0 : spellHours + (stopped ? hours : 0);
    }

    /// <param name="wouldStop">A limit would keep the heat pump from running now.</param>
    /// <param name="heatIsNeeded">While it is not, the limit is kept for as long as it lasts.</param>
    public void Decide(bool wouldStop, bool heatIsNeeded)
    {
        const double Rounding = 1e-6;
        var spent =
            spellHours >= LongestHours - Rounding
            || stoppedByHour.Sum() >= (SignalRules.MostBlocksPerDay * LongestHours) - Rounding;
        var goesOn = IsBreak && runningHours < BreakHours;
        IsBreak = goesOn || (wouldStop && spent && heatIsNeeded);
    }

    public void EndBreak() => IsBreak = false;
}
