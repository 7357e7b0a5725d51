using Hems.Configuration;
using Hems.Controller.Demo;
using Hems.Forecast;
using Hems.Forecast.Files;
using Hems.Mpc.Planning;
using Hems.Simulation;
using Hems.Testing;
using NodaTime;

namespace Hems.Benchmarks;

/// <summary>The family house in Düsseldorf, 2024. Without the measured data, the demo's weather and prices stand in.</summary>
internal static class RealYear
{
    public static string Site { get; } = Repository.File("config/family-house.yaml");

    public static string Weather { get; } = Repository.Data("clean/weather-duesseldorf-2024.csv");

    public static string Prices { get; } = Repository.Data("clean/prices-de-2024.csv");

    public static string Household { get; } = Repository.Data("clean/household-2024.csv");

    public static bool IsMeasured { get; } = File.Exists(Weather);

    public static Scenario Scenario { get; } = Load();

    /// <summary>Requests from a simulated year, spread evenly over it and over the hours of the day.</summary>
    public static List<PlanRequest> Requests(int count)
    {
        var (requests, every) = (new List<PlanRequest>(), (Scenario.Period.Duration / count) - Duration.FromHours(1));
        ClosedLoop.Run(
            Scenario,
            planned: (request, _) =>
                requests.AddRange(
                    request.State.Time >= Scenario.Period.Start + (every * (requests.Count + 1)) ? [request] : []
                )
        );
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

    private static Scenario Load()
    {
        var site = SiteFile.Load(Site).Site;
        var year = new Interval(Instant.FromUtc(2024, 1, 1, 0, 0), Instant.FromUtc(2024, 12, 31, 23, 0));
        if (!IsMeasured)
        {
            Console.WriteLine($"{Weather} is not there, so the year is made of the demo's late-winter days.");
            return new(site, MadeUpDays.Around(year.Start, 400, site.Location), year);
        }

        var recording = new Recording(
            DataFile.Weather(Weather).Content,
            DataFile.Prices(Prices).Content,
            DataFile.Household(Household).Content
        );
        return new(site, recording, year);
    }
}
