using Hems.Model.Control;
using Hems.Mpc.Dispatch;

namespace Hems.Mpc.Guards;

/// <summary>Keeps the compressor in its state until it has run or rested long enough.</summary>
internal static class CompressorTiming
{
    private const double TankRoomK = 2;

    public static bool MustRun(Situation? situation) =>
        situation is { State.Compressor: { IsRunning: true } compressor, Site.HeatPump: { MinLoad: > 0 } pump }
        && situation.State.Time < compressor.Since + pump.MinimumRun;

    public static Decision Apply(Decision wanted, Situation situation, double outdoorC)
    {
        var (pump, compressor) = (situation.Site.HeatPump, situation.State.Compressor);
        var earliest = compressor.Since + (compressor.IsRunning ? pump.MinimumRun : pump.MinimumRest);
        if (wanted.Runs == compressor.IsRunning || situation.State.Time >= earliest || pump.MinLoad == 0)
        {
            return wanted;
        }

        // The rest of a run goes to the slab, unless the room has had enough and the tank has room.
        var toTank =
            !situation.Circuit.UsesCompressor
            || (situation.State.TankC < situation.TankTopC - TankRoomK && situation.SpaceLeftK < 0);
        var command =
            !compressor.IsRunning ? situation.Resting()
            : toTank ? situation.Running(0, pump.MinHeatKw, outdoorC)
            : situation.Running(pump.MinHeatKw, 0, outdoorC);
        return new Decision(command, Reason.CompressorTiming, earliest);
    }
}
