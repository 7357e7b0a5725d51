using Hems.Model.Buildings;

namespace Hems.Mpc.Learning;

/// <summary>A zone's figures as a log tells them. What it cannot tell stays at the prior.</summary>
/// <param name="Deviations">Standard deviations, of the parameters that were learnt.</param>
public sealed record ZoneFit(Zone Zone, IReadOnlyDictionary<ZoneParameter, double> Deviations)
{
    public const double LeastDays = 1.5;

    /// <summary>A parameter is learnt if the data alone fixes it to this share, and the loss to half of that.</summary>
    private const double Telling = 0.5;

    /// <summary>Loss and internal gain are told apart if the loss is known to this share with both free.</summary>
    private const double Separating = 0.15;

    public enum Obstacle
    {
        None,
        TooShort,
        NoHeating,
    }

    /// <summary>Why nothing at all was learnt.</summary>
    public Obstacle Lacks { get; private init; }

    /// <summary>Of the figures that the site file has no keys for. Empty where nothing was learnt.</summary>
    internal Dictionary<ZoneParameter, double> DetailDeviations { get; private init; } = [];

    public double UsualErrorK { get; private init; } = double.PositiveInfinity;

    /// <param name="log">A cleaned one, of which the steps before <paramref name="to"/> count.</param>
    /// <param name="doubt">Of each parameter's prior, as a logarithm. The default allows for a factor of 3.</param>
    public static ZoneFit Of(ZoneLog log, int to, Zone prior, Func<ZoneParameter, double>? doubt = null)
    {
        var search = new PredictionError(log, to, prior with { Detail = prior.Detail ?? RoomDetail.Usual(prior) })
        {
            Doubt = doubt ?? (_ => 1),
        };
        if (
            (
                search.Days < LeastDays ? Obstacle.TooShort
                : IsHeated(log.Steps[..to], prior) ? Obstacle.None
                : Obstacle.NoHeating
            )
            is var lack
                and not Obstacle.None
        )
        {
            return new(prior with { Detail = null }, new Dictionary<ZoneParameter, double>()) { Lacks = lack };
        }

        search.Held.Add(ZoneParameter.Gain);
        search.Minimise();
        var nothing = new HashSet<ZoneParameter>();
        if (search.Deviation(ZoneParameter.Loss, nothing, withPrior: false) < Separating)
        {
            search.Held.Remove(ZoneParameter.Gain);
        }

        // Holding the least known parameter can make the others known. Of all priors, the coupling's is the surest.
        while (
            ZoneParameter
                .All.Except([.. search.Held, ZoneParameter.Gain])
                .Select(each =>
                    (
                        Parameter: each,
                        Share: search.Deviation(each, search.Held, withPrior: false)
                            * (each == ZoneParameter.Loss ? 2 : 1)
                    )
                )
                .Where(each => each.Share > Telling)
                .OrderByDescending(each => each.Share * (each.Parameter == ZoneParameter.Coupling ? 2 : 1))
                .FirstOrDefault()
                .Parameter
                is { } unknown
        )
        {
            search.Held.Add(unknown);
        }

        search.Minimise();
        var shares = ZoneParameter
            .All.Concat(DetailParameters.All)
            .Except(search.Held)
            .ToDictionary(each => each, each => search.Deviation(each, nothing, withPrior: true));
        search.RefineForDays();
        var deviations = shares.ToDictionary(each => each.Key, each => search.InUnits(each.Key, each.Value));
        return new(search.Zone, deviations.Where(each => each.Key.Doubt is null).ToDictionary())
        {
            DetailDeviations = deviations.Where(each => each.Key.Doubt is not null).ToDictionary(),
            UsualErrorK = search.UsualErrorK,
        };
    }

    /// <summary>Only heat that was measured gives the other figures their scale.</summary>
    public static bool IsHeated(IEnumerable<LogStep> steps, Zone prior)
    {
        var known = steps.Where(step => step.HasInputs && double.IsFinite(step.RoomC)).ToList();
        return known.Count > 0
            && known.Average(step => step.RoomC - step.OutdoorC) > 5
            && known.Count(step => step.HeatKw > 0) > 0.1 * known.Count
            && known.Average(step => step.HeatKw)
                > 0.5 * known.Average(step => (step.Sun * prior.SolarFactor) + (prior.InternalGainW / 1000));
    }
}
