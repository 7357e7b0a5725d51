using System.CommandLine;
using Hems.Configuration;
using Hems.Controller.Prompts;
using Hems.Controller.Service;
using Hems.Files;
using Hems.Model;
using Hems.Model.Assets;
using Hems.Model.Sites;
using Hems.Reports.Pages;
using Hems.Reports.Phrases;
using Hems.Reports.Quotes;
using Hems.Reports.Tables;
using Hems.Simulation;
using Hems.Simulation.Sizing;

namespace Hems.Controller.Commands;

internal static class SizeCommand
{
    private const double MostWeight = 1e6;

    public static Command Create(Terminal terminal)
    {
        var command = new Command("size", "Find the best sizes of PV, battery, tank or any other figure of a site.");
        var vary = new VaryOption(command);
        var meter = new MeterOptions(command);
        var scenariosOf = ScenarioOptions.AddVariable(command, terminal, meter: meter);
        var aim = command.Choice<Aim>("--minimise", "Bill, annuity and discomfort, or the sum that --weights sets.");
        var weights = command.Text("--weights", "1,1,2", "For each K·h above the band, unit invested and start.");
        var method = command.Choice<Method>("--method", "What has the last word: a full run, or an estimate.");
        var compare = command.Flag("--compare", "Then run the best design under every controller.");
        var tracePath = command.Text("--trace", "csv", "Then write every step of the best design.");
        var reportPath = command.Text("--report", "html", "Write a quote for the customer, and charts.");
        var language = SimulateCommand.AddLanguage(command);
        var json = command.Flag("--json", "Print JSON.");
        command.SetAction(parsed =>
        {
            var (axes, goal) = (vary.Read(parsed), GoalOf(aim(parsed), parsed.GetValue(weights)));
            var wording = new Wording(language(parsed));
            var scenarios = scenariosOf(parsed);
            Scenario ScenarioOf(Design design) => scenarios(VaryOption.Assignments(axes, design));
            Check(axes, ScenarioOf, goal, method(parsed));
            using var signals = new ProcessSignals(hangUpStops: true);
            using var trace = parsed.GetValue(tracePath) is { } csv ? new OutputFile(csv) : null;
            using var report = parsed.GetValue(reportPath) is { } html ? new OutputFile(html) : null;
            var study = Run(axes, ScenarioOf, goal, method(parsed), terminal, signals.Stopping);
            var words = new StudyWords(study, ScenarioOf(study.Best?.Design ?? Design.Middle(axes)));
            var outcomes = Array.Empty<Outcome>();
            try
            {
                if (!study.Interrupted && (compare(parsed) || trace is not null || meter.IsGiven(parsed)))
                {
                    outcomes = SimulateCommand.Run(
                        words.Scenario,
                        compare(parsed),
                        true,
                        terminal,
                        meter.IsGiven(parsed),
                        signals.Stopping
                    );
                }
            }
            catch (Exception) when (signals.Stopping.IsCancellationRequested)
            {
                // The study itself is complete, and is printed below.
            }

            if (trace is not null && outcomes is [var first, ..])
            {
                TraceFile.Write(trace.Writer, first.Scenario.Site, first.Trace);
                trace.Commit();
            }

            var compared = compare(parsed) ? outcomes : [];
            if (report is not null && !study.Interrupted)
            {
                StudyPage.Write(report.Writer, words, compared, QuoteOf(words, outcomes, wording));
                report.Commit();
            }

            Print(words, compared, meter.Compare(outcomes), json(parsed), terminal);
            if (!signals.Stopping.IsCancellationRequested)
            {
                return 0;
            }

            terminal.Error.WriteLine("hems size: stopped. The results are those of the runs that had ended.");
            return CommandLine.Failure;
        });
        return command;
    }

    /// <param name="outcomes">Full runs of the best design, where the options have asked for any.</param>
    private static Quote QuoteOf(StudyWords words, Outcome[] outcomes, Wording wording)
    {
        var best = words.Study.Best!;
        var quote = new Quote(outcomes.Length > 0 ? outcomes : [new(words.Scenario, best.Indicators, [])], wording)
        {
            IsEstimate = outcomes.Length == 0 && best.Method != Method.Full,
        };
        return quote.WithReferences();
    }

    private static Goal GoalOf(Aim aim, string? weights)
    {
        if (weights is null)
        {
            return new Goal(aim);
        }

        if (aim != Aim.Weighted)
        {
            throw new InputException("--weights", "these are for the weighted sum. Add --minimise weighted.");
        }

        return
            weights.Split(',').Select(part => Typed.Number(part)).ToList() is [{ } warm, { } price, { } start] all
            && all.TrueForAll(weight => weight is >= 0 and <= MostWeight)
            && all.Sum() > 0
            ? new Goal(aim, warm, price, start)
            : throw Options.Wrong("--weights", weights, $"three numbers from 0 to {MostWeight}, as in 1,1,2");
    }

    /// <summary>Reads each design of a sweep, or each value and corner of a search, before any is run.</summary>
    private static void Check(IReadOnlyList<Axis> axes, Func<Design, Scenario> scenarioOf, Goal goal, Method method)
    {
        var middle = Design.Middle(axes);
        var designs = axes.Any(axis => axis.IsRange)
            ? Design
                .Combinations(axes.Select(axis => (double[])[axis.Values[0], axis.Values[^1]]))
                .Concat(axes.SelectMany((axis, i) => axis.Values.Select(value => middle.With(i, value))))
            : Design.Combinations(axes.Select(axis => axis.Values));
        var days = designs.Min(design => scenarioOf(design).Period.Duration.TotalDays);
        if (method == Method.Days && days < RepresentativeDays.ShortestPeriodDays)
        {
            throw new InputException(
                "--method",
                $"representative days need a period of {RepresentativeDays.ShortestPeriodDays} days, and this one has "
                    + $"{Math.Floor(days)}. Lengthen it, or leave --method out."
            );
        }

        if (method == Method.Monthly && goal.Aim == Aim.Weighted)
        {
            throw new InputException("--method", "a monthly balance knows neither overheating nor starts. Take days.");
        }
    }

    private static Study Run(
        IReadOnlyList<Axis> axes,
        Func<Design, Scenario> scenarioOf,
        Goal goal,
        Method method,
        Terminal terminal,
        CancellationToken cancel
    )
    {
        var sizer = new Sizer(axes, scenarioOf, goal)
        {
            Cancel = cancel,
            LackKw = LackKw,
            Progressed = (by, done, count, trial) =>
            {
                if (by != Method.Monthly)
                {
                    var news = trial is null
                        ? "running"
                        : $"{string.Join(' ', VaryOption.Assignments(axes, trial.Design))} gives {Score(trial, goal)}";
                    terminal.Error.WriteLine($"{Spelling.Word(by)} {done}/{count}: {news}");
                }
            },
        };
        return axes.Any(axis => axis.IsRange) ? sizer.Search(method) : sizer.Sweep(method);
    }

    /// <summary>Against the design load with hot water, in tenths of a kW.</summary>
    private static double LackKw(Site site) =>
        site.HasHeating && site.Control.Season != Season.Cooling
            ? Math.Round(Math.Max(0, SiteReview.LoadWithWaterKw(site) - SiteReview.DesignHeatKw(site)), 1)
            : 0;

    private static string Score(Trial trial, Goal goal)
    {
        var span = new CostSpan(trial.Appraisal);
        return goal.Aim == Aim.Weighted
            ? $"{trial.Score:0.00}"
            : $"{span.FromYear(trial.Score):0.00} {trial.Appraisal.Site.Currency} {span.Per(Wording.English)}";
    }

    private static void Print(
        StudyWords words,
        Outcome[] compared,
        MeterComparison? metered,
        bool json,
        Terminal terminal
    )
    {
        if (json)
        {
            terminal.Out.WriteLine(MeterOptions.AddTo(ReportJson.Of(StudyMessage.Of(words, compared)), metered));
            return;
        }

        terminal.Out.WriteLine(words.Summary);
        if (words.Study.Best is null)
        {
            return;
        }

        terminal.Write(StudyTables.Designs(words.Study, words.Study.Candidates).ForTerminal());
        if (compared.Length > 0)
        {
            SimulateCommand.Print(compared, all: false, terminal);
        }

        foreach (var assumption in words.Assumptions)
        {
            terminal.Out.WriteLine($"- {assumption}");
        }

        foreach (var line in metered?.Lines("Before its purchase, the best design") ?? [])
        {
            terminal.Out.WriteLine(line);
        }
    }
}
