using System.Text.Json;
using Hems.Controller.History;
using Hems.Controller.Json;
using Hems.Controller.Service;
using Hems.Model.Control;
using Hems.Model.Sites;
using Prometheus;

namespace Hems.Controller.Web;

/// <summary>The board for Prometheus. What is unknown is left out.</summary>
internal sealed class Metrics(Board board, Site site)
{
    public async Task<Reply> ReplyAsync()
    {
        var registry = Prometheus.Metrics.NewCustomRegistry();
        registry.SetStaticLabels(new Dictionary<string, string> { ["site"] = site.Id });
        Fill(Prometheus.Metrics.WithCustomRegistry(registry));
        using var text = new MemoryStream();
        await registry.CollectAndExportAsTextAsync(text);
        return new Reply(200, "text/plain; version=0.0.4; charset=utf-8", text.ToArray());
    }

    private void Fill(MetricFactory factory)
    {
        void Gauge(string name, string help, double? value, params (string Name, string Value)[] labels)
        {
            if (value is { } known)
            {
                factory
                    .CreateGauge($"hems_{name}", help, [.. labels.Select(label => label.Name)])
                    .WithLabels([.. labels.Select(label => label.Value)])
                    .Set(known);
            }
        }

        if (board.Latest is var (readings, cycle))
        {
            foreach (
                var reading in JsonElement
                    .Parse(JsonText.Bytes(writer => writer.WriteReadings(readings, site)))
                    .EnumerateObject()
            )
            {
                var parts = reading.Name.Split('.');
                double? value = reading.Value.ValueKind switch
                {
                    JsonValueKind.Number => reading.Value.GetDouble(),
                    JsonValueKind.True => 1,
                    JsonValueKind.False => 0,
                    _ => null,
                };
                Gauge(
                    parts is [_, "heat_kw"] ? "zone_heat_kw" : parts[^1],
                    $"The reading {parts[^1]}.",
                    value,
                    parts.Length > 1 ? [(parts[1] == "load_kw" ? "load" : "zone", parts[0])] : []
                );
            }

            Array.ForEach(Enum.GetValues<ControlMode>(), mode =>
                Gauge("mode", "1 for the present mode.", mode == cycle.Mode ? 1 : 0, ("mode", JsonText.Word(mode)))
            );
            foreach (var (zone, isOpen) in site.Zones.Zip(cycle.Command.Valves ?? []))
            {
                Gauge("valve_open", "1 if the zone's valve is told to be open.", isOpen ? 1 : 0, ("zone", zone.Name));
            }

            Gauge("sg_ready", "The commanded SG Ready state.", (int)cycle.Command.HeatPump.SgReady);
            Gauge("cycle_timestamp_seconds", "When the fast loop last ran.", readings.Time.ToUnixTimeSeconds());
        }

        var alarms = board.Alarms.All;
        Array.ForEach(Enum.GetValues<AlarmKind>(), kind =>
            Gauge(
                "alarms",
                "Standing alarms.",
                alarms.Count(alarm => alarm.Kind == kind),
                ("kind", JsonText.Word(kind))
            )
        );
        Gauge(
            "plan_timestamp_seconds",
            "When the plan in force starts.",
            board.Plan?.Plan.Steps[0].Time.ToUnixTimeSeconds()
        );
        Gauge("solve_seconds", "The time of its last programme.", board.Plan?.Plan.SolveMs / 1000);
        Gauge("month_peak_kw", "This month's highest quarter-hour import.", board.Month?.PeakImportKw);
        Gauge("resident_memory_bytes", "The process's resident memory.", Environment.WorkingSet);
        for (var figure = Figure.HeatPumpKwh; figure <= Figure.ExportKwh; figure++)
        {
            if (board.Totals?[figure] is { } kwh)
            {
                factory.CreateCounter($"hems_{HistoryRow.NameOf(figure)}_total", "Since the history began.").IncTo(kwh);
            }
        }
    }
}
