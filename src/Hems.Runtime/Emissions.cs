using Hems.Forecast.Providers;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Mpc.Planning;

namespace Hems.Runtime;

internal static class Emissions
{
    /// <summary>Only a plan for low CO₂ reads a provider's factors. An operator's go before them.</summary>
    public static PlanRequest WithEmissions(this PlanRequest request, TimeSeries? gramsPerKwh) =>
        gramsPerKwh is null || request.Objective != Objective.Co2
            ? request
            : request with { Quotes = [.. request.Quotes, .. EmissionFeed.Quotes(gramsPerKwh, request.Forecast)] };
}
