using Hems.Model.Series;
using Hems.Simulation.Plants;
using NodaTime;

namespace Hems.Simulation;

/// <summary>
/// The careful installer, who turns the heating curve down for as long as the home stays warm enough.
/// </summary>
internal static class CurveTuning
{
    private const double ColdKhPerYear = 150;

    /// <summary>In a Central European year; used when the weather covers less than a year.</summary>
    private const double UsualHeatingHours = 6000;

    private const double LowestK = -2;
    private const double HighestK = 2;
    private const int Halvings = 8;

    public static double LowestLevel(Scenario scenario, Func<double, double> coldKhAt)
    {
        var allowedKh = AllowedColdKh(scenario);
        var (tooLow, enough) = (LowestK - scenario.Site.Zones.Max(zone => zone.Comfort.BelowK), HighestK);
        for (var i = 0; i < Halvings; i++)
        {
            var level = (tooLow + enough) / 2;
            (tooLow, enough) = coldKhAt(level) <= allowedKh ? (tooLow, level) : (level, enough);
        }

        return enough;
    }

    public static double AllowedColdKh(Scenario scenario)
    {
        var outdoor = scenario.Recording.Weather.TempC;
        var years = (outdoor.End - outdoor.Start).TotalDays / 365.25;
        var perYear =
            years > 0.98 ? HeatingHours(outdoor, outdoor.Start, outdoor.End) / Math.Max(1, years) : UsualHeatingHours;
        return ColdKhPerYear * HeatingHours(outdoor, scenario.Period.Start, scenario.Period.End) / Math.Max(1, perYear);
    }

    private static int HeatingHours(TimeSeries outdoor, Instant from, Instant to) =>
        outdoor
            .Resample(from, Duration.FromHours(1), (int)(to - from).TotalHours)
            .Count(c => c < HeatingCurve.HeatingLimitC);
}
