using Hems.Model.Control;
using Hems.Model.Sites;
using Hems.Mpc.Dispatch;
using NodaTime;

namespace Hems.Mpc.Guards;

/// <summary>Heats the tank, whatever the price, when the plan has let its disinfection come too close.</summary>
internal static class Hygiene
{
    public static readonly Duration LastChance = Duration.FromHours(2);

    /// <summary>
    /// A unit that has not got there by then must not keep the rooms waiting. It tries again next day.
    /// </summary>
    private static readonly Duration GiveUpAfter = Duration.FromHours(3);

    public static Instant? Deadline(Site site, HomeState state)
    {
        if (
            site.HotWater?.DisinfectEveryDays is not { } days
            || state is not { LastDisinfection: { } last, TankC: not null }
        )
        {
            return null;
        }

        var due = last + Duration.FromDays(days);
        return due + Duration.FromDays(Math.Max(0, Math.Ceiling((state.Time - due - GiveUpAfter).TotalDays)));
    }

    public static Decision Apply(Decision wanted, Situation situation, double outdoorC)
    {
        if (!(Deadline(situation.Site, situation.State) <= situation.State.Time + LastChance))
        {
            return wanted;
        }

        var pump = situation.Site.HeatPump;
        var command = situation.Running(0, Math.Max(pump.MinHeatKw, 0.7 * pump.MaxHeatKw), outdoorC);
        return new Decision(command with { SgReady = SgReady.Raised }, Reason.Disinfection);
    }
}
