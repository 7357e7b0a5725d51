using Hems.Model.Control;

namespace Hems.Runtime.Residents;

/// <summary>What the heat pump does, by the readings alone.</summary>
internal enum PumpActivity
{
    Resting,

    /// <summary>No meter tells what for, or it defrosts.</summary>
    Running,
    Heating,
    HotWater,
    Cooling,
}

internal static class PumpActivities
{
    /// <summary>Less heat is a meter's noise, or warm water that the pump still moves.</summary>
    private const double LeastHeatKw = 0.2;

    /// <summary>The page shows less as 0.0 kW.</summary>
    private const double NoPowerKw = 0.05;

    /// <summary>Electronics and a circulation pump take less.</summary>
    private const double CompressorKw = 0.15;

    /// <summary>So much without the compressor is the backup heater.</summary>
    private const double BackupKw = 0.5;

    /// <param name="cools">It is in its cooling mode, in which some meters give cold as a positive figure.</param>
    /// <returns>Null while nothing tells.</returns>
    public static PumpActivity? Activity(this Readings readings, bool cools) =>
        Runs(readings) switch
        {
            null => null,
            false => PumpActivity.Resting,
            _ when readings.HotWaterKw > Math.Max(LeastHeatKw, Math.Abs(readings.HeatKw ?? 0)) => PumpActivity.HotWater,
            _ when cools && Math.Abs(readings.HeatKw ?? 0) > LeastHeatKw => PumpActivity.Cooling,
            _ => readings.HeatKw > LeastHeatKw ? PumpActivity.Heating : PumpActivity.Running,
        };

    /// <summary>The electricity comes first, since residents see it beside the sentence.</summary>
    private static bool? Runs(Readings readings) =>
        (readings.HeatPumpKw, readings.CompressorRunning) switch
        {
            ({ } kw, true) => kw >= NoPowerKw,
            ({ } kw, false) => kw > BackupKw,
            ({ } kw, null) => kw > CompressorKw,
            (null, { } flag) => flag,
            _ => (readings.ThermalKw ?? readings.HeatKw) is { } heatKw
                ? Math.Abs(heatKw) + (readings.HotWaterKw ?? 0) > LeastHeatKw
                : null,
        };
}
