using System.Runtime.CompilerServices;
using Hems.Model.Costs;
using Hems.Model.Heating;

namespace Hems.Mpc.Planning.Runs;

/// <param name="Minutes">For how long it has been in this state.</param>
internal readonly record struct CompressorRun(bool IsRunning, double Minutes);

/// <summary>What it costs to start and stop the compressor.</summary>
internal readonly struct RunTiming(HeatPump pump, MoneyWeights weights)
{
    private readonly double runMinutes = pump.MinimumRun.TotalMinutes;
    private readonly double restMinutes = pump.MinimumRest.TotalMinutes;

    public double StartCost { get; } = pump.StartCost;

    public MoneyWeights Weights => weights;

    public double TurnToTankCost { get; } = Valuation.TurnToTankCost(pump, weights);

    /// <summary>Heat below that of an unbroken run is one short run, after which the compressor has rested.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Cost(CompressorRun before, in RunStep step, double heatKw, out CompressorRun after)
    {
        if (heatKw <= 0)
        {
            after = new CompressorRun(false, before.IsRunning ? step.Minutes : before.Minutes + step.Minutes);
            return before.IsRunning && before.Minutes < runMinutes ? Weights.LastResort : 0;
        }

        after =
            heatKw < step.UnbrokenKw - 1e-9
                ? new CompressorRun(false, restMinutes)
                : new CompressorRun(true, before.IsRunning ? before.Minutes + step.Minutes : step.Minutes);
        return before.IsRunning ? 0 : StartCost + (before.Minutes < restMinutes ? Weights.LastResort : 0);
    }
}
