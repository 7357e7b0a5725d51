using System.Globalization;
using Hems.Simulation.Results;
using Spectre.Console;
using static System.Net.WebUtility;

namespace Hems.Reports.Tables;

/// <summary>Figures as text, for a terminal or a page. The first cell of a row names it.</summary>
internal sealed record FigureTable(IReadOnlyList<string> Header, IReadOnlyList<IReadOnlyList<string>> Rows)
{
    public static FigureTable Indicators(IReadOnlyList<Outcome> outcomes) =>
        Of(
            IndicatorRow.Shown(IndicatorRow.Of(outcomes[0].Scenario.Truth), outcomes[0].Scenario.Truth),
            [.. outcomes.Select(outcome => (outcome.Name, outcome.Indicators))]
        );

    /// <summary>One table for each twelve months.</summary>
    public static IEnumerable<FigureTable> Months(Outcome outcome) =>
        outcome
            .Indicators.Months()
            .Chunk(12)
            .Select(months => months.Select(month => (MonthName(month), month)))
            .Select(columns =>
                Of(
                    IndicatorRow.Shown(IndicatorRow.OfAnyPeriod(outcome.Scenario.Truth), outcome.Scenario.Truth),
                    [.. columns]
                )
            );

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

    public static FigureTable Of(IEnumerable<IndicatorRow> rows, IReadOnlyList<(string Name, Indicators Of)> columns) =>
        new(
            ["", .. columns.Select(column => column.Name)],
            [.. rows.Select(row => (string[])[row.Label, .. columns.Select(column => row.Text(column.Of))])]
        );

    public static string MonthName(Indicators month) => month.Date.ToString("MMM yy", CultureInfo.InvariantCulture);

    public Table ForTerminal()
    {
        var table = new Table().AddColumns([.. Header.Select(name => new TableColumn(new Text(name)).RightAligned())]);
        table.Columns[0].LeftAligned();
        foreach (var row in Rows)
        {
            table.AddRow(row.Select(cell => new Text(cell)));
        }

        return table;
    }

    public string Html()
    {
        var header = Header.Select(name => name == "" ? "<td></td>" : $"<th scope=\"col\">{HtmlEncode(name)}</th>");
        var rows = Rows.Select(row =>
            $"<tr><th scope=\"row\">{HtmlEncode(row[0])}</th>"
            + $"{string.Concat(row.Skip(1).Select(cell => $"<td>{HtmlEncode(cell)}</td>"))}</tr>\n"
        );
        return $"<div class=\"wide\"><table><tr>{string.Concat(header)}</tr>\n{string.Concat(rows)}</table></div>";
    }
}
