using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Sites;
using Hems.Runtime.Messages;
using Hems.Runtime.State;
using Hems.Storage.History;
using Prometheus;

namespace Hems.Web;

/// <summary>The site for Prometheus. What is unknown is left out.</summary>
internal sealed class Metrics(ISiteView view, Site site)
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

        if (view.Latest is var (readings, cycle))
        {
            foreach (var (name, value) in ReadingFields.Of(readings, site))
            {
                var parts = name.Split('.');
                var (metric, label) = parts switch
                {
                    [_, "power_kw" or "soc" or "connected"] => ($"asset_{parts[1]}", "asset"),
                    [_, "heat_kw"] => ("zone_heat_kw", "zone"),
                    [_, "load_kw"] => ("load_kw", "load"),
                    _ => (parts[^1], "zone"),
                };
                var figure = value is bool flag ? Convert.ToDouble(flag) : Spelling.Figure((double?)value);
                Gauge(metric, $"The reading {parts[^1]}.", figure, parts.Length > 1 ? [(label, parts[0])] : []);
            }

            Array.ForEach(
                Enum.GetValues<ControlMode>(),
                mode =>
                    Gauge("mode", "1 for the present mode.", mode == cycle.Mode ? 1 : 0, ("mode", Spelling.Word(mode)))
            );
            foreach (var (zone, isOpen) in site.Zones.Zip(cycle.Command.Valves ?? []))
            {
                Gauge("valve_open", "1 if the zone's valve is told to be open.", isOpen ? 1 : 0, ("zone", zone.Name));
            }

            Gauge("sg_ready", "The commanded SG Ready state.", (int)cycle.Command.HeatPump.SgReady);
            Gauge("cycle_timestamp_seconds", "When the fast loop last ran.", readings.Time.ToUnixTimeSeconds());
        }

        foreach (var load in site.Loads)
        {
            var (outlook, label) = (view.Latest?.Loads.Of(site, load), ("asset", load.Name));
            Gauge(
                "asset_need_kwh",
                "What a car or an appliance is still to take.",
                Spelling.Figure(outlook?.Need.Kwh),
                label
            );
            Gauge(
                "asset_ready_timestamp_seconds",
                "When it will have it.",
                outlook?.ReadyAt?.ToUnixTimeSeconds(),
                label
            );
        }

        foreach (var (name, kwh) in view.LoadTotals.Where(load => load.Kwh is not null))
        {
            factory
                .CreateCounter("hems_asset_kwh_total", "Since the history began.", "asset")
                .WithLabels(name)
                .IncTo(kwh!.Value);
        }

        var alarms = view.StandingAlarms;
        var kinds = Array.FindAll(
            Enum.GetValues<AlarmKind>(),
            kind => site.Loads.Count > 0 || kind is not (AlarmKind.Deadline or AlarmKind.Charger)
        );
        Array.ForEach(
            kinds,
            kind =>
                Gauge(
                    "alarms",
                    "Standing alarms.",
                    alarms.Count(alarm => alarm.Kind == kind),
                    ("kind", Spelling.Word(kind))
                )
        );
        Gauge(
            "plan_timestamp_seconds",
            "When the plan in force starts.",
            view.Plan?.Plan.Steps[0].Time.ToUnixTimeSeconds()
        );
        Gauge("solve_seconds", "The time of its last programme.", view.Plan?.Plan.SolveMs / 1000);
        Gauge("month_peak_kw", "This month's highest quarter-hour import.", view.Month?.PeakImportKw);
        Gauge("resident_memory_bytes", "The process's resident memory.", Environment.WorkingSet);
        for (var figure = Figure.HeatPumpKwh; figure <= Figure.ExportKwh; figure++)
        {
            if (view.Totals?[figure] is { } kwh)
            {
                factory.CreateCounter($"hems_{HistoryRow.NameOf(figure)}_total", "Since the history began.").IncTo(kwh);
            }
        }
    }
}
