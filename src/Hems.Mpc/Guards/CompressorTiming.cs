using Hems.Model.Control;
using Hems.Mpc.Dispatch;

namespace Hems.Mpc.Guards;

/// <summary>Keeps the compressor in its state until it has run or rested long enough.</summary>
internal static class CompressorTiming
{
    public static Decision Apply(Decision wanted, Situation situation, double outdoorC)
    {
        var (pump, compressor) = (situation.Site.HeatPump, situation.State.Compressor);
        var earliest = compressor.Since + (compressor.IsRunning ? pump.MinimumRun : pump.MinimumRest);
        if (wanted.Runs == compressor.IsRunning || situation.State.Time >= earliest || pump.MinLoad == 0)
        {
            return wanted;
        }

        var command = compressor.IsRunning ? situation.Running(pump.MinHeatKw, 0, outdoorC) : situation.Resting();
        return new Decision(command, Reason.CompressorTiming, earliest);
    }
}
