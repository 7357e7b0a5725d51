using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Mpc.Learning;
using Hems.Mpc.Planning;

namespace Hems.Mpc.Loop;

/// <summary>All that the control loop is given beside readings. A new value is a new object.</summary>
internal sealed record LoopInputs(LearntModel Model)
{
    public Wishes Wishes { get; init; } = Wishes.None;

    public IReadOnlyList<GridSignal> Signals { get; init; } = [];

    public IReadOnlyList<Quote> Quotes { get; init; } = [];

    public PlanInForce? Plan { get; init; }

    /// <summary>Changes whenever a forecast has come, or anything else that only the planner sees.</summary>
    public int Edition { get; init; }

    /// <summary>The providers do not answer, so the forecast is an old one.</summary>
    public bool ForecastIsOld { get; init; }

    /// <summary>Until it is, no plan is made or followed, and nothing is learnt.</summary>
    public bool ClockIsSet { get; init; } = true;

    public Plan? FollowedPlan => ClockIsSet ? Plan?.Plan : null;

    public PlanRequest Request(HomeState state, SiteForecast forecast) =>
        new(Model.Site, state, Model.Apply(forecast))
        {
            Wishes = Wishes,
            Signals = Signals,
            Quotes = Quotes,
            Previous = Plan?.Plan,
        };
}
