using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Planning;
using NodaTime;

namespace Hems.Runtime.Residents;

/// <summary>
/// What the home is doing, and why. A sentence states only what is measured or in force, and calls an order an order.
/// </summary>
internal static class Explanation
{
    /// <summary>A unit overshoots the heat that it is asked for by less.</summary>
    private const double QuietPlay = 1.25;

    public static Step? NextRun(Plan? plan, Instant now) =>
        plan?.Steps.FirstOrDefault(step => step.End > now && Math.Abs(step.HeatKw) + step.HotWaterKw > 0);

    /// <param name="silent">The devices that do not answer.</param>
    public static Words Of(Moment moment, Plan? plan, IReadOnlyList<Words> silent)
    {
        var steps =
            moment.Cycle.Mode == ControlMode.Mpc && plan?.IndexAt(moment.Now) is { } index
                ? plan.Steps.Skip(index).ToList()
                : null;
        var main =
            ReasonWords.Of(moment) ?? (steps is null ? Unplanned(moment) : new PlanWords(moment, steps).Sentence);
        return (Silence(silent)?.Then(main) ?? main).Then(WaitingBoost(moment)).Then(QuietHours(moment));
    }

    private static Words Unplanned(Moment moment) =>
        moment.Site.HasHeating
            ? new Words(
                "The heat pump controls itself until all data is back.",
                "Die Wärmepumpe regelt selbst, bis alle Daten wieder da sind."
            ).Then(moment.Doing?.Ended())
            : new(
                "Your devices control themselves until all data is back.",
                "Ihre Geräte regeln sich selbst, bis alle Daten wieder da sind."
            );

    private static Words? Silence(IReadOnlyList<Words> silent) =>
        silent switch
        {
            [] => null,
            [var one] => new($"{one.English} does not answer.", $"{one.German} antwortet nicht."),
            _ => new Words($"{silent.Count} devices do not answer.", $"{silent.Count} Geräte antworten nicht."),
        };

    private static Words? WaitingBoost(Moment moment)
    {
        var (cycle, tank) = (moment.Cycle, moment.Site.HotWater);
        if (
            !(moment.Now < moment.Wishes.BoostUntil)
            || cycle.Reason == Reason.Boost
            || moment.Activity == PumpActivity.HotWater
        )
        {
            return null;
        }

        var isRefused = moment.Readings.TankC >= tank?.MaxC - TankThermostat.UsualHysteresisK;
        return isRefused
            ? new(
                "“Heat now” waits: the water is too warm for the heat pump to start.",
                "„Jetzt erhitzen“ wartet: Das Wasser ist so warm, dass die Wärmepumpe nicht startet."
            )
            : new("“Heat now” has to wait.", "„Jetzt erhitzen“ muss warten.");
    }

    private static Words? QuietHours(Moment moment)
    {
        if (moment.QuietUntil is not { } end)
        {
            return null;
        }

        var (until, asked, readings) = (moment.At(end), moment.Asked, moment.Readings);
        var mostKw = moment.Site.HeatPump.QuietHeatKw;
        var heatKw = Math.Abs(readings.ThermalKw ?? readings.HeatKw ?? 0) + (readings.HotWaterKw ?? 0);
        var isKept =
            moment.Rests
            || (
                moment.Cycle.Mode == ControlMode.Mpc
                && asked.HeatKw + asked.HotWaterKw <= QuietPlay * mostKw
                && heatKw <= QuietPlay * mostKw
            );
        return isKept
            ? new($"Quiet hours last until {until.English}.", $"Bis {until.German} ist Ruhezeit.")
            : new(
                $"Quiet hours last until {until.English}, but the heat pump is not held to them just now.",
                $"Bis {until.German} ist Ruhezeit, aber die Wärmepumpe ist gerade nicht daran gebunden."
            );
    }
}
