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
            slot.Outlook = Outlook(forecast, first, length);
            var windy = forecast.WindSurplusChance.IsEmpty
                ? Share(forecast.WindSurplus.Span.Slice(first, length))
                : forecast.WindSurplusChance.Slice(first, length).ToArray().Average();
            GridOutlook.Add(request, ref slot, windy);
            AddWishes(request, ref slot);
            slots.Add(slot);
            (first, now) = (first + length, slot.End);
        }
    }

    private static void AddWishes(PlanRequest request, ref Slot slot)
    {
        var (site, wishes, zone) = (request.Site, request.Wishes, request.Site.Zones[0]);
        var timeZone = site.Location.TimeZone;
        var (before, after) = (
            wishes.ComfortAt(zone, slot.End - Duration.Epsilon, timeZone),
            wishes.ComfortAt(zone, slot.End, timeZone)
        );
        (slot.Outlook.LowC, slot.Outlook.HighC) = (
            Math.Max(before.LowC, after.LowC),
            Math.Max(before.HighC, after.HighC)
        );
        var quiet =
            wishes.Quiet is not null
            && Quiet.Applies(
                new Situation(site, request.State, wishes, request.Signals),
                slot.Start + Duration.FromMinutes(slot.Minutes / 2)
            );
        slot.Outlook.MostHeatKw =
            slot.Outlook.Available * (quiet ? site.HeatPump.QuietHeatKw : site.HeatPump.MaxHeatKw);
        if (slot.End < wishes.AwayUntil)
        {
            slot.Outlook.DrawKw = slot.Outlook.ReserveKwh = 0;
        }
    }

    private static Outlook Outlook(SiteForecast forecast, int first, int length)
    {
        double Mean(ReadOnlyMemory<double> series)
        {
            var sum = 0.0;
            foreach (var value in series.Span.Slice(first, length))
            {
                sum += value;
            }

            return sum / length;
        }

        return new Outlook
        {
            OutdoorC = Mean(forecast.OutdoorC),
            SolarGainKw = Mean(forecast.SolarGainKw[0]),
            PvKw = Mean(forecast.PvKw),
            HouseholdKw = Mean(forecast.HouseholdKw),
            DrawKw = Mean(forecast.HotWaterDrawKw),
            ReserveKwh = forecast.HotWaterReserveKwh.Span[first + length - 1],
            ImportPrice = Mean(forecast.ImportPrice),
            ExportPrice = Mean(forecast.ExportPrice),
            HeatPumpPrice = forecast.HeatPumpPrice.IsEmpty ? null : Mean(forecast.HeatPumpPrice),
            PriceEstimated = forecast.PriceEstimated.Span.Slice(first, length).Contains(true),
        };
    }

    private static double Share(ReadOnlySpan<bool> flags) => (double)flags.Count(true) / flags.Length;
}
