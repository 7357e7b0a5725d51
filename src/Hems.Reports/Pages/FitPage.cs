using Hems.Mpc.Learning;
using Hems.Reports.Tables;
using NodaTime;
using static System.Net.WebUtility;

namespace Hems.Reports.Pages;

/// <summary>A fit as one HTML page that needs no other file.</summary>
internal static class FitPage
{
    public static string Html(FitResult result, DateTimeZone? zone)
    {
        var log = result.Study.Log;
        DateTime Local(Instant time) => time.InZone(zone ?? DateTimeZone.Utc).ToDateTimeUnspecified();
        IEnumerable<(DateTime, double?)> Points(Func<LogStep, double> of) =>
            log.Steps.Select(
                (step, i) =>
                    (Local(log.Start + (log.Step * (i + 1))), double.IsFinite(of(step)) ? of(step) : (double?)null)
            );
        static string Table(IEnumerable<string[]> rows) => new FigureTable(rows.First(), [.. rows.Skip(1)]).Html();
        var measured = Points(step => step.HasInputs ? step.RoomC : double.NaN).Where(point => point.Item2 is not null);
        var holes = Holes.In([.. measured.Select(point => point.Item1)]).ToList();
        var lines = $"<h2>For the zone in the site file</h2><pre>{HtmlEncode(result.Yaml)}</pre>";
        Chart[] charts =
        [
            Chart
                .OverTime("Room, °C", days: true)
                .Line("measured", Points(step => step.RoomC))
                .Line(
                    "predicted 24 h before, on days kept out of the fit",
                    result.Study.DayAhead.Select(point => (Local(point.Time), (double?)point.RoomC))
                ),
            Chart.OverTime("Outdoors, °C", days: true).Line("measured", Points(step => step.OutdoorC)),
            Chart
                .OverTime("Heat, kW", days: true)
                .Line("into the zone", Points(step => step.HasInputs ? step.HeatKw : double.NaN)),
        ];
        return $"""
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <title>Hems: a fitted zone</title><style>{ReportPage.Style}</style></head><body>
            <h1>A fitted zone</h1>
            <p class="{(result.Verdict.IsUsable ? "lead" : "warning")}">{HtmlEncode(result.Verdict.Text)}</p>
            {(holes.Count > 0 ? $"<p>{Missing(holes)}</p>" : "")}
            {string.Concat(result.Warnings.Select(warning => $"<p>{HtmlEncode(warning)}</p>"))}
            {string.Concat(charts.Select(chart => chart.Html()))}
            <h2>Figures</h2>{Table(result.FigureRows())}
            <h2>Errors</h2>{Table(result.ErrorRows())}
            {(result.PumpText is { } pump ? $"<h2>Heat pump</h2><p>{HtmlEncode(pump)}</p>" : "")}
            {(result.Yaml == "" ? "" : lines)}
            </body></html>

            """;
    }

    private static string Missing(List<(DateTime From, DateTime To)> holes)
    {
        var (from, to) = holes.MaxBy(hole => hole.To - hole.From);
        var when = $"from {from:d MMM yyyy HH:mm} to {to:d MMM yyyy HH:mm}";
        return holes.Count == 1
            ? $"The log has a gap {when}, which the fit leaves out."
            : $"The log has {holes.Count} gaps, which the fit leaves out. The longest is {when}.";
    }
}
