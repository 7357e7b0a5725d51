using System.CommandLine;
using Hems.Controller.Prompts;
using Hems.Model;
using Hems.Reports.Pages;
using Hems.Reports.Phrases;
using Hems.Reports.Quotes;
using Hems.Reports.Tables;
using Hems.Simulation;
using Hems.Simulation.Metered;
using Hems.Simulation.Results;

namespace Hems.Controller.Commands;

internal static class SimulateCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("simulate", "Run a controller against a simulated home.");
        var site = new SiteOptions(command);
        var meter = new MeterOptions(command);
        var scenarioOf = ScenarioOptions.Add(command, terminal, site, meter);
        var profiles = new ProfileOption(command, site);
        var compare = command.Flag("--compare", "Run every controller, side by side.");
        var tracePath = command.Text("--trace", "csv", "Write every step of --controller.");
        var reportPath = command.Text("--report", "html", "Write a quote for the customer, and charts.");
        var language = AddLanguage(command);
        var all = command.Flag("--all", "Print every indicator, and not only the main ones. JSON and report always do.");
        var byMonth = command.Flag("--by-month", "Also print the months of --controller. JSON and report always do.");
        var json = command.Flag("--json", "Print JSON.");
        command.SetAction(parsed =>
        {
            var words = new Wording(language(parsed));
            var wiring = profiles.Wiring(parsed);
            var scenario = scenarioOf(parsed);
            using var trace = parsed.GetValue(tracePath) is { } csv ? new OutputFile(csv) : null;
            using var report = parsed.GetValue(reportPath) is { } html ? new OutputFile(html) : null;
            Scenario[] scenarios = [.. Compared(scenario, compare(parsed), meter.IsGiven(parsed)).Select(wiring.Apply)];
            var outcomes = Run(scenarios, (trace ?? report) is not null, terminal, CancellationToken.None);
            if (trace is not null)
            {
                TraceFile.Write(trace.Writer, scenario.Site, outcomes[0].Trace);
                trace.Commit();
            }

            if (report is not null)
            {
                ReportPage.Write(report.Writer, outcomes, new Quote(outcomes, words).WithReferences());
                report.Commit();
            }

            if (json(parsed))
            {
                var asked = Outcome.Json(compare(parsed) ? outcomes : outcomes[..1]);
                terminal.Out.WriteLine(MeterOptions.AddTo(ReportJson.Of(asked), meter.Compare(outcomes)));
                return;
            }

            Print(outcomes, all(parsed), terminal);
            if (scenario.Site.Zones.Count > 1)
            {
                terminal.Write(FigureTable.Zones(outcomes[0]).ForTerminal());
            }

            foreach (var year in byMonth(parsed) ? FigureTable.Months(outcomes[0]) : [])
            {
                terminal.Write(year.ForTerminal());
            }

            terminal.Out.WriteLine(ReportPage.Caption(scenario) + (all(parsed) ? "" : " --all prints every indicator."));
            foreach (var line in meter.Compare(outcomes)?.Lines("The simulated home") ?? [])
            {
                terminal.Out.WriteLine(line);
            }
        });
        return command;
    }

    public static Func<ParseResult, Language> AddLanguage(Command command) =>
        command.Choice<Language>("--language", "Of the quote with which the report opens.");

    /// <summary>The result in a sentence, the indicators, and what each controller is.</summary>
    public static void Print(IReadOnlyList<Outcome> outcomes, bool all, Terminal terminal)
    {
        var sentences = new QuoteWords(new Quote(outcomes, Wording.English));
        terminal.Out.WriteLine($"{sentences.Headline} {sentences.Comparison}".TrimEnd());
        terminal.Write(FigureTable.Indicators(outcomes, all).ForTerminal());
        foreach (var outcome in Outcome.Distinct(outcomes))
        {
            terminal.Out.WriteLine(outcome.Legend);
        }
    }

    /// <summary>The scenario's own controller comes first.</summary>
    /// <param name="withUsual">Adds the home without Hems, where not all controllers are compared.</param>
    public static Outcome[] Run(
        Scenario scenario,
        bool compare,
        bool keepTrace,
        Terminal terminal,
        bool withUsual = false,
        CancellationToken cancel = default
    ) => Run([.. Compared(scenario, compare, withUsual)], keepTrace, terminal, cancel);

    private static IEnumerable<Scenario> Compared(Scenario scenario, bool compare, bool withUsual) =>
        (compare ? Enum.GetValues<ControllerKind>() : withUsual ? [MeterYear.Usual(scenario.Site)] : [])
            .Prepend(scenario.Controller)
            .Distinct()
            .Select(kind => scenario with { Controller = kind });

    /// <summary>The runs share nothing that changes, so their results do not depend on the number of cores.</summary>
    private static Outcome[] Run(Scenario[] scenarios, bool keepTrace, Terminal terminal, CancellationToken cancel) =>
        terminal.WithProgress([.. scenarios.Select(scenario => Spelling.Word(scenario.Controller))], progress =>
        {
            var outcomes = new Outcome[scenarios.Length];
            Parallel.For(
                0,
                scenarios.Length,
                new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount, CancellationToken = cancel },
                i =>
                {
                    var (period, trace) = (scenarios[i].Period, new List<TraceStep>());
                    void Stepped(TraceStep step)
                    {
                        progress(i, (step.Step.End - period.Start) / period.Duration);
                        trace.AddRange(keepTrace ? [step] : []);
                    }

                    var indicators = ClosedLoop.Run(scenarios[i], Stepped, cancel: cancel);
                    outcomes[i] = new Outcome(scenarios[i], indicators, trace);
                }
            );
            return outcomes;
        });
}
