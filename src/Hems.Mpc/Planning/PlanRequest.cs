using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Planning;
using Hems.Model.Sites;

namespace Hems.Mpc.Planning;

/// <param name="Forecast">Starts with the step that holds the state's time.</param>
public sealed record PlanRequest(Site Site, HomeState State, SiteForecast Forecast)
{
    public Wishes Wishes { get; init; } = Wishes.None;

    public IReadOnlyList<GridSignal> Signals { get; init; } = [];

    /// <summary>Where two overlap, the first counts.</summary>
    public IReadOnlyList<Quote> Quotes { get; init; } = [];

    /// <summary>The last good plan, around which the COP is linearised.</summary>
    public Plan? Previous { get; init; }

    public Objective Objective => Wishes.Objective ?? Site.Control.Objective;

    internal Circuit Circuit => Circuit.Of(Site, State);
}
