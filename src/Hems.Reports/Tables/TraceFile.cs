using System.Globalization;
using Hems.Model;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Simulation.Results;

namespace Hems.Reports.Tables;

internal static class TraceFile
{
    public static void Write(TextWriter writer, Site site, IEnumerable<TraceStep> trace)
    {
        static string? Cell(double? value) =>
            Spelling.Figure(value)?.ToString("0.######", CultureInfo.InvariantCulture);
        static string Flag(bool value) => value ? "true" : "false";
        var columns = StepColumn.Of(site);
        writer.WriteLine(
            $"time,{string.Join(',', columns.Select(column => column.Name))},price_estimated,surplus,sg_ready,import_kw,export_kw"
        );
        foreach (var (step, sgReady, importKw, exportKw) in trace)
        {
            writer.WriteLine(
                $"{Spelling.Time(step.Time)},{string.Join(',', columns.Select(column => Cell(column.Value(step))))},"
                    + $"{Flag(step.PriceEstimated)},{Flag(step.Surplus)},{(int)sgReady},{Cell(importKw)},{Cell(exportKw)}"
            );
        }
    }
}
