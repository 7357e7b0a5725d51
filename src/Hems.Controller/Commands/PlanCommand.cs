using Hems.Configuration;
using Hems.Controller.Prompts;
using Hems.Files;
using Hems.Forecast;
using Hems.Forecast.Files;
using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Mpc.Planning;
using Hems.Reports.Tables;
using Hems.Runtime.Messages;
using Hems.Runtime.State;
using Hems.Solver;
using NodaTime;
using Command = System.CommandLine.Command;

namespace Hems.Controller.Commands;

internal static class PlanCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("plan", "Make one plan from files, or from the site's providers.");
        var (siteOptions, data) = (new SiteOptions(command), new DataOptions(command, needsWeather: false));
        var at = command.Time("--at", "When the plan starts; UTC unless it has an offset. The default is now.");
        var room = command.Number("--room", -20, 50, "All rooms in °C. The default is the setpoint.");
        var slab = command.Number("--slab", -20, 70, "The slab in °C. The default is the room.");
        var tank = command.Number("--tank", 0, 100, "The tank in °C. The default is 5 K above its minimum.");
        var store = command.Number("--store", 0, 100, "The buffer, or in summer the cold store, in °C.");
        var dewPoint = command.Number("--dew-point", -40, 40, "In the rooms, in °C. The default is the weather's.");
        var soc = command.Number(
            "--soc",
            0,
            1,
            "Each battery's charge. The default is its minimum, or on an island half."
        );
        var loads = new LoadOptions(command);
        var json = command.Flag("--json", "Print JSON.");
        var export = command.Text("--export-qp", "file.mps", "Write the last quadratic programme as free MPS.");
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var siteFile = siteOptions.Load(parsed);
                var (site, time) = (
                    new Abilities(siteFile).Planned,
                    at(parsed) ?? SystemClock.Instance.GetCurrentInstant().Floor(siteFile.Site.Control.Step)
                );
                var roomsC = site.Zones.Select(zone => room(parsed) ?? zone.Comfort.SetpointC);
                var state = new HomeState
                {
                    Time = time,
                    Zones =
                    [
                        .. roomsC.Select(roomC => new ZoneState(new ZoneTemperatures(roomC, slab(parsed) ?? roomC))),
                    ],
                    TankC = tank(parsed) ?? site.HotWater?.StartC,
                    Socs = new([
                        .. site.Batteries.Select(each =>
                            (each.Key, soc(parsed) ?? (site.Grid.IsIsland ? 0.5 : each.MinSoc))
                        ),
                    ]),
                    BufferC = store(parsed) ?? site.Buffer?.StartC,
                    ColdStoreC = store(parsed) ?? site.ColdStore?.StartC,
                    DewPointC = dewPoint(parsed),
                    Loads = loads.States(parsed, site, time),
                };
                var wishes = loads.Wishes(parsed, site, time);
                var forecast = data.HasWeather(parsed)
                    ? FromFiles(data.Load(parsed, site, terminal, time), site, time)
                    : await LiveForecast.FetchAsync(
                        siteFile,
                        time,
                        data.Prices(parsed),
                        data.Household(parsed, site),
                        terminal,
                        cancellation
                    );

                // One plan has no past to tell the season by, so the coming weather does.
                state = state with
                {
                    Cools = forecast.OutdoorC.ToArray().Average() >= site.Cooling.FromOutdoorC,
                };
                var planner = new Planner();
                var request = new PlanRequest(site, state, forecast) { Wishes = wishes };
                var plan = planner.Plan(
                    data.HasWeather(parsed)
                        ? request
                        : await LiveForecast.WithEmissionsAsync(request, siteFile, terminal, cancellation)
                );
                var ahead = new LoadsAhead(time, state.Loads, wishes) { Plan = plan };
                if (parsed.GetValue(export) is { } path)
                {
                    using var file = new OutputFile(path);
                    MpsFile.Write(planner.Program, file.Writer);
                    file.Commit();
                }

                if (json(parsed))
                {
                    var message = PlanMessage.Of(plan, site) with { Loads = LoadMessage.Of(site, ahead) };
                    terminal.Out.WriteLine(MessageJson.Default.Indented(message));
                }
                else if (plan.Status == PlanStatus.Optimal)
                {
                    terminal.Write(PlanTable.Of(plan, site));
                    terminal.Out.WriteLine(PlanTable.Summary(plan, site));
                    foreach (var load in site.Loads)
                    {
                        terminal.Out.WriteLine(
                            PlanTable.Summary(load, state.Loads[load.Key], ahead.Of(site, load), site)
                        );
                    }
                }
                else
                {
                    terminal.Error.WriteLine($"There is no plan: {plan.Failure}.");
                }

                return plan.Status == PlanStatus.Optimal ? 0 : CommandLine.Failure;
            }
        );
        return command;
    }

    private static SiteForecast FromFiles(
        (Recording Recording, IReadOnlyList<Coverage> Files) data,
        Site site,
        Instant time
    )
    {
        foreach (var file in data.Files)
        {
            file.RequireStart(time, "--at");
        }

        return new Conditions(site, data.Recording, new Interval(time, time)).At(time);
    }
}
