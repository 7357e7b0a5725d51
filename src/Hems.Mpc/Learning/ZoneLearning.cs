using Hems.Model.Buildings;

namespace Hems.Mpc.Learning;

/// <summary>A zone that has earned its place, with its error a day ahead and that of the zone that it replaces.</summary>
internal sealed record LearntZone(Zone Zone, double ErrorK, double ErrorBeforeK);

/// <summary>
/// Decides whether a log tells a better zone than the one in force. A fit without the latest days must predict those
/// clearly better, and the zone must be plausible. Its figures then come from all days.
/// </summary>
internal static class ZoneLearning
{
    private const double Clearly = 0.97;

    /// <summary>An error a day ahead below this needs no better model.</summary>
    private const double GoodEnoughK = 0.1;

    /// <summary>
    /// No site file is further off than this factor. Pipes and floor area tell the coupling much better.
    /// </summary>
    private const double MostFactor = 4;
    private const double MostCapacityFactor = 10;
    private const double MostCouplingFactor = 2.5;

    /// <summary>
    /// Plans hold the heat through a wall for an hour, which swings unless the air answers it by less than this.
    /// </summary>
    private const double MostWallAnswer = 0.5;

    private static readonly double[] LeadHours = [1, 6, 24];

    /// <returns>Null if it does not.</returns>
    public static LearntZone? Improve(ZoneLog whole, Zone inForce, Zone configured)
    {
        var log = OddDays.LeftOut(whole, inForce);
        var days = log.Steps.Length * log.Hours / 24;
        var split = log.Steps.Length - (int)(Math.Clamp(days / 4, 1.5, 7) * 24 / log.Hours);
        if (
            split <= 0
            || !ZoneFit.IsHeated(log.Steps[split..], inForce)
            || !ZoneFit.IsHeated(log.Steps[..split], configured)
        )
        {
            return null;
        }

        var unseen = new Hindcast(log, split, log.Steps.Length, LeadHours);
        double[] Errors(Zone zone) =>
            unseen.Errors(zone) is var errors
                ? [.. LeadHours.Select((_, lead) => Hindcast.Rms(unseen.Room(errors, lead)) ?? double.NaN)]
                : [];
        var beforeK = Errors(inForce);
        var prior = configured with { Detail = RoomDetail.Usual(configured) };
        var trial = new PredictionError(log, split, prior) { Doubt = Doubt };
        if (!(beforeK[^1] > GoodEnoughK) || trial.Days < 1)
        {
            return null;
        }

        trial.Minimise(inForce.Detail is null ? null : inForce);
        var errorsK = Errors(trial.Zone);
        var ratio = Math.Exp(errorsK.Zip(beforeK, (now, before) => Math.Log(now / before)).Average());
        if (!(ratio < Clearly && errorsK[^1] < Math.Max(1, 6 * trial.UsualErrorK)))
        {
            return null;
        }

        var fit = new PredictionError(log, log.Steps.Length, prior) { Doubt = Doubt };
        fit.Minimise(trial.Zone);
        return IsPlausible(fit.Zone, configured, log.WallsWPerK) ? new(fit.Zone, errorsK[^1], beforeK[^1]) : null;
    }

    private static double Doubt(ZoneParameter parameter) =>
        parameter == ZoneParameter.Coupling ? 0.2
        : parameter == ZoneParameter.Solar || parameter == ZoneParameter.Gain ? 0.3
        : parameter == ZoneParameter.SlabCapacity ? 0.4
        : 0.7;

    private static bool IsPlausible(Zone zone, Zone configured, double wallsWPerK)
    {
        bool IsWithin(ZoneParameter parameter, double factor) =>
            Math.Abs(Math.Log(parameter.Of(zone) / parameter.Of(configured))) < Math.Log(factor);
        return zone.InternalGainW <= (2 * configured.InternalGainW) + (8 * zone.LossWPerK)
            && IsWithin(ZoneParameter.Loss, MostFactor)
            && IsWithin(ZoneParameter.Solar, MostFactor)
            && IsWithin(ZoneParameter.RoomCapacity, MostCapacityFactor)
            && IsWithin(ZoneParameter.SlabCapacity, MostCapacityFactor)
            && IsWithin(ZoneParameter.Coupling, MostCouplingFactor)
            && ZoneDynamics.Over(zone, 1).Room.Gain * wallsWPerK / 1000 < MostWallAnswer;
    }
}
