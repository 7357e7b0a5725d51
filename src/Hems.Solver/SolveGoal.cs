namespace Hems.Solver;

/// <summary>How far one solve is to go, and how long it may take from the timestamp at which it started.</summary>
internal readonly record struct SolveGoal(double Tolerance, long Started, TimeSpan Limit)
{
    /// <summary>A solution that is this near to the optimum will do, whatever the tolerance.</summary>
    public double EnoughGap { get; init; }

    /// <summary>The programme is the last one that was solved, with some of its figures changed.</summary>
    public bool IsNearLast { get; init; }
}
