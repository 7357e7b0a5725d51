using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Mpc.Dispatch;

namespace Hems.Mpc.Guards;

/// <summary>
/// In the cooling season, a raised state only fills the tank, and drivers leave it out of a command for cold. So the two
/// take turns here, or the contact would follow each change between them and cut the unit's runs short.
/// </summary>
internal static class SummerRaise
{
    /// <param name="contacts">The state that the unit has.</param>
    public static Decision Apply(Decision wanted, Situation situation, SgReadyTiming contacts, double outdoorC)
    {
        var (pump, state, command) = (situation.Site.HeatPump, situation.State, wanted.Command);
        if (!situation.Circuit.Cools || pump.Control != HeatPumpControl.SgReady || command.SgReady == SgReady.Forced)
        {
            return wanted;
        }

        var mustGoOn = state.Time < contacts.HeldUntil || (state.HeatsTank && CompressorTiming.MustRun(situation));
        if (contacts.State == SgReady.Raised && mustGoOn && wanted.Reason is Reason.Plan or Reason.CompressorTiming)
        {
            var forTank = command.HeatKw > 0 ? situation.Running(0, pump.MinHeatKw, outdoorC) : command;
            return wanted with { Command = forTank with { SgReady = SgReady.Raised } };
        }

        return command.HeatKw > 0 ? wanted with { Command = command with { SgReady = SgReady.Normal } } : wanted;
    }
}
