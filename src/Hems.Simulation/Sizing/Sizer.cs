using System.Collections.Concurrent;
using Hems.Model.Sites;
using Hems.Simulation.Results;

namespace Hems.Simulation.Sizing;

/// <summary>Judges designs on all cores. The outcome does not depend on how many there are.</summary>
/// <param name="scenarioOf">Called from one thread at a time.</param>
public sealed class Sizer(IReadOnlyList<Axis> axes, Func<Design, Scenario> scenarioOf, Goal goal)
{
    private readonly List<Trial> trials = [];
    private RepresentativeDays? days;

    /// <summary>How many designs of a batch are done, of how many, and the last of them. It starts with none.</summary>
    public Action<Method, int, int, Trial?>? Progressed { get; init; }

    public CancellationToken Cancel { get; init; }

    /// <summary>The heat that a site lacks in its place's cold spell. Such designs come last, whatever they cost.</summary>
    internal Func<Site, double> LackKw { get; init; } = _ => 0;

    public Study Sweep(Method method) =>
        Conclude(method, method, () =>
        {
            Judge([.. Design.Combinations(axes.Select(axis => axis.Values))], method);
            return null;
        });

    /// <summary>
    /// The monthly balance finds where to start, the representative days search from there, and the full period
    /// decides between their favourite and a rival.
    /// </summary>
    /// <param name="last">An estimate ends the search early.</param>
    public Study Search(Method last)
    {
        var middle = Design.Middle(axes);
        var isLong = scenarioOf(middle).Period.Duration.TotalDays >= RepresentativeDays.ShortestPeriodDays;
        var explored = last == Method.Full && isLong ? Method.Days : last;
        return Conclude(last, explored, () =>
        {
            // The weighted sum is mostly about what a monthly balance cannot see.
            var start = goal.Aim == Aim.AnnualCost ? Descend(middle, Method.Monthly) : middle;
            var centre = Descend(start, explored);
            Judge([centre, .. Rival(centre, explored)], last);
            return centre;
        });
    }

    private Design Descend(Design start, Method method) =>
        new PatternSearch(axes, designs => Judge(designs, method)).From(start);

    /// <summary>The best design well apart from the favourite, since an estimate errs alike for neighbours.</summary>
    private IEnumerable<Design> Rival(Design favourite, Method method)
    {
        bool IsApart(Design design, Axis axis, int i) =>
            Math.Abs(axis.IndexOf(design.Values[i]) - axis.IndexOf(favourite.Values[i])) > axis.Stride / 2;
        return trials
            .Where(trial => trial.Method == method && axes.Where((axis, i) => IsApart(trial.Design, axis, i)).Any())
            .OrderBy(trial => trial.Rank)
            .Select(trial => trial.Design)
            .Take(1);
    }

    private Study Conclude(Method last, Method explored, Func<Design?> work)
    {
        Study Found() => new(axes, goal, last, [.. trials]) { Explored = explored, Days = days?.Runs ?? [] };
        try
        {
            var centre = work();
            var best = Found().Best!.Design;
            if (last != explored)
            {
                // The report sets both estimates beside the winner's full run.
                Judge([best], Method.Monthly);
            }

            return Found() with
            {
                Centre = centre,
            };
        }
        catch (Exception) when (Cancel.IsCancellationRequested)
        {
            return Found() with { Interrupted = true };
        }
    }

    private List<double> Judge(IReadOnlyList<Design> designs, Method method)
    {
        Trial? Known(Design design) => trials.Find(trial => trial.Method == method && trial.Design == design);
        var jobs = designs.Where(design => Known(design) is null).ToList();
        var scenarios = jobs.ConvertAll(design => scenarioOf(design));
        days ??= method == Method.Days ? new RepresentativeDays(WithMostPv()) : null;
        var done = new Trial?[jobs.Count];
        if (method == Method.Full && jobs.Count > 0)
        {
            Progressed?.Invoke(method, 0, jobs.Count, null);
        }

        try
        {
            Parallel.ForEach(
                Partitioner.Create(Enumerable.Range(0, jobs.Count), EnumerablePartitionerOptions.NoBuffering),
                new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount, CancellationToken = Cancel },
                i =>
                {
                    var trial = Run(jobs[i], scenarios[i], method);
                    lock (done)
                    {
                        done[i] = trial;
                        Progressed?.Invoke(method, done.Count(each => each is not null), done.Length, trial);
                    }
                }
            );
        }
        finally
        {
            trials.AddRange(done.OfType<Trial>());
        }

        return [.. designs.Select(design => Known(design)!.Rank)];
    }

    private Trial Run(Design design, Scenario scenario, Method method)
    {
        var indicators = method switch
        {
            Method.Monthly => MonthlyBalance.Estimate(scenario),
            Method.Days => days!.Estimate(scenario, Cancel),
            _ => ClosedLoop.Run(scenario, cancel: Cancel),
        };
        var appraisal = new Appraisal(scenario.Truth, indicators);
        return new Trial(design, method, appraisal, goal.Score(appraisal)) { LackKw = LackKw(scenario.Truth) };
    }

    /// <summary>All designs are judged on the same days, which can only follow the sun where there is PV.</summary>
    private Scenario WithMostPv() =>
        new[] { Design.Middle(axes), new([.. axes.Select(axis => axis.Values[^1])]) }
            .Select(scenarioOf)
            .MaxBy(scenario => scenario.Truth.Pv.Sum(array => array.PeakKw))!;
}
