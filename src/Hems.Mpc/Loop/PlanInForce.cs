using Hems.Model.Planning;

namespace Hems.Mpc.Loop;

/// <summary>The last good plan.</summary>
/// <param name="Outdated">A later attempt has failed.</param>
/// <param name="OnEstimates">The providers' data has run out.</param>
internal sealed record PlanInForce(Plan Plan, bool Outdated = false, bool OnEstimates = false)
{
    public IReadOnlyList<FlexibleStep> Flexibility { get; init; } = [];

    public PlanInForce AfterFailure() => this with { Outdated = true };
}
