using Hems.Model.Control;
using Hems.Mpc.Dispatch;
using NodaTime;

namespace Hems.Mpc.Guards;

/// <summary>Caps the output in the residents' quiet hours, unless the room is cold.</summary>
internal static class Quiet
{
    public static bool Applies(Situation situation, Instant time) =>
        situation.Wishes.IsQuiet(time, situation.Site.Location.TimeZone) && !situation.RoomIsCold;

    public static Decision Apply(Decision wanted, Situation situation) =>
        Applies(situation, situation.State.Time)
            ? wanted with
            {
                Command = situation.Capped(wanted.Command, situation.Site.HeatPump.QuietHeatKw) with
                {
                    SgReady = wanted.Reason == Reason.Disinfection ? wanted.Command.SgReady : SgReady.Normal,
                },
            }
            : wanted;
}
