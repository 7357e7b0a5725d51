using Hems.Model.Heating;
using Hems.Mpc.Dispatch;
using Hems.Mpc.Guards;
using NodaTime;

namespace Hems.Mpc.Planning.Assets;

internal static class Disinfection
{
    /// <summary>Left before the deadline, for a tank that heats more slowly than planned.</summary>
    private static readonly Duration Spare = Duration.FromHours(3);

    /// <summary>
    /// The step at whose end the tank is to be hot: the one after the cheapest hours before the deadline.
    /// </summary>
    public static int? BestStep(PlanRequest request, ReadOnlySpan<Slot> slots)
    {
        var (tank, pump) = (request.Site.HotWater!, request.Site.HeatPump);
        if (Hygiene.Deadline(request.Site, request.State) - Spare is not { } deadline || deadline > slots[^1].End)
        {
            return null;
        }

        var heatKw = pump.MaxHeatKw / 2;
        var fromNowKwh = (HotWaterTank.DisinfectionC - request.State.TankC!.Value) * tank.CapacityKwhPerK;
        var fromColdKwh = Math.Max(1, HotWaterTank.DisinfectionC - tank.MinC) * tank.CapacityKwhPerK;
        var roomsWarm = request.State.Time + Warming(request, slots[0].Outlook.OutdoorC);
        var (best, bestPrice, possibleKwh) = ((int?)null, double.PositiveInfinity, 0.0);
        for (var k = 0; k < slots.Length && (best is null || slots[k].End <= deadline); k++)
        {
            ref readonly var slot = ref slots[k];
            possibleKwh += ((0.8 * slot.Outlook.MostHeatKw) - slot.Outlook.DrawKw) * slot.Hours;
            if (possibleKwh < fromNowKwh || slot.Outlook.Available < 1)
            {
                continue;
            }

            // Where the look back ends at the present, the heat that the tank already holds is free.
            var (cost, leftKwh) = (slot.Start < roomsWarm ? request.Site.Weights.LastResort : 0, fromColdKwh);
            for (var j = k; j >= 0 && leftKwh > 0; j--)
            {
                var cop = pump.Cop(slots[j].Outlook.OutdoorC, HotWaterTank.DisinfectionC);
                var kwh = j == 0 ? Math.Max(0, leftKwh - fromColdKwh + fromNowKwh) : heatKw * slots[j].Hours;
                cost += Math.Min(kwh, leftKwh) * slots[j].Outlook.PriceOfHeating(heatKw / cop) / cop;
                leftKwh -= kwh;
            }

            if (cost < bestPrice - request.Site.Weights.TieBreak)
            {
                (best, bestPrice) = (k, cost);
            }
        }

        return best;
    }

    /// <summary>About how long the whole output takes to bring a cold room into its band.</summary>
    private static Duration Warming(PlanRequest request, double outdoorC)
    {
        var situation = new Situation(request.Site, request.State, request.Wishes, request.Signals);
        if (!situation.RoomIsCold)
        {
            return Duration.Zero;
        }

        var (zone, fullKw) = (situation.Zone, request.Site.HeatPump.MaxHeatKw);
        var lackKwh = -situation.SlackK * (zone.RoomCapacityKwhPerK + zone.SlabCapacityKwhPerK);
        return Duration.FromHours(lackKwh / Math.Max(fullKw / 4, fullKw - situation.NeedKw(outdoorC)));
    }
}
