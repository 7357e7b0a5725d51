using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Mpc.Dispatch;
using Hems.Mpc.Planning;

namespace Hems.Mpc.Loop;

/// <summary>The last good plan.</summary>
/// <param name="Outdated">A later attempt has failed.</param>
/// <param name="OnEstimates">The providers' data has run out.</param>
internal sealed record PlanInForce(Plan Plan, bool Outdated = false, bool OnEstimates = false)
{
    public IReadOnlyList<FlexibleStep> Flexibility { get; init; } = [];

    /// <summary>What it was made from.</summary>
    public PlanRequest? Request { get; init; }

    /// <summary>That request as of the step from which the plan was last kept.</summary>
    public PlanRequest? PresentRequest
    {
        get => field ?? Request;
        private init;
    }

    public PlanInForce AfterFailure() => this with { Outdated = true };

    /// <summary>Without the steps that are over, so that it begins with the present as a new one would.</summary>
    public PlanInForce From(HomeState state)
    {
        var past = Plan.IndexAt(state.Time) ?? 0;
        var rest = Plan with
        {
            Steps = Plan.Steps.Skip(past).ToArray(),
            MarginalPrices = Plan.MarginalPrices.Skip(past).ToArray(),
            OperatingPoints = Plan.OperatingPoints.Skip(past).ToArray(),
        };
        var request = Request! with { State = state, Forecast = Request.Forecast.From(state.Time) };
        return this with
        {
            Plan = rest with { Command = PlannedCommand.First(request, rest) },
            PresentRequest = request,
            Flexibility = [.. Flexibility.Skip(past)],
        };
    }
}
