using Hems.Model.Buildings;

namespace Hems.Mpc.Learning;

/// <summary>A reading of a log and a first guess, with the fit that they lead to.</summary>
internal sealed record FitStart(ZoneLog Log, Zone Guess, ZoneFit Fit);

/// <summary>
/// Chooses where a fit starts: from a floor or from radiators, and from one room node or from air and mass.
/// </summary>
/// <param name="logs">The ways in which the log can be read.</param>
/// <param name="split">The steps before it decide.</param>
/// <param name="configured">The site file's zone, if there is one.</param>
internal sealed class FitChoice(ZoneLog[] logs, int split, Zone? configured)
{
    /// <summary>Another guess must predict this much better than the plainer one.</summary>
    private const double Clearly = 0.93;

    /// <summary>Errors within this factor are a tie.</summary>
    private const double Tie = 1.03;

    private const double LightAirShare = 0.1;

    public FitStart Of(Zone heavy, Zone light)
    {
        var plain = Better(From(heavy, RoomDetail.Plain), From(light, RoomDetail.Plain));
        var best = Better(plain, From(plain.Guess, RoomDetail.Usual));
        if (configured is not null || !(best.Fit.Zone.Detail?.AirShare < LightAirShare))
        {
            return best;
        }

        // Very light air over a slow slab answers heat as ordinary air over radiators does, which is the likelier house.
        var radiators = From(light, RoomDetail.Usual);
        return radiators.Fit.UsualErrorK < Tie * best.Fit.UsualErrorK ? radiators : best;
    }

    /// <summary>The area of a heated floor tells its coupling well, and the room's temperature alone does not.</summary>
    public ZoneFit Fit(ZoneLog log, int to, Zone guess)
    {
        var knowsFloor = guess with { Detail = configured?.Detail } == configured;
        return ZoneFit.Of(log, to, guess, each => each == ZoneParameter.Coupling && knowsFloor ? 0.25 : 1);
    }

    private static FitStart Better(FitStart plainer, FitStart other) =>
        other.Fit.UsualErrorK < Clearly * plainer.Fit.UsualErrorK ? other : plainer;

    private FitStart From(Zone zone, Func<Zone, RoomDetail> detail)
    {
        var guess = zone with { Detail = detail(zone) };
        return logs.Select(log => new FitStart(log, guess, Fit(log, split, guess)))
            .MinBy(start => start.Fit.UsualErrorK)!;
    }
}
