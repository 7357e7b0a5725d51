using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Mpc.Dispatch;

namespace Hems.Mpc.Guards;

/// <summary>
/// A room that has slipped below its band gets heat at once, as from a thermostat, and before hot water that can wait.
/// A plan with a wrong model would otherwise rest, or turn to the tank, again and again.
/// </summary>
internal static class HeatFloor
{
    /// <summary>The usual play of the control.</summary>
    private const double BearableK = 0.3;

    /// <summary>What the room loses in this time counts too, since heat takes a while to arrive.</summary>
    private const double AheadHours = 0.25;

    /// <summary>What it lacks is to be made up in this time.</summary>
    private const double RecoveryHours = 2;

    /// <summary>A disinfection at its last chance goes on unless it would take the room this far below its band.</summary>
    private const double HygieneK = 1.2;

    public static Decision Apply(Decision wanted, Situation situation, double outdoorC)
    {
        var (site, state, zone) = (situation.Site, situation.State, situation.Zone);
        var coolingKPerHour = Math.Max(0, zone.CoolingKPerHour(situation.Temperatures.RoomC, outdoorC));
        var plannedKw = wanted.Command.HeatKw ?? 0;
        var uncovered = Math.Clamp(1 - (plannedKw / Math.Max(situation.NeedKw(outdoorC), 0.1)), 0, 1);
        var lackK = (AheadHours * uncovered * coolingKPerHour) - situation.SlackK - zone.Comfort.DipK;
        if (lackK < BearableK || situation.Circuit.Cools || situation.SinkLeftK <= 0 || site.Grid.IsIsland)
        {
            return wanted;
        }

        var waterKw = wanted.Command.HotWaterKw ?? 0;
        var tankCanWait =
            wanted.Reason == Reason.Disinfection
                ? situation.TankDipK(HotWaterTank.DisinfectionC, outdoorC) - situation.SlackK > HygieneK
                : state.TankC > site.HotWater?.MinC - state.TankSlackK;
        if (waterKw > 0 && !tankCanWait)
        {
            return wanted;
        }

        // With several zones, a store or a second source, only the plan knows what the heat pump has to give.
        var kwhPerK = zone.RoomCapacityKwhPerK + zone.SlabCapacityKwhPerK;
        var neededKw =
            situation.Circuit.IsPlain
                ? Math.Max(site.HeatPump.MinHeatKw, situation.NeedKw(outdoorC) + (lackK * kwhPerK / RecoveryHours))
                : 0;
        var mostKw = situation.Circuit.TakenKw(site.MostHeatKw(outdoorC));
        var heatKw = Math.Min(mostKw, Math.Max(neededKw, plannedKw + waterKw));
        if (waterKw == 0 && heatKw <= plannedKw)
        {
            return wanted;
        }

        var command = situation.Running(heatKw, 0, outdoorC);
        return new Decision(waterKw > 0 ? command : command with { SgReady = wanted.Command.SgReady }, Reason.Plan);
    }
}
