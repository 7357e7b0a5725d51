using System.CommandLine;
using Hems.Configuration;
using Hems.Controller.Prompts;
using Hems.Forecast;
using Hems.Forecast.Files;
using Hems.Model;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Simulation;
using NodaTime;

namespace Hems.Controller.Commands;

internal static class ScenarioOptions
{
    private static readonly Duration Longest = Duration.FromDays(20 * 366);

    public static Func<ParseResult, Scenario> Add(
        Command command,
        Terminal terminal,
        SiteOptions? site = null,
        MeterOptions? meter = null
    )
    {
        var variable = AddVariable(command, terminal, site, meter);
        return parsed => variable(parsed)([]);
    }

    /// <summary>For many scenarios from the same files, each with assignments of its own to the site.</summary>
    public static Func<ParseResult, Func<IEnumerable<string>, Scenario>> AddVariable(
        Command command,
        Terminal terminal,
        SiteOptions? site = null,
        MeterOptions? meter = null
    )
    {
        var (siteOptions, data) = (site ?? new SiteOptions(command), new DataOptions(command));
        var from = command.Time(
            "--from",
            "The start; UTC unless it has an offset. The default is where the files overlap."
        );
        var to = command.Time("--to", "The end, which is not included.");
        var controller = command.Choice<ControllerKind>("--controller", "Who controls the home.");
        var plant = command.Choice<PlantKind>("--plant", "A house unlike the planner's model, or that model itself.");
        var heatPump = new HeatPumpOption(command);
        var forecast = command.Choice<ForecastKind>("--forecast", "Forecasts with errors, or the true future.");
        var seed = command.Number(
            "--seed",
            0,
            int.MaxValue,
            "Draws the true house, its occupants and all errors. The default is 1."
        );
        var priority = command.Text(
            "--priority",
            "tank,buffer,building,battery",
            "The order in which pv-surplus fills the stores, or 1 to 4 for those of the Net-ZEB study."
        );
        var hysteresis = command.Number("--hysteresis", 0.1, 10, "The thermostat's, in kelvin. The default is 0.5.");
        var thermostats = command.Flag(
            "--room-thermostats",
            "The detailed plant closes its floor circuits 1 K above the setpoint."
        );
        var binds = command.Flag(
            "--power-binds",
            "Its heat pump always keeps to a plan's power, and not only above its own curve and hot-water setpoint."
        );
        var level = command.Number(
            "--curve-level",
            -10,
            10,
            "Kelvin that the heating curve aims above the setpoint. The default is to tune it."
        );
        var signals = command.Text("--signals", "file", "Operators' signals, one JSON object a line.");
        var wishes = command.Text("--wishes", "file", "Residents' wishes, one JSON object a line.");
        var sessions = new SessionsOption(command);
        var co2 = command.Text("--co2", "file", "A table with time and co2_g_kwh, in place of the site's factors.");
        var plantSite = command.Text(
            "--plant-site",
            "file",
            "A site file with the true building and equipment, where --site has them wrong."
        );

        Recorded Read(ParseResult parsed, Site site, Terminal warned)
        {
            var (start, end) = (from(parsed), to(parsed));
            var metered = meter?.IsGiven(parsed) == true ? meter.Load(parsed, data, site) : null;
            var factors = parsed.GetValue(co2) is { } path ? data.Co2(parsed, path) : null;
            var others = (metered?.Each ?? []).Append(factors).OfType<DataFile>();
            var (recording, files) = data.Load(parsed, site, warned, start, end, others);
            foreach (var covered in files)
            {
                covered.RequireStart(start ?? covered.Start, "--from");
                covered.RequireEnd(end ?? covered.End, "--to");
            }

            var overlap = DataOptions.Overlap(files);
            return new Recorded(
                recording,
                factors?.Content,
                start ?? overlap.Start,
                end ?? overlap.End,
                metered?.Readings
            );
        }

        // The load follows from the site as it was, and never from the sizes that a study tries.
        Recorded WithMeter(ParseResult parsed, Recorded recorded, Site? truth, Terminal warned)
        {
            if (recorded.Meter is not { } readings)
            {
                return recorded;
            }

            var now = siteOptions.LoadVariant(parsed, []);
            var earlier = meter!.SiteThen(parsed);
            if (earlier is { Site.Tariff.NeedsSpotPrices: true } && recorded.Recording.Prices is null)
            {
                throw new InputException("--meter-site", "this site has a spot tariff. Add --prices.");
            }

            var then = earlier is null
                ? heatPump.Apply(parsed, Assemble(parsed, now, recorded, truth), siteOptions.Assignments(parsed))
                : new Scenario(
                    earlier.Site,
                    recorded.Recording,
                    WholeSteps(recorded.Start, recorded.End, earlier.Site.Control.Step)
                );
            var usage = meter.Household(parsed, readings, then, now.Site, warned);
            return recorded with { Recording = recorded.Recording with { Usage = usage } };
        }

        Scenario Assemble(ParseResult parsed, SiteFile file, Recorded recorded, Site? truth)
        {
            var site = new Abilities(file).Planned;
            var scenario = new Scenario(
                site with
                {
                    Grid = site.Grid with { Co2Series = recorded.Co2 },
                },
                recorded.Recording,
                WholeSteps(recorded.Start, recorded.End, file.Site.Control.Step)
            )
            {
                PlantSite = truth,
                Controller = controller(parsed),
                Plant = plant(parsed),
                Forecast = forecast(parsed),
                Seed = (int)(seed(parsed) ?? 1),
                RoomThermostats = thermostats(parsed),
                PowerBinds = binds(parsed),
                SlabSensor = file.Live.Supplies("slab_c", file.Site),
                Anemometer = file.Live.Supplies("wind_m_s", file.Site),
                CurveLevelK = level(parsed),
            };
            scenario = scenario with
            {
                Priority = parsed.GetValue(priority) is { } order ? Priority(order) : scenario.Priority,
                HysteresisK = hysteresis(parsed) ?? scenario.HysteresisK,
            };
            scenario = sessions.Apply(parsed, scenario, data.TimeZone(parsed));
            scenario = parsed.GetValue(wishes) is { } wished ? WishFile.AddTo(scenario, wished) : scenario;
            return parsed.GetValue(signals) is { } path ? SignalFile.AddTo(scenario, path) : scenario;
        }

        return parsed =>
        {
            if (meter?.IsGiven(parsed) == true && data.HasHousehold(parsed))
            {
                throw new InputException(
                    "--meter",
                    "this gives the household's load too. Leave out --household or --meter."
                );
            }

            var truth = parsed.GetValue(plantSite) is { } path ? SiteFile.Load(path, null).Site : null;

            // A standard profile is scaled to the site's yearly use as it is read.
            var byYearlyKwh = new Dictionary<double, Recorded>();
            return varied =>
            {
                var file = siteOptions.LoadVariant(parsed, varied);
                if (!byYearlyKwh.TryGetValue(file.Site.HouseholdAnnualKwh, out var recorded))
                {
                    var warned = byYearlyKwh.Count == 0 ? terminal : terminal with { Error = TextWriter.Null };
                    recorded =
                        byYearlyKwh.Values.FirstOrDefault(read => read.Meter is not null)
                        ?? WithMeter(parsed, Read(parsed, file.Site, warned), truth, warned);
                    byYearlyKwh[file.Site.HouseholdAnnualKwh] = recorded;
                }

                var scenario = Assemble(parsed, file, recorded, truth);
                if (!varied.Any() && parsed.GetValue(wishes) is { } wished)
                {
                    terminal.Warn(WishFile.Warnings(scenario, wished));
                }

                return heatPump.Apply(parsed, scenario, [.. siteOptions.Assignments(parsed), .. varied]);
            };
        };
    }

    private static IReadOnlyList<Store> Priority(string order) =>
        order.Trim() is [>= '1' and <= '4' and var number]
            ? Scenario.NetZebOrders[number - '1']
            : [.. order.Split(',').Select(word => Options.Word<Store>("--priority", word)).Distinct()];

    private static Interval WholeSteps(Instant from, Instant to, Duration step)
    {
        var (start, end) = ((from + step - Duration.Epsilon).Floor(step), to.Floor(step));
        return start < end && end - start <= Longest
            ? new Interval(start, end)
            : throw new InputException(
                "--to",
                $"the period from {from} to {to} must hold at least one step and at most 20 years. Change --from or --to."
            );
    }

    private sealed record Recorded(
        Recording Recording,
        TimeSeries? Co2,
        Instant Start,
        Instant End,
        MeterReadings? Meter
    );
}
