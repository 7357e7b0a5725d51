using System.Collections.Concurrent;
using System.CommandLine;
using Hems.Controller.Commands;
using Hems.Model;
using Hems.Simulation;

namespace Hems.Benchmarks;

/// <summary>What the planner saves against the heating curve with each real unit. See docs/simulator.md.</summary>
internal static class UnitSavings
{
    public static int Run(string[] args)
    {
        var command = new RootCommand("The planner against the heating curve, with each real unit.");
        var units = Filter(command, "--unit", UnitCase.Units);
        var houses = Filter(command, "--house", UnitCase.Houses);
        var years = Filter(command, "--year", UnitCase.Years);
        var tariffs = Filter(command, "--tariff", UnitCase.Tariffs);
        var folder = command.Text("--cache", "folder", "Keeps the heating curve's results for the next run.");
        command.SetAction(parsed =>
        {
            try
            {
                var cases =
                    from unit in units(parsed)
                    from house in houses(parsed)
                    from year in years(parsed)
                    from tariff in tariffs(parsed)
                    select new UnitCase(unit, house, year, tariff);
                Print([.. cases], parsed.GetValue(folder) is { } path ? new BaselineCache(path) : null);
                return 0;
            }
            catch (InputException problem)
            {
                Console.Error.WriteLine(problem.Message);
                return 2;
            }
        });
        return command.Parse(args).Invoke();
    }

    private static Func<ParseResult, string[]> Filter(Command command, string name, string[] all)
    {
        var option = command.Text(name, "list", $"Some of {string.Join(',', all)}, or their beginnings.");
        string Whole(string start) =>
            Array.Find(all, word => start != "" && word.StartsWith(start, StringComparison.Ordinal))
            ?? throw Options.Wrong(name, start, string.Join(" or ", all));
        return parsed => parsed.GetValue(option) is { } list ? [.. list.Split(',').Select(Whole).Distinct()] : all;
    }

    private static void Print(List<UnitCase> cases, BaselineCache? cache)
    {
        // The long runs come first, so that the short ones fill the cores at the end.
        ControllerKind[] controllers = [ControllerKind.Mpc, ControllerKind.HeatingCurve];
        var runs = controllers.SelectMany(_ => cases, (kind, each) => (Case: each, Scenario: each.Scenario(kind))).ToList();
        var results = new ConcurrentDictionary<(UnitCase, ControllerKind), YearFigures>();
        Parallel.ForEach(
            Partitioner.Create(runs, EnumerablePartitionerOptions.NoBuffering),
            new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
            run =>
            {
                var kind = run.Scenario.Controller;
                var figures =
                    kind == ControllerKind.HeatingCurve && cache is not null
                        ? cache.GetOrRun(run.Case, () => Simulate(run.Scenario))
                        : Simulate(run.Scenario);
                results[(run.Case, kind)] = figures;
                Console.Error.WriteLine($"{results.Count} of {runs.Count}: {run.Case.Name}, {kind}, {figures.Bill:0} EUR");
            }
        );

        Console.WriteLine("| Unit | House | Year | Tariff | mpc, EUR | heating-curve, EUR | Saving | cold_kh | Starts |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|---|");
        foreach (var each in cases)
        {
            var mpc = results[(each, ControllerKind.Mpc)];
            var curve = results[(each, ControllerKind.HeatingCurve)];
            Console.WriteLine(
                $"| {each.Unit} | {each.House} | {each.Year} | {each.Tariff} "
                    + $"| {mpc.Bill:0} | {curve.Bill:0} | {100 * (curve.Bill - mpc.Bill) / Math.Abs(curve.Bill):0.0} % "
                    + $"| {mpc.ColdKh:0} ({curve.ColdKh:0}) | {mpc.Starts} ({curve.Starts}) |"
            );
        }
    }

    private static YearFigures Simulate(Scenario scenario)
    {
        var indicators = ClosedLoop.Run(scenario);
        return new YearFigures(indicators.Bill, indicators.ColdKh, indicators.CompressorStarts);
    }
}
