using System.Globalization;
using Hems.Reports.Phrases;
using Hems.Simulation.Results;
using Spectre.Console;
using static System.Net.WebUtility;

namespace Hems.Reports.Tables;

/// <summary>
/// Figures as text, for a terminal or a page. The first cell of a row names it, and a row of one cell heads a group.
/// </summary>
internal sealed record FigureTable(IReadOnlyList<string> Header, IReadOnlyList<IReadOnlyList<string>> Rows)
{
    /// <param name="all">False keeps the main figures only.</param>
    public static FigureTable Indicators(IReadOnlyList<Outcome> outcomes, bool all = true)
    {
        var site = outcomes[0].Scenario.Truth;
        return Of(
            IndicatorGroups.Shown(IndicatorRow.Of(site), site, all),
            [.. Outcome.Distinct(outcomes).Select(outcome => (outcome.Title, outcome.Indicators))],
            new CostSpan(new Appraisal(site, outcomes[0].Indicators))
        );
    }

    /// <summary>One table for each twelve months.</summary>
    public static IEnumerable<FigureTable> Months(Outcome outcome)
    {
        var site = outcome.Scenario.Truth;
        var rows = IndicatorGroups.Shown(IndicatorRow.OfAnyPeriod(site), site, all: true);
        foreach (var months in outcome.Indicators.Months().Chunk(12))
        {
            var span = new CostSpan(new Appraisal(site, outcome.Indicators));
            var table = Of(rows, [.. months.Select(month => (MonthName(month), month))], span);
            string[] days = ["Days simulated", .. months.Select(month => $"{month.Hours / 24:0}")];
            yield return table with
            {
                Rows = [days, .. table.Rows],
            };
        }
    }

    public static FigureTable Zones(Outcome outcome) =>
        new(
            [
                "Zone",
                "Heat, kWh",
                "Cooling, kWh",
                $"Cost, {outcome.Scenario.Site.Currency}",
                "Below the band, K·h",
                "Above the band, K·h",
                "Mean °C",
            ],
            [
                .. outcome.Indicators.Zones.Select(zone =>
                    (string[])
                        [
                            zone.Name,
                            $"{zone.HeatKwh:0.0}",
                            $"{zone.CoolingKwh:0.0}",
                            $"{zone.Cost:0.00}",
                            $"{zone.ColdKh:0.0}",
                            $"{zone.WarmKh:0.0}",
                            $"{zone.RoomMeanC:0.00}",
                        ]
                ),
            ]
        );

    /// <summary>In groups. A figure that no column has is left out.</summary>
    public static FigureTable Of(
        IEnumerable<IndicatorRow> rows,
        IReadOnlyList<(string Name, Indicators Of)> columns,
        CostSpan span
    )
    {
        string[] Cells(IndicatorRow row) => [row.Label, .. columns.Select(column => row.Text(column.Of))];
        var known = rows.Where(row => columns.Any(column => row.Value(column.Of) is not null));
        return new(
            ["", .. columns.Select(column => column.Name)],
            [.. IndicatorGroups.Of(known, span).SelectMany(group => group.Rows.Select(Cells).Prepend([group.Heading]))]
        );
    }

    public static string MonthName(Indicators month) => month.Date.ToString("MMM yy", CultureInfo.InvariantCulture);

    public Table ForTerminal()
    {
        // A heading's unit goes on a second line, which keeps the table narrow.
        var headings = Header.Select(name => new Text(name.Replace(", ", ",\n", StringComparison.Ordinal)));
        var table = new Table().AddColumns([.. headings.Select(heading => new TableColumn(heading).RightAligned())]);
        table.Columns[0].LeftAligned();
        var indent = Rows.Any(row => row.Count == 1) ? "  " : "";
        foreach (var row in Rows)
        {
            var cells = row.Skip(1).Prepend(row.Count == 1 ? row[0] : indent + row[0]);
            table.AddRow(cells.Select(cell => new Text(cell)));
        }

        return table;
    }

    /// <param name="stacks">On a phone, each cell gets a line of its own.</param>
    public string Html(bool stacks = false)
    {
        var header = Header.Select(name => name == "" ? "<td></td>" : $"<th scope=\"col\">{HtmlEncode(name)}</th>");
        return $"<div class=\"wide\"><table{(stacks ? " class=\"stacked\"" : "")}>"
            + $"<thead><tr>{string.Concat(header)}</tr></thead>\n"
            + $"<tbody>{string.Concat(Rows.Select(row => Html(row, stacks)))}</tbody></table></div>";
    }

    private string Html(IReadOnlyList<string> row, bool stacks) =>
        row.Count == 1
            ? $"<tr class=\"group\"><th colspan=\"{Header.Count}\">{HtmlEncode(row[0])}</th></tr>\n"
            : $"<tr><th scope=\"row\">{HtmlEncode(row[0])}</th>"
                + $"{string.Concat(row.Skip(1).Select((cell, i) => Cell(cell, stacks ? Header[i + 1] : null)))}</tr>\n";

    private static string Cell(string text, string? heading) =>
        $"<td{(heading is null ? "" : $" data-head=\"{HtmlEncode(heading)}\"")}>{HtmlEncode(text)}</td>";
}
