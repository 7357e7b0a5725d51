using Hems.Model.Control;
using Hems.Mpc.Dispatch;

namespace Hems.Mpc.Guards;

/// <summary>Takes away heat for a store that has reached its maximum.</summary>
internal static class TemperatureLimits
{
    /// <summary>A plan may hold a store right at its limit; this much above, the plan is wrong.</summary>
    private const double DeadBandK = 0.3;

    public static Decision Apply(Decision wanted, Situation situation, double outdoorC)
    {
        var command = wanted.Command;
        var slabHot =
            command.HeatKw > 0
            && situation.Circuit is not { Cools: true, Store: null }
            && situation.SinkLeftK < -DeadBandK;
        var tankHot = command.HotWaterKw > 0 && situation.State.TankC > situation.TankTopC + DeadBandK;
        return slabHot || tankHot
            ? new Decision(
                situation.Running(slabHot ? 0 : command.HeatKw ?? 0, tankHot ? 0 : command.HotWaterKw ?? 0, outdoorC),
                Reason.TemperatureLimit
            )
            : wanted;
    }
}
