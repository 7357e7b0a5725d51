using Hems.Mpc.Dispatch;

namespace Hems.Mpc.Guards;

/// <summary>
/// Keeps the floor's demand open during a run for the tank, while the room is cold, has to rise or is nearly too warm.
/// The unit serves the tank first; one that cannot get it as hot as asked, or finds it hot enough, would otherwise stand still.
/// </summary>
internal static class ColdRoom
{
    private const double NearTopK = 0.7;

    public static Decision Apply(Decision wanted, Situation situation)
    {
        var command = wanted.Command;
        return
            command is { HotWaterKw: > 0 and var kw, FlowC: null }
            && (situation.RoomIsCold || situation.RoomMustRise || NeedsCooling(situation))
            && situation.SinkLeftK > 0
            ? wanted with
            {
                Command = command with { FlowC = situation.FlowC(kw) },
            }
            : wanted;
    }

    /// <summary>In summer the tank is nearly full on most days, so a run for it stalls often.</summary>
    private static bool NeedsCooling(Situation situation) =>
        situation.Circuit is { Cools: true, UsesCompressor: true } && situation.SlackK < NearTopK;
}
