using Hems.Model.Series;
using Hems.Simulation;
using Hems.Simulation.Results;
using Hems.Storage.History;
using Hems.Testing;
using NodaTime;

namespace Hems.Benchmarks;

/// <summary>The saving that the page would show for a simulated year, beside the one that the simulator knows.</summary>
internal static class SavingEstimate
{
    public static bool Run()
    {
        string[] house = ["--site", Repository.File("config/family-house.yaml"), .. SimulateArguments.Data("2024")];
        string[][] batteries = [["--profile", "sungrow-sh"], ["--set", "battery=null"]];
        Parallel.ForEach(batteries, battery =>
        {
            string[] arguments = [.. house, "--profile", "luxtronik", .. battery];
            var scenario = SimulateArguments.ScenarioOf(arguments, ControllerKind.Mpc);
            var rows = new List<HistoryRow>();
            var bill = ClosedLoop
                .Run(scenario, trace => rows.Add(RowOf(trace, scenario.Site.Zones[0].Comfort.SetpointC)))
                .Bill;
            var days = rows.ToLookup(row => row.Start.Floor(Duration.FromDays(1)));
            var view = HistoryView.Of(scenario.Site, Span.Year, new LocalDate(2024, 1, 1), (from, to) =>
                days[from.Floor(Duration.FromDays(1))]
                    .Union(days[to.Floor(Duration.FromDays(1))])
                    .Where(row => row.Start >= from && row.Start < to)
            );
            var truth = ClosedLoop.Run(SimulateArguments.ScenarioOf(arguments, ControllerKind.HeatingCurve)).Bill - bill;
            Console.WriteLine(
                $"{(scenario.Site.Battery is null ? "no " : "")}battery: estimated {view.Total.Saving:0} EUR, simulated {truth:0} EUR"
            );
        });
        return true;
    }

    private static HistoryRow RowOf(TraceStep trace, double setpointC)
    {
        var step = trace.Step;
        return new HistoryRow(step.Time).Add(step.Minutes, figure => figure switch
            {
                Figure.OutdoorC => step.OutdoorC,
                Figure.SetpointC => setpointC,
                Figure.Soc => step.Soc,
                Figure.ImportPrice => step.ImportPrice,
                Figure.ExportPrice => step.ExportPrice,
                Figure.Steered => 1,
                Figure.HeatKwh => step.HeatKw * step.Hours,
                Figure.HotWaterKwh => step.HotWaterKw * step.Hours,
                Figure.HeatPumpKwh => step.HeatPumpKw * step.Hours,
                Figure.ChargeKwh => Math.Max(0, step.BatteryKw) * step.Hours,
                Figure.DischargeKwh => Math.Max(0, -step.BatteryKw) * step.Hours,
                Figure.ImportKwh => trace.ImportKw * step.Hours,
                Figure.ExportKwh => trace.ExportKw * step.Hours,
                _ => null,
            });
    }
}
