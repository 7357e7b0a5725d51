using Hems.Model;
using Hems.Model.Buildings;

namespace Hems.Mpc.Learning;

/// <summary>
/// Finds the zone that predicts a log best from one to 24 hours ahead, as a plan must, by Marquardt's method. Errors far
/// beyond the usual ones, as from an open window, lose their weight.
/// </summary>
/// <remarks>The unknowns are logarithms of ratios to the prior, and for the gain a multiple of what 2 K of loss are.</remarks>
internal sealed class PredictionError(ZoneLog log, int to, Zone prior)
{
    private const int Stride = 3;
    private const int MostSteps = 30;

    /// <summary>No prediction is taken to be better than this.</summary>
    private const double FinestK = 0.03;

    /// <summary>An error of this many times the usual one has no weight left (Tukey's biweight).</summary>
    private const double Outlier = 6;

    /// <summary>Errors at all leads share their causes, so a day of them holds about this many independent ones.</summary>
    private const double ObservationsPerDay = 3;

    private static readonly double[] LeadHours = [1, 3, 6, 12, 24];
    private static readonly IReadOnlyList<ZoneParameter> All = ZoneParameter.All;

    private readonly Hindcast hindcast = new(log, 0, to, LeadHours, Stride);
    private readonly double[] usualK = new double[2 * LeadHours.Length];
    private double[] x = new double[All.Count];
    private double[] errors = [];
    private double[][] slopes = [];

    public HashSet<ZoneParameter> Held { get; } = [];

    /// <summary>The prior's standard deviations, in the unknowns.</summary>
    public Func<ZoneParameter, double> Doubt { get; init; } = _ => 1;

    public Zone Zone => ZoneAt(x);

    public double Days =>
        hindcast.Room(hindcast.Errors(prior), LeadHours.Length - 1).Count(double.IsFinite) * Stride * log.Hours / 24;

    /// <summary>The geometric mean of the room's usual errors, by which two fits can be compared.</summary>
    public double UsualErrorK => Math.Exp(usualK.Where((_, kind) => kind % 2 == 0).Average(Math.Log));

    private double GainUnitW => 2 * prior.LossWPerK;

    private double Weight => ObservationsPerDay * Stride * log.Hours / 24 / LeadHours.Length;

    public void Minimise(Zone? start = null)
    {
        x =
        [
            .. All.Select(
                (each, i) =>
                    Held.Contains(each) ? 0
                    : start is null ? x[i]
                    : Unknown(each, each.Of(start))
            ),
        ];
        errors = hindcast.Errors(Zone);
        for (var (steps, damping, moved) = (0, 1e-3, 1.0); steps < MostSteps && moved > 0.003; steps++)
        {
            Linearise();
            var (equations, cost) = (Equations(Held, 1), Cost(x, errors));
            for (moved = 0; moved == 0 && damping < 1e4; damping *= moved == 0 ? 10 : 0.2)
            {
                var next = equations
                    .Solve(damping)
                    .Select((change, i) => Allowed(All[i], x[i] + Math.Clamp(change, -1, 1)))
                    .ToArray();
                if (hindcast.Errors(ZoneAt(next)) is var tried && Cost(next, tried) < cost)
                {
                    (moved, x, errors) = (next.Zip(x, (a, b) => Math.Abs(a - b)).Max(), next, tried);
                }
            }
        }
    }

    /// <summary>The standard deviation of an unknown, with the prior's knowledge or from the data alone.</summary>
    public double Deviation(ZoneParameter parameter, IReadOnlySet<ZoneParameter> fixedOnes, bool withPrior) =>
        Math.Sqrt(
            Equations(fixedOnes, withPrior ? 1 : 1e-3).Variance(All.Index().First(each => each.Item == parameter).Index)
        );

    /// <summary>A deviation of an unknown in its parameter's own unit.</summary>
    public double InUnits(ZoneParameter parameter, double deviation) =>
        deviation * (parameter == ZoneParameter.Gain ? GainUnitW : parameter.Of(Zone));

    private double Unknown(ZoneParameter parameter, double value) =>
        parameter == ZoneParameter.Gain
            ? (value - prior.InternalGainW) / GainUnitW
            : Math.Log(value / parameter.Of(prior));

    private double Allowed(ZoneParameter parameter, double unknown) =>
        Held.Contains(parameter)
            ? 0
            : Math.Clamp(unknown, Unknown(parameter, parameter.Least), Unknown(parameter, parameter.Most));

    private Zone ZoneAt(double[] unknowns) =>
        All.Index()
            .Aggregate(prior, (zone, each) =>
                each.Item.With(
                    zone,
                    each.Item == ZoneParameter.Gain
                        ? prior.InternalGainW + (unknowns[each.Index] * GainUnitW)
                        : each.Item.Of(prior) * Math.Exp(unknowns[each.Index])
                )
            );

    private void Linearise()
    {
        const double Nudge = 1e-5;
        slopes =
        [
            .. All.Select(
                (_, k) =>
                    hindcast
                        .Errors(ZoneAt([.. x.Select((value, i) => i == k ? value + Nudge : value)]))
                        .Select((error, i) => (error - errors[i]) / Nudge)
                        .ToArray()
            ),
        ];
        for (var kind = 0; kind < usualK.Length; kind++)
        {
            // The median of absolute errors, scaled to the standard deviation of normal ones.
            var sizes = errors
                .Where((error, i) => i % usualK.Length == kind && double.IsFinite(error))
                .Select(Math.Abs)
                .Order()
                .ToList();
            usualK[kind] = Math.Max(FinestK, 1.48 * sizes.ElementAtOrDefault(sizes.Count / 2));
        }
    }

    /// <summary>From 1 for no error to 0 for an outlier, or for none that is known.</summary>
    private double Trust(double error, int index) =>
        error / usualK[index % usualK.Length] / Outlier is var size and > -1 and < 1 ? 1 - (size * size) : 0;

    private double Cost(double[] unknowns, double[] tried) =>
        (Weight * Outlier * Outlier / 3 * tried.Select((error, i) => 1 - Math.Pow(Trust(error, i), 3)).Sum())
        + unknowns.Select((value, i) => Math.Pow(value / Doubt(All[i]), 2)).Sum();

    private NormalEquations Equations(IReadOnlySet<ZoneParameter> fixedOnes, double priorWeight)
    {
        var (equations, factors) = (new NormalEquations(All.Count), new double[All.Count]);
        var isFree = All.Select(each => !fixedOnes.Contains(each)).ToArray();
        for (var i = 0; i < errors.Length; i++)
        {
            if (Trust(errors[i], i) / usualK[i % usualK.Length] is > 0 and var root)
            {
                for (var k = 0; k < factors.Length; k++)
                {
                    factors[k] = isFree[k] ? slopes[k][i] : 0;
                }

                equations.Add(factors, -errors[i], Weight * root * root);
            }
        }

        for (var k = 0; k < factors.Length; k++)
        {
            equations.Pull(k, -x[k], priorWeight / Math.Pow(Doubt(All[k]), 2));
        }

        return equations;
    }
}
