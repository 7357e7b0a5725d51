using System.CommandLine;
using Hems.Forecast.Files;
using Hems.Model;
using Hems.Simulation;
using Hems.Simulation.Loads;
using NodaTime;

namespace Hems.Controller.Commands;

/// <summary>When the cars of a simulation are there.</summary>
internal sealed class SessionsOption(Command command)
{
    private const string Name = "--sessions";

    private readonly Option<string> file = command.Text(
        Name,
        "file",
        "The first car's stays, as arrive,depart,energy_kwh. Without it, cars commute."
    );

    private readonly Func<ParseResult, Departures> departures = command.Choice<Departures>(
        "--departures",
        "Whether Hems learns when the cars leave, or is given each departure and energy as a target."
    );

    private enum Departures
    {
        Learnt,
        Given,
    }

    /// <summary>Only whole stays count, or energy that is put off past the end would look like a saving.</summary>
    /// <param name="zone">Of times without an offset. Null takes the site's.</param>
    public Scenario Apply(ParseResult parsed, Scenario scenario, DateTimeZone? zone)
    {
        var (cars, period) = (scenario.Site.Cars.ToList(), scenario.Period);
        var stays = cars.SelectMany(scenario.StaysOf);
        if (parsed.GetValue(file) is { } path)
        {
            var name =
                cars.FirstOrDefault()?.Name
                ?? throw new InputException(Name, "the site has no car. Add one, as in cars: [{name: car}].");
            var recorded = SessionsFile
                .Read(path, zone ?? scenario.Site.Location.TimeZone)
                .ConvertAll(row => new Stay(name, row.Time.Start, row.Time.End, row.Kwh));
            var isOfPeriod = recorded.Exists(stay => stay.Arrive < period.End && stay.Depart > period.Start);
            var own = isOfPeriod ? recorded : Stay.LaidOver(recorded, period, scenario.Site.Location.TimeZone);
            stays = stays.Where(stay => stay.Car != name).Concat(own);
        }

        return scenario with
        {
            Stays = [.. stays.Where(stay => stay.Arrive >= period.Start && stay.Depart <= period.End)],
            TellsDepartures = departures(parsed) == Departures.Given,
        };
    }
}
