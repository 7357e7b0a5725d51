using Hems.Mpc.Learning;

namespace Hems.Reports.Tables;

/// <summary>Whether a fit can be used, going by its error a day ahead on days that it has not seen.</summary>
/// <param name="Grade">good, fair, poor or untested.</param>
internal sealed record FitVerdict(string Grade, string Text, bool IsUsable)
{
    /// <summary>A quarter of a usual comfort band.</summary>
    private const double GoodK = 0.5;

    /// <summary>Two errors that are this close are the same to any room sensor.</summary>
    private const double TieK = 0.02;

    /// <summary>A room that changes less than this from day to day is held by a thermostat.</summary>
    private const double SteadyK = 0.3;

    public static FitVerdict Of(LogStudy study)
    {
        if (study.Fit.Lacks == ZoneFit.Obstacle.NoHeating)
        {
            return new("poor", "No fit: the log has too little heating. Keep the site file as it is.", false);
        }

        if (study.Errors[^1] is not { ModelK: { } modelK, UnchangedK: { } unchangedK })
        {
            return new(
                "untested",
                "An untested fit: the log is too short to check a day ahead. Take its figures as a first guess.",
                true
            );
        }

        var errors = $"a day ahead it errs by {modelK:0.00} K, and assuming no change errs by {unchangedK:0.00} K.";
        if (modelK > unchangedK + TieK)
        {
            var advice =
                modelK <= SteadyK
                    ? "The room was too steady to show how it responds. Log some days with a changing setpoint."
                    : "Check the columns, their units and their times.";
            return new("poor", $"A poor fit: {errors} Keep the site file as it is. {advice}", false);
        }

        return modelK <= GoodK && modelK < unchangedK - TieK
            ? new("good", $"A good fit: {errors} Its figures can go into the site file.", true)
            : new(
                "fair",
                $"A fair fit: {errors} Its figures will do as a start, and a longer log may improve them.",
                true
            );
    }
}
