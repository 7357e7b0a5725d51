using System.Text.Json;
using Hems.Files;
using Hems.Model.Sites;
using Hems.Runtime.Residents;
using Hems.Runtime.State;

namespace Hems.Runtime.Messages;

internal static class StateJson
{
    public static void WriteState(this Utf8JsonWriter writer, CycleRecord latest, ISiteView view, Site site)
    {
        writer.WriteStartObject();
        writer.WriteTime("time", latest.Readings.Time);
        writer.WriteWord("mode", latest.Cycle.Mode);
        writer.WriteWord("reason", latest.Cycle.Reason);
        writer.WriteTime("until", latest.Cycle.Until);
        writer.WriteStartArray("notices");
        foreach (var alarm in view.StandingAlarms)
        {
            writer.WriteStringValue($"{alarm.Part}: {alarm.Detail}");
        }

        writer.WriteEndArray();
        writer.WritePropertyName("readings");
        writer.WriteReadings(latest.Readings, site);
        writer.WritePropertyName("command");
        writer.WriteCommand(latest.Cycle.Command, site);
        writer.WriteFigure("month_peak_kw", view.Month?.PeakImportKw);
        var (now, plan) = (latest.Readings.Time, view.Plan?.Plan);
        writer.WriteFigure("import_price", plan?.IndexAt(now) is { } index ? plan.Steps[index].ImportPrice : null);
        writer.WriteTime("next_run", Explanation.NextRun(plan, now)?.Time);
        new Explanation(site, view.Wishes.Objective ?? site.Control.Objective, now)
            .Of(latest.Cycle, plan)
            .Write(writer, "explanation");
        writer.WriteEndObject();
    }

    public static void WriteAlarms(this Utf8JsonWriter writer, IEnumerable<Alarm> alarms, Site site)
    {
        writer.WriteStartArray();
        foreach (var alarm in alarms)
        {
            var (message, advice) = AlarmWords.Of(alarm, site);
            writer.WriteStartObject();
            writer.WriteWord("kind", alarm.Kind);
            writer.WriteString("part", alarm.Part);
            writer.WriteTime("since", alarm.Since);
            message.Write(writer, "message");
            advice.Write(writer, "advice");
            writer.WriteString("detail", alarm.Detail);
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
    }
}
