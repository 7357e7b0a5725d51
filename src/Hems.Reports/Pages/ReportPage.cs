using System.Globalization;
using Hems.Model;
using Hems.Reports.Quotes;
using Hems.Reports.Tables;
using Hems.Simulation;
using Hems.Simulation.Results;
using NodaTime;
using static System.Net.WebUtility;

namespace Hems.Reports.Pages;

/// <summary>One HTML page that needs no script and no other file.</summary>
internal static class ReportPage
{
    /// <summary>Swatches and bars are borders, since browsers do not print backgrounds.</summary>
    public const string Style = """
        body { font: 16px/1.45 system-ui, sans-serif; color: #222; background: #fff; max-width: 940px; margin: 2rem auto; padding: 0 1rem }
        h1 { line-height: 1.2; overflow-wrap: anywhere } h2 { margin-top: 2.2rem } h1, h2, tr.group { break-after: avoid }
        figure { margin: 1.4rem 0 } figure, tr, li, dl, pre { break-inside: avoid }
        .wide { overflow-x: auto } svg { width: 100%; min-width: 640px }
        figcaption span { margin-left: 1em; white-space: nowrap; font-size: .9em }
        figcaption i { display: inline-block; border: .4em solid; margin-right: .35em }
        table { border-collapse: collapse } td, th { padding: .2rem .8rem; border-bottom: 1px solid #e4e4e4; text-align: right }
        tr > :first-child { text-align: left; font-weight: normal; padding-left: 0 }
        td { font-variant-numeric: tabular-nums; white-space: nowrap }
        tr.group > th { font-weight: bold; padding-top: .9em; border-color: #888 } thead th { vertical-align: bottom }
        .small { font-size: .78em }
        .small td, .small th { padding: .15rem .35rem } li { margin: .3rem 0 }
        .lead { font-size: 1.3em; line-height: 1.35 } .note, small { font-size: .85em; color: #555 }
        .warning { border: 2px solid #E69F00; padding: .5em .8em; font-weight: bold }
        dl { display: grid; grid-template-columns: auto 1fr; gap: .15em 1.2em } dd { margin: 0 }
        #quote table { width: 100% } #quote h2 { font-size: 1.15em; margin: 1.2em 0 .4em }
        #quote td, #quote th { padding: .35em 0 .35em .9em } #quote tr > :first-child { padding-left: 0 }
        #quote thead { font-size: .85em } #quote tbody tr:first-child td { font-weight: bold }
        #quote ul { padding-left: 1.2em }
        .bar { display: block; border-top: .6em solid #999; margin: .2em 0 } tr:first-child .bar { border-color: #0072B2 }
        #details { margin-top: 4rem; border-top: 2px solid #222 }
        @media screen and (max-width: 640px) {
          :is(.alternatives, .stacked) thead, :is(.alternatives, .stacked) td:empty { display: none }
          :is(.alternatives, .stacked) tr, :is(.alternatives, .stacked) th { display: block; border: 0 }
          :is(.alternatives, .stacked) tr { margin-bottom: .9em }
          #quote :is(.alternatives, .stacked) td:not(:empty) {
            display: flex; justify-content: space-between; gap: 1em; padding: .1em 0
          }
          :is(.alternatives, .stacked) td::before {
            content: attr(data-head); font-weight: normal; white-space: normal; text-align: left
          }
          dl { display: block } dt { font-weight: bold } dd { margin-bottom: .4em } .lead { font-size: 1.15em }
        }
        @page { margin: 15mm }
        @media print {
          body { font-size: 9pt; line-height: 1.3; max-width: none; margin: 0; padding: 0 }
          .wide { overflow: visible } svg { min-width: 0 } li { margin: .15em 0 }
          p, ul { margin: .6em 0 } h1 { margin: 0 0 .3em }
          .small td, .small th { padding: .1rem .2rem } #details { margin: 0; border: 0 }
          #details { break-before: page } .together { break-inside: avoid } .lead { font-size: 1.15em }
        }
        """;

    /// <summary>What it takes to repeat the run.</summary>
    public static string Caption(Scenario scenario)
    {
        var zone = scenario.Site.Location.TimeZone;
        string Local(Instant time) => time.InZone(zone).ToString("d MMM uuuu HH:mm", CultureInfo.InvariantCulture);
        return $"Simulated: {scenario.Site.Id} from {Local(scenario.Period.Start)} to {Local(scenario.Period.End)} "
            + $"local time, {Spelling.Word(scenario.Plant)} plant, "
            + (scenario.Unit is { } unit ? $"{unit.Name}, " : "")
            + $"{Spelling.Word(scenario.Forecast)} forecasts, seed {scenario.Seed}.";
    }

    public static void Write(TextWriter writer, IReadOnlyList<Outcome> outcomes, Quote quote) =>
        writer.Write(new QuotePage(quote).Html(Details(Outcome.Distinct(outcomes))));

    private static string Details(IReadOnlyList<Outcome> outcomes)
    {
        var (first, charts) = (outcomes[0], new ReportCharts(outcomes));
        var (from, detail) = charts.Detail();
        static string Figures(IEnumerable<Chart> figures) => string.Join('\n', figures.Select(chart => chart.Html()));
        var zones = $"<h2>Zones: {first.Title}</h2>{FigureTable.Zones(first).Html()}";
        var months = string.Concat(FigureTable.Months(first).Select(year => year.Html()));
        return $"""
            <p>{HtmlEncode(Caption(first.Scenario))} Charts are in local time.</p>
            <ul>{string.Concat(outcomes.Select(outcome => $"<li>{HtmlEncode(outcome.Legend)}</li>"))}</ul>
            {charts.MonthlyBill().Html()}
            {(charts.IsLong ? charts.MonthlyShares().Html() : "")}
            {(charts.IsLong ? $"<h2>Daily means</h2>{Figures(charts.DailyMeans())}" : "")}
            <h2>{(charts.IsLong ? $"The week from {from:d MMMM yyyy}" : "Step by step")}</h2>
            {Figures(detail)}
            <h2>Indicators</h2>
            {FigureTable.Indicators(outcomes).Html()}
            <p>{HtmlEncode(CostNote(first))}</p>
            {(first.Scenario.Site.Zones.Count > 1 ? zones : "")}
            <h2>Months: {first.Title}</h2>
            <div class="small">{months}</div>
            """;
    }

    private static string CostNote(Outcome outcome) =>
        "Annual cost is bill, annuity and discomfort, at the prices under economics in the site file or their defaults."
        + (
            new Appraisal(outcome.Scenario.Truth, outcome.Indicators).IsOfWholeYears
                ? ""
                : " The yearly figures are scaled from this period, which is not a year."
        );
}
