using Hems.Model;
using Hems.Model.Buildings;

namespace Hems.Mpc.Learning;

/// <summary>
/// Finds the zone that predicts a log best, above all an hour ahead, by Marquardt's method. Errors far beyond the usual
/// ones, as from an open window, lose their weight.
/// </summary>
/// <remarks>The unknowns are logarithms of ratios to the prior, or for a figure that may be zero, steps of its unit.</remarks>
/// <param name="prior">With a <see cref="RoomDetail"/>.</param>
internal sealed class PredictionError(ZoneLog log, int to, Zone prior)
{
    private const int MostSteps = 25;

    /// <summary>A step that lowers the cost by less than this, in squared standard deviations, ends the search.</summary>
    private const double SmallGain = 0.3;

    /// <summary>No prediction is taken to be better than this.</summary>
    private const double FinestK = 0.03;

    /// <summary>An error of this many times the usual one has no weight left (Tukey's biweight).</summary>
    private const double Outlier = 6;

    /// <summary>
    /// Further days repeat the model's own faults, so a longer log weighs no more against the prior than this.
    /// </summary>
    private const double TellingDays = 21;

    private static readonly double[] LeadHours = [1, 6, 24];

    // Errors share their causes, so a day of them counts as this many independent ones at each lead.
    private static readonly double[] ForHours = [12, 1, 0.25];
    private static readonly double[] ForDays = [2, 2, 4];

    private static readonly ZoneParameter[] All = [.. ZoneParameter.All, .. DetailParameters.All];

    private readonly Hindcast hindcast = new(log, 0, to, LeadHours) { KeepsLastingGain = false };
    private readonly double daysPerOrigin = Math.Min(log.Hours / 24, TellingDays / to);
    private double[] observationsPerDay = ForHours;
    private HashSet<ZoneParameter> kept = [];
    private double[] usualK = [];
    private double[] x = new double[All.Length];
    private double[] errors = [];
    private NormalEquations evidence = new(All.Length);

    public HashSet<ZoneParameter> Held { get; } = [];

    /// <summary>The prior's standard deviations for the site file's figures, in the unknowns.</summary>
    public Func<ZoneParameter, double> Doubt { get; init; } = _ => 1;

    public Zone Zone => ZoneAt(x);

    public double Days =>
        hindcast.Room(hindcast.Errors(prior), LeadHours.Length - 1).Count(double.IsFinite) * log.Hours / 24;

    /// <summary>The geometric mean of the room's usual errors, by which two fits can be compared.</summary>
    public double UsualErrorK => Math.Exp(usualK.Where((_, kind) => kind % hindcast.Nodes == 0).Average(Math.Log));

    /// <summary>
    /// Goes on with the errors a day ahead in the lead, which tell the balance of a day better. Capacities and coupling
    /// stay: a thermostat answers what disturbs the room, so over a day its heat seems to do less than it does.
    /// </summary>
    public void RefineForDays()
    {
        kept = [ZoneParameter.RoomCapacity, ZoneParameter.SlabCapacity, ZoneParameter.Coupling];
        observationsPerDay = ForDays;
        Minimise();
    }

    public void Minimise(Zone? start = null)
    {
        x = [.. All.Select((each, i) => Allowed(each, start is null ? x[i] : Unknown(each, each.Of(start))))];
        errors = hindcast.Errors(Zone);
        var (damping, gained) = (1e-3, double.PositiveInfinity);
        for (var steps = 0; steps < MostSteps && gained > SmallGain; steps++)
        {
            Linearise();
            var cost = Cost(x, errors);
            var equations = Equations(Held, 1);
            equations = Equations(Held.Union(AtLimits(equations.Solve(damping))).ToHashSet(), 1);
            for (gained = 0; gained == 0 && damping < 1e4; damping *= gained == 0 ? 10 : 0.2)
            {
                var next = equations
                    .Solve(damping)
                    .Select((change, i) => Allowed(All[i], x[i] + Math.Clamp(change, -1, 1)))
                    .ToArray();
                var tried = hindcast.Errors(ZoneAt(next));
                if (cost - Cost(next, tried) is > 0 and var less)
                {
                    gained = less;
                    x = next;
                    errors = tried;
                }
            }
        }
    }

    /// <summary>
    /// The standard deviation of an unknown, with the priors of the site file's figures or without them.
    /// </summary>
    public double Deviation(ZoneParameter parameter, IReadOnlySet<ZoneParameter> fixedOnes, bool withPrior) =>
        Math.Sqrt(Equations(fixedOnes, withPrior ? 1 : 1e-3).Variance(Array.IndexOf(All, parameter)));

    /// <summary>A deviation of an unknown in its parameter's own unit.</summary>
    public double InUnits(ZoneParameter parameter, double deviation) =>
        deviation * (parameter.Unit?.Invoke(prior) ?? parameter.Of(Zone));

    private double Unknown(ZoneParameter parameter, double value) =>
        parameter.Unit is { } unit
            ? (value - parameter.Of(prior)) / unit(prior)
            : Math.Log(value / parameter.Of(prior));

    private double Allowed(ZoneParameter parameter, double unknown)
    {
        if (Held.Contains(parameter))
        {
            return 0;
        }

        return kept.Contains(parameter)
            ? x[Array.IndexOf(All, parameter)]
            : Math.Clamp(unknown, Unknown(parameter, parameter.Least), Unknown(parameter, parameter.Most));
    }

    /// <summary>
    /// The figures that a step would push further against a limit. The others must not count on that move.
    /// </summary>
    private IEnumerable<ZoneParameter> AtLimits(double[] changes) =>
        All.Where((each, i) => Allowed(each, x[i] + changes[i]) == x[i]);

    private Zone ZoneAt(double[] unknowns)
    {
        var zone = prior;
        for (var i = 0; i < All.Length; i++)
        {
            var start = All[i].Of(prior);
            var value = All[i].Unit is { } unit ? start + (unknowns[i] * unit(prior)) : start * Math.Exp(unknowns[i]);
            zone = All[i].With(zone, value);
        }

        return zone;
    }

    private void Linearise()
    {
        const double Nudge = 1e-5;
        var nudged = new double[All.Length][];
        for (var k = 0; k < All.Length; k++)
        {
            nudged[k] = hindcast.Errors(ZoneAt([.. x.Select((value, i) => i == k ? value + Nudge : value)]));
        }

        usualK = [.. Enumerable.Range(0, LeadHours.Length * hindcast.Nodes).Select(UsualOf)];
        evidence = new NormalEquations(All.Length);
        var slopes = new double[All.Length];
        for (var i = 0; i < errors.Length; i++)
        {
            if (Trust(errors[i], i) / usualK[i % usualK.Length] is > 0 and var root)
            {
                for (var k = 0; k < slopes.Length; k++)
                {
                    slopes[k] = (nudged[k][i] - errors[i]) / Nudge;
                }

                evidence.Add(slopes, -errors[i], Weight(i) * root * root);
            }
        }
    }

    /// <summary>
    /// The median of absolute errors of one lead and node, scaled to the standard deviation of normal ones.
    /// </summary>
    private double UsualOf(int kind)
    {
        var sizes = new List<double>();
        for (var i = kind; i < errors.Length; i += LeadHours.Length * hindcast.Nodes)
        {
            if (double.IsFinite(errors[i]))
            {
                sizes.Add(Math.Abs(errors[i]));
            }
        }

        sizes.Sort();
        return Math.Max(FinestK, 1.48 * sizes.ElementAtOrDefault(sizes.Count / 2));
    }

    private double Weight(int index) => observationsPerDay[index % usualK.Length / hindcast.Nodes] * daysPerOrigin;

    /// <summary>From 1 for no error to 0 for an outlier, or for none that is known.</summary>
    private double Trust(double error, int index) =>
        error / usualK[index % usualK.Length] / Outlier is var size and > -1 and < 1 ? 1 - (size * size) : 0;

    private double DoubtOf(int index) => All[index].Doubt ?? Doubt(All[index]);

    private double Cost(double[] unknowns, double[] tried)
    {
        var cost = unknowns.Select((value, i) => Math.Pow(value / DoubtOf(i), 2)).Sum();
        for (var i = 0; i < tried.Length; i++)
        {
            var trust = Trust(tried[i], i);
            cost += Weight(i) * Outlier * Outlier / 3 * (1 - (trust * trust * trust));
        }

        return cost;
    }

    private NormalEquations Equations(IReadOnlySet<ZoneParameter> fixedOnes, double priorWeight)
    {
        const double Immovable = 1e14;
        var equations = evidence.Copy();
        for (var k = 0; k < All.Length; k++)
        {
            equations.Pull(k, -x[k], (All[k].Doubt is null ? priorWeight : 1) / Math.Pow(DoubtOf(k), 2));
            equations.Pull(k, 0, fixedOnes.Contains(All[k]) ? Immovable : 0);
        }

        return equations;
    }
}
