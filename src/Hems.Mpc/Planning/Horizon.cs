using Hems.Model.Planning;
using Hems.Model.Series;
using NodaTime;

namespace Hems.Mpc.Planning;

/// <summary>
/// Cuts the forecast into the plan's steps: the site's own step at first, and whole hours further out.
/// </summary>
internal static class Horizon
{
    public static void Lay(PlanRequest request, List<Slot> slots)
    {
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
            slot.Outlook.ClippedKw = Math.Max(0, slot.Outlook.PvKw - request.Site.HybridInverterKw);
            slot.Outlook.PvKw -= slot.Outlook.ClippedKw;
            var windy = forecast.WindSurplusChance.IsEmpty
                ? Share(forecast.WindSurplus.Span.Slice(first, length))
                : forecast.WindSurplusChance.Slice(first, length).ToArray().Average();
            GridOutlook.Add(request, ref slot, windy);
            slots.Add(slot);
            (first, now) = (first + length, slot.End);
        }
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
