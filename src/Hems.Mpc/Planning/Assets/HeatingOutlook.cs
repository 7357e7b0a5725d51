using Hems.Model.Buildings;
using Hems.Model.Heating;
using Hems.Mpc.Dispatch;
using Hems.Mpc.Guards;
using NodaTime;

namespace Hems.Mpc.Planning.Assets;

/// <summary>What the heating can give, and has to mind, in each step.</summary>
internal static class HeatingOutlook
{
    private const double HumidityLastsHours = 12;

    /// <summary>
    /// A unit adds its heating rod only where the house takes at least this share of the compressor's heat.
    /// </summary>
    private const double BackupLoad = 0.8;

    /// <summary>
    /// A unit with a fixed draw is not planned below this share of its capacity, however far it modulates.
    /// </summary>
    private const double SmallestLoad = 0.1;

    public static void Add(PlanRequest request, Circuit circuit, Span<Slot> slots)
    {
        foreach (ref var slot in slots)
        {
            slot.Outlook.DewPointC = circuit.Cools ? DewPointC(request, slot) : null;
            AddHeatPump(request, circuit, ref slot);
            if (slot.End < request.Wishes.AwayUntil)
            {
                slot.Outlook.DrawKw = slot.Outlook.ReserveKwh = 0;
            }
        }
    }

    private static void AddHeatPump(PlanRequest request, Circuit circuit, ref Slot slot)
    {
        ref var outlook = ref slot.Outlook;
        var (site, wishes) = (request.Site, request.Wishes);
        var quiet =
            wishes.Quiet is not null
            && Quiet.Applies(
                new Situation(site, request.State, wishes, request.Signals),
                slot.Start + Duration.FromMinutes(slot.Minutes / 2)
            );
        var pump = site.HeatPump;
        var fullKw = circuit.Cools ? pump.MaxHeatKw : site.MostHeatKw(outlook.OutdoorC);
        var leastKw = circuit.Cools ? pump.MinHeatKw : Math.Min(fullKw, pump.LeastHeatKw(outlook.OutdoorC));
        leastKw = pump.RunningKw > pump.StandbyKw ? Math.Max(leastKw, SmallestLoad * fullKw) : leastKw;
        var mostKw = quiet ? Math.Clamp(pump.QuietHeatKw, leastKw, fullKw) : fullKw;
        var spaceKw = circuit.UsesCompressor ? circuit.TakenKw(mostKw) : 0;
        outlook.MostHeatKw = outlook.Available * mostKw;
        outlook.LeastHeatKw = outlook.Available * leastKw;
        outlook.MostSpaceKw = outlook.Available * spaceKw;

        var zone = circuit.Whole;
        var needKw = ((zone.LossWPerK * (zone.Comfort.LowC - outlook.OutdoorC)) - zone.InternalGainW) / 1000;
        if (!circuit.Cools && !quiet && needKw > BackupLoad * fullKw)
        {
            outlook.BackupKw = outlook.Available * (circuit.TakenKw(fullKw + pump.BackupHeaterKw) - spaceKw);
        }
    }

    /// <summary>A sensor tells the next hours. A fall that is forecast counts only as the sensor's word fades.</summary>
    private static double? DewPointC(PlanRequest request, in Slot slot)
    {
        var measuredC = request.State.DewPointC;
        var forecast = request.Forecast.DewPointC.Span;
        if (forecast.IsEmpty)
        {
            return measuredC;
        }

        var outdoorsC = forecast[slot.Covers].ToArray().Max();
        var trust = Math.Exp(-(slot.Start - request.State.Time).TotalHours / HumidityLastsHours);
        return measuredC is { } nowC
            ? double.Lerp(outdoorsC + DewPoint.IndoorExcessK, nowC + Math.Max(0, outdoorsC - forecast[0]), trust)
            : Cooling.IndoorsAtMost(outdoorsC);
    }
}
