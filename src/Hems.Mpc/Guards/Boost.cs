using Hems.Model.Control;
using Hems.Mpc.Dispatch;

namespace Hems.Mpc.Guards;

/// <summary>Fills the tank at once, whatever the price, when a resident has asked for it.</summary>
internal static class Boost
{
    public static Decision Apply(Decision wanted, Situation situation, double outdoorC)
    {
        var (state, until) = (situation.State, situation.Wishes.BoostUntil);
        if (!(state.Time < until) || situation.Site.HotWater is not { } tank || state.TankC >= tank.BoostedC)
        {
            return wanted;
        }

        // Without the tank's reading, the raised state leaves the job to the unit.
        var command = state.TankC is null
            ? wanted.Command
            : situation.Running(0, situation.Site.HeatPump.MaxHeatKw, outdoorC);
        return new Decision(command with { SgReady = SgReady.Raised }, Reason.Boost, until);
    }
}
