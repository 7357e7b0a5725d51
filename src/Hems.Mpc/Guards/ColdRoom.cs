using Hems.Mpc.Dispatch;

namespace Hems.Mpc.Guards;

/// <summary>
/// Keeps the floor's demand open during a run for the tank, while the room is cold or has to rise. The unit serves the
/// tank first; one that cannot get it as hot as asked, or finds it hot enough, would otherwise stand still.
/// </summary>
internal static class ColdRoom
{
    public static Decision Apply(Decision wanted, Situation situation)
    {
        var command = wanted.Command;
        return
            command is { HotWaterKw: > 0 and var kw, FlowC: null }
            && (situation.RoomIsCold || situation.RoomMustRise)
            && situation.SinkLeftK > 0
            ? wanted with
            {
                Command = command with { FlowC = situation.FlowC(kw) },
            }
            : wanted;
    }
}
