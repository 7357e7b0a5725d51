using Hems.Model.Heating;

namespace Hems.Storage.History;

/// <summary>
/// The tank as it would have been under the heat pump's own thermostat. Only the difference from the measured tank is
/// modelled, so the taps draw from both when they really did.
/// </summary>
internal sealed class CurveTank(HotWaterTank tank, OwnBehaviour unit)
{
    // A few days, and the runs of as many.
    private const double MemoryHours = 72;
    private const double RunsMemoryHours = 6;

    private readonly RecentMean meanDifferenceK = new(0, MemoryHours);
    private readonly RecentMean inRealRunsC = new(tank.StartC, RunsMemoryHours);
    private readonly RecentMean inOwnRunsC = new(tank.StartC, RunsMemoryHours);
    private double differenceK;
    private double sinceHotHours;
    private double runKwh;

    /// <summary>
    /// The temperature of the water while it is heated. The sensor lies above a cold bottom, and tells it only during a
    /// real run. Both ways round that are too warm if anything, so the lower counts: the real runs less the mean
    /// difference overlook that a thermostat lets the tank run emptier, and the replayed runs are cut short by real ones.
    /// </summary>
    private double WaterC => Math.Min(inRealRunsC.Value + meanDifferenceK.Value, inOwnRunsC.Value);

    /// <returns>The heat that the thermostat gives in this time, and the temperature of the water that takes it.</returns>
    public (double Kw, double WaterC) Advance(double realC, double realKw, double hours)
    {
        var sensorC = realC + differenceK;
        sinceHotHours = sensorC >= HotWaterTank.DisinfectionC ? 0 : sinceHotHours + hours;
        var stopC = sinceHotHours > 24 * tank.DisinfectEveryDays ? HotWaterTank.DisinfectionC : unit.TankC;
        var heats = sensorC < stopC - (runKwh > 0 ? 0 : Math.Min(unit.HysteresisK, tank.MaxC - tank.MinC));
        var kw = heats ? unit.HotWaterKw : 0;
        differenceK = (differenceK * tank.Retention(hours)) + ((kw - realKw) * tank.KelvinPerKw(hours));

        // A run ends with a mixed tank at the setpoint, and passes through as many kelvin below as its heat makes.
        var belowK = (runKwh + (kw * hours / 2)) / tank.CapacityKwhPerK;
        runKwh = heats ? runKwh + (kw * hours) : 0;
        inOwnRunsC.Add(Math.Max(HotWaterTank.MainsC, stopC - belowK), kw, hours);
        inRealRunsC.Add(realC, realKw, hours);
        meanDifferenceK.Add(differenceK, 1, hours);
        return (kw, WaterC);
    }
}
