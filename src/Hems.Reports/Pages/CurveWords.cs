using Hems.Model.Heating;
using Hems.Model.Sites;

namespace Hems.Reports.Pages;

/// <summary>A unit's own curve and the advice on it, in sentences for the installer.</summary>
internal static class CurveWords
{
    public static IEnumerable<string> Of(Site site, CurveAdvice advice)
    {
        var unit = advice.Unit;
        if (advice.Verdict == CurveVerdict.Watching)
        {
            yield return $"Hems has watched the heat pump's own curve for {Math.Floor(unit.WatchedHours):0} hours of "
                + $"heating, and judges it after {CurveAdvice.LeastHours:0}.";
            yield break;
        }

        var tank = advice.TankBand is var (startC, stopC)
            ? $" It heats hot water from {startC:0} °C to {stopC:0} °C."
            : "";
        yield return $"The heat pump's own curve gives a flow of {unit.Curve.FlowC:0.0} °C at "
            + $"{OwnCurve.UsualOutdoorC:0} °C outdoors, and {unit.Curve.Slope:0.00} K more for each kelvin colder."
            + tank;
        yield return $"Left alone, that is enough for rooms at {advice.HeldC:0.0} °C, and {advice.WantedC:0.0} °C is "
            + $"wanted. {Verdict(advice)}";
        if (advice.SavingKwh is { } kwh)
        {
            var money = advice.Saving is { } saving ? $", or {saving:0} {site.Currency}," : "";
            yield return $"That would save an estimated {kwh:0} kWh of electricity{money} in {CurveAdvice.SavingDays} "
                + $"days at {OwnCurve.UsualOutdoorC:0} °C outdoors.";
        }
    }

    private static string Verdict(CurveAdvice advice) =>
        advice.Verdict switch
        {
            CurveVerdict.TooHigh => $"The curve is too high: lower it by about {-advice.FlowChangeK:0.0} K of flow, "
                + $"or the unit's room setpoint by {-advice.RoomChangeK:0.0} K.",
            CurveVerdict.TooLow => $"The curve is too low: raise it by at least {advice.FlowChangeK:0.0} K of flow, "
                + $"or the unit's room setpoint by {advice.RoomChangeK:0.0} K. As it is, the rooms go cold when Hems "
                + "is off, and Hems has to raise the unit even when electricity is dear.",
            _ => "The curve is well set.",
        };
}
