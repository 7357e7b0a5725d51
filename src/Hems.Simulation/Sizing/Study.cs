using Hems.Simulation.Results;

namespace Hems.Simulation.Sizing;

public enum Method
{
    Full,
    Days,
    Monthly,
}

/// <summary>One design, as one method has judged it.</summary>
public sealed record Trial(Design Design, Method Method, Appraisal Appraisal, double Score)
{
    public Indicators Indicators => Appraisal.Indicators;

    /// <summary>The heat that the design lacks in its place's cold spell.</summary>
    internal double LackKw { get; init; }

    /// <summary>No saving makes up for a home that cannot be heated.</summary>
    internal double Rank => Score + (1e12 * LackKw);

    /// <summary>A monthly balance knows only the load that an island cannot supply.</summary>
    internal bool KnowsDiscomfort => Method != Method.Monthly || Appraisal.AnnualDiscomfort > 0;
}

/// <summary>The outcome of a sweep or a search.</summary>
/// <param name="Method">The one that has the last word.</param>
public sealed record Study(IReadOnlyList<Axis> Axes, Goal Goal, Method Method, IReadOnlyList<Trial> Trials)
{
    public IReadOnlyList<DayRun> Days { get; init; } = [];

    /// <summary>It was stopped, and holds what had been finished.</summary>
    public bool Interrupted { get; init; }

    /// <summary>The trials that were judged along each axis: by the days in a search, else the candidates.</summary>
    public Method Explored { get; init; }

    /// <summary>Where a search ended. Null means the best candidate.</summary>
    public Design? Centre { get; init; }

    /// <summary>The best comes first.</summary>
    public IReadOnlyList<Trial> Candidates => By(Method);

    public Trial? Best => Candidates is [var best, ..] ? best : null;

    public IReadOnlyList<Trial> By(Method method) =>
        [.. Trials.Where(trial => trial.Method == method).OrderBy(trial => trial.LackKw).ThenBy(trial => trial.Score)];

    /// <summary>The trials that differ from the centre in this axis alone, by their value on it.</summary>
    public IReadOnlyList<Trial> Along(int axis) =>
        (Centre ?? Best?.Design) is not { } centre
            ? []
            :
            [
                .. By(Explored)
                    .Where(trial => trial.Design.With(axis, centre.Values[axis]) == centre)
                    .OrderBy(trial => trial.Design.Values[axis]),
            ];

    /// <summary>The explored designs that no other beats in both annual cost and grid purchase ratio.</summary>
    public IReadOnlyList<Trial> TradeOff()
    {
        var front = new List<Trial>();
        var ordered = By(Explored)
            .Where(trial => trial.Indicators.GridPurchaseRatio is not null && !(trial.LackKw > Best?.LackKw))
            .OrderBy(trial => trial.Appraisal.AnnualCost)
            .ThenBy(trial => trial.Indicators.GridPurchaseRatio);
        foreach (var trial in ordered)
        {
            if (front is not [.., var last] || trial.Indicators.GridPurchaseRatio < last.Indicators.GridPurchaseRatio)
            {
                front.Add(trial);
            }
        }

        return front;
    }
}
