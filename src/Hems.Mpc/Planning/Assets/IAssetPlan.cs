using Hems.Model.Planning;
using Hems.Solver;

namespace Hems.Mpc.Planning.Assets;

/// <summary>One asset's part in a plan. Assets meet only in the electric balance.</summary>
internal interface IAssetPlan
{
    /// <summary>Once for each request, after the steps are laid out.</summary>
    void Begin(Problem problem);

    /// <summary>What the electric balance must know before the asset adds to it.</summary>
    AssetDraw Draw(Problem problem);

    /// <summary>Writes its variables, equations and costs, for its present choices.</summary>
    void Add(Problem problem);

    /// <summary>Makes its first either-or choices, from a solution that left them open.</summary>
    void Choose(Problem problem, in Solution solution) { }

    /// <summary>Closes flows that a convex programme may combine and the real asset may not.</summary>
    /// <param name="everywhere">Also closes steps that are in order now, so that no clash can move there.</param>
    /// <returns>Whether any step had a clash.</returns>
    bool FixClashes(Problem problem, in Solution solution, bool everywhere) => false;

    /// <summary>Adds its figures to a step.</summary>
    Step Read(Problem problem, in Solution solution, int k, Step step);

    /// <summary>Replays the steps on the physical model, apart from the programme that made them.</summary>
    /// <returns>The first fault, or null.</returns>
    string? Verify(PlanRequest request, IReadOnlyList<Step> steps);
}

/// <param name="StandbyKw">What it takes at the main meter, whatever the plan does.</param>
/// <param name="MostKw">No plan has it take more.</param>
/// <param name="MostSoldKw">No plan has it feed more into the grid.</param>
internal readonly record struct AssetDraw(double StandbyKw, double MostKw, double MostSoldKw = 0);
