using Hems.Model.Buildings;
using Hems.Model.Heating;
using Hems.Model.Planning;
using Hems.Model.Series;
using Hems.Mpc.Dispatch;
using Hems.Mpc.Guards;
using NodaTime;

namespace Hems.Mpc.Planning;

/// <summary>
/// Cuts the forecast into the plan's steps: the site's own step at first, and whole hours further out.
/// </summary>
internal static class Horizon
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

    public static void Lay(PlanRequest request, List<Slot> slots)
    {
        var circuit = request.Circuit;
        var (control, forecast) = (request.Site.Control, request.Forecast);
        var now = request.State.Time.Floor(Duration.FromMinutes(1));
        var count = Math.Min(forecast.Count, control.HorizonSteps);
        var perHour = 60 / control.StepMinutes;
        var intoHour = (int)(forecast.Start - forecast.Start.Floor(Duration.FromHours(1))).TotalMinutes;
        var late = (int)(now - forecast.Start).TotalMinutes;
        if (forecast.Step != control.Step || late < 0 || late >= control.StepMinutes)
        {
            throw new ArgumentException("The forecast must start with the step that is running.", nameof(request));
        }

        slots.Clear();
        for (var first = 0; first < count;)
        {
            var onTheHour = (intoHour + (first * control.StepMinutes)) % 60 == 0;
            var length = first >= control.FineHours * perHour && onTheHour ? Math.Min(perHour, count - first) : 1;
            var slot = new Slot { Start = now, Minutes = (length * control.StepMinutes) - (first == 0 ? late : 0) };
            slot.Covers = first..(first + length);
            slot.Outlook = Outlook(forecast, slot);
            slot.Outlook.DewPointC = circuit.Cools ? DewPointC(request, slot) : null;
            var windy = forecast.WindSurplusChance.IsEmpty
                ? Share(forecast.WindSurplus.Span.Slice(first, length))
                : forecast.WindSurplusChance.Slice(first, length).ToArray().Average();
            GridOutlook.Add(request, ref slot, windy);
            AddHeatPump(request, circuit, ref slot);
            if (slot.End < request.Wishes.AwayUntil)
            {
                slot.Outlook.DrawKw = slot.Outlook.ReserveKwh = 0;
            }

            slots.Add(slot);
            (first, now) = (first + length, slot.End);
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

    private static Outlook Outlook(SiteForecast forecast, in Slot slot)
    {
        var solarKw = 0.0;
        for (var zone = 0; zone < forecast.SolarGainKw.Count; zone++)
        {
            solarKw += slot.Mean(forecast.SolarGainKw[zone]);
        }

        return new Outlook
        {
            OutdoorC = slot.Mean(forecast.OutdoorC),
            SolarGainKw = solarKw,
            PvKw = slot.Mean(forecast.PvKw),
            HouseholdKw = slot.Mean(forecast.HouseholdKw),
            DrawKw = slot.Mean(forecast.HotWaterDrawKw),
            ReserveKwh = forecast.HotWaterReserveKwh.Span[slot.Covers][^1],
            ImportPrice = slot.Mean(forecast.ImportPrice),
            ExportPrice = slot.Mean(forecast.ExportPrice),
            HeatPumpPrice = forecast.HeatPumpPrice.IsEmpty ? null : slot.Mean(forecast.HeatPumpPrice),
            PriceEstimated = forecast.PriceEstimated.Span[slot.Covers].Contains(true),
        };
    }

    private static double Share(ReadOnlySpan<bool> flags) => (double)flags.Count(true) / flags.Length;
}
