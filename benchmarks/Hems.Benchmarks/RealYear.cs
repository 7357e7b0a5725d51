using Hems.Configuration;
using Hems.Forecast;
using Hems.Forecast.Files;
using Hems.Mpc.Planning;
using Hems.Simulation;
using Hems.Testing;
using NodaTime;

namespace Hems.Benchmarks;

/// <summary>The family house in Düsseldorf, 2024.</summary>
internal static class RealYear
{
    public static Scenario Scenario { get; } =
        new(
            SiteFile.Load(Repository.File("config/family-house.yaml")).Site,
            new Recording(
                DataFile.Weather(Repository.Data("clean/weather-duesseldorf-2024.csv")).Content,
                DataFile.Prices(Repository.Data("clean/prices-de-2024.csv")).Content,
                DataFile.Household(Repository.Data("clean/household-2024.csv")).Content
            ),
            new Interval(Instant.FromUtc(2024, 1, 1, 0, 0), Instant.FromUtc(2024, 12, 31, 23, 0))
        );

    /// <summary>Requests from a simulated year, spread evenly over it and over the hours of the day.</summary>
    public static List<PlanRequest> Requests(int count)
    {
        var (requests, seen) = (new List<PlanRequest>(), 0);
        var every = ((int)(Scenario.Period.Duration / Scenario.Site.Control.Step) / count) - 1;
        ClosedLoop.Run(Scenario, planned: (request, _) => requests.AddRange(++seen % every == 0 ? [request] : []));
        return requests[..count];
    }

    /// <summary>
    /// The same state with a horizon of equal 15-minute steps. The recorded year stands in for the forecast.
    /// </summary>
    public static PlanRequest WithSteps(PlanRequest request, int steps)
    {
        var site = request.Site with
        {
            Control = request.Site.Control with { HorizonHours = steps / 4, FineHours = steps / 4 },
        };
        var now = request.State.Time;
        return request with
        {
            Site = site,
            Forecast = new Conditions(site, Scenario.Recording, new Interval(now, now)).At(now),
        };
    }

    public static double Median(this IEnumerable<double> values)
    {
        var ordered = values.Order().ToList();
        return (ordered[(ordered.Count - 1) / 2] + ordered[ordered.Count / 2]) / 2;
    }
}
