using Hems.Model;
using Hems.Reports.Tables;
using Hems.Simulation;
using Hems.Simulation.Results;
using static System.Net.WebUtility;

namespace Hems.Reports.Pages;

/// <summary>One HTML page that needs no script and no other file.</summary>
internal static class ReportPage
{
    public const string Style = """
        body { font: 16px/1.45 system-ui, sans-serif; color: #222; background: #fff; max-width: 940px; margin: 2rem auto; padding: 0 1rem }
        h2 { margin-top: 2.2rem } figure { margin: 1.4rem 0 } .wide { overflow-x: auto } svg { width: 100%; min-width: 640px }
        figcaption span { margin-left: 1em; white-space: nowrap; font-size: .9em }
        figcaption i { display: inline-block; width: .8em; height: .8em; margin-right: .35em }
        table { border-collapse: collapse } td, th { padding: .2rem .8rem; border-bottom: 1px solid #e4e4e4; text-align: right }
        tr > :first-child { text-align: left; font-weight: normal; padding-left: 0 } td { font-variant-numeric: tabular-nums }
        .small { font-size: .78em; white-space: nowrap }
        .small td, .small th { padding: .15rem .35rem } li { margin: .3rem 0 }
        """;

    public static string Caption(Scenario scenario) =>
        $"Simulated: {scenario.Site.Id} from {scenario.Period.Start} to {scenario.Period.End}, {Spelling.Word(scenario.Plant)} plant, "
        + (scenario.Unit is { } unit ? $"{unit.Name}, " : "")
        + $"{Spelling.Word(scenario.Forecast)} forecasts, seed {scenario.Seed}.";

    public static void Write(TextWriter writer, IReadOnlyList<Outcome> outcomes)
    {
        var (scenario, charts) = (outcomes[0].Scenario, new ReportCharts(outcomes));
        var (from, detail) = charts.Detail();
        static string Figures(IEnumerable<Chart> figures) => string.Join('\n', figures.Select(chart => chart.Html()));
        var zones = $"<h2>Zones under {outcomes[0].Name}</h2>{FigureTable.Zones(outcomes[0]).Html()}";
        var months = string.Concat(FigureTable.Months(outcomes[0]).Select(year => year.Html()));
        writer.Write(
            $"""
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <title>Hems: {HtmlEncode(scenario.Site.Id)}</title><style>{Style}</style></head><body>
            <h1>{HtmlEncode(scenario.Site.Id)}</h1>
            <p>{HtmlEncode(Caption(scenario))} Charts are in local time.</p>
            <p><b>{HtmlEncode(Headline(outcomes))}</b></p>
            {charts.MonthlyBill().Html()}
            {(charts.IsLong ? charts.MonthlyShares().Html() : "")}
            {(charts.IsLong ? $"<h2>Daily means</h2>{Figures(charts.DailyMeans())}" : "")}
            <h2>{(charts.IsLong ? $"The week from {from:d MMMM yyyy}" : "Step by step")}</h2>
            {Figures(detail)}
            <h2>Indicators</h2>
            {FigureTable.Indicators(outcomes).Html()}
            <p>{HtmlEncode(CostNote(outcomes[0]))}</p>
            {(scenario.Site.Zones.Count > 1 ? zones : "")}
            <h2>Months under {outcomes[0].Name}</h2>
            <div class="small">{months}</div></body></html>

            """
        );
    }

    private static string CostNote(Outcome outcome) =>
        "Annual cost is bill, annuity and discomfort, at the prices under economics in the site file or their defaults."
        + (
            new Appraisal(outcome.Scenario.Truth, outcome.Indicators).IsOfAYear
                ? ""
                : " The yearly figures are scaled from this period, which is not a year."
        );

    private static string Headline(IReadOnlyList<Outcome> outcomes)
    {
        var (bill, currency) = (outcomes[0].Indicators.Bill, outcomes[0].Scenario.Site.Currency);
        var heats = outcomes[0].Scenario.Site.HasHeating;
        var isPlanned = outcomes[0].Scenario.Controller == ControllerKind.Mpc;
        var others = outcomes
            .Skip(1)
            .Take(heats ? outcomes.Count : 1)
            .Select(other =>
                $"{Math.Abs(other.Indicators.Bill - bill):0.00} {(bill <= other.Indicators.Bill ? "less" : "more")} than "
                + (heats || !isPlanned ? $"under {other.Name}" : "with the batteries on automatic")
            );
        return $"The bill under {outcomes[0].Name} is {bill:0.00} {currency}{(outcomes.Count > 1 ? ": " : "")}{string.Join(" and ", others)}.";
    }
}
