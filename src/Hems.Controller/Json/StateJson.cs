using System.Text.Json;
using Hems.Controller.Residents;
using Hems.Controller.Service;
using Hems.Model.Sites;

namespace Hems.Controller.Json;

internal static class StateJson
{
    public static void WriteState(this Utf8JsonWriter writer, Moment moment, Board board, Site site)
    {
        writer.WriteStartObject();
        writer.WriteTime("time", moment.Readings.Time);
        writer.WriteWord("mode", moment.Cycle.Mode);
        writer.WriteWord("reason", moment.Cycle.Reason);
        writer.WriteTime("until", moment.Cycle.Until);
        writer.WriteStartArray("notices");
        foreach (var alarm in board.Alarms.All)
        {
            writer.WriteStringValue($"{alarm.Part}: {alarm.Detail}");
        }

        writer.WriteEndArray();
        writer.WritePropertyName("readings");
        writer.WriteReadings(moment.Readings, site);
        writer.WritePropertyName("command");
        writer.WriteCommand(moment.Cycle.Command, site);
        writer.WriteFigure("month_peak_kw", board.Month?.PeakImportKw);
        var (now, plan) = (moment.Readings.Time, board.Plan?.Plan);
        writer.WriteFigure("import_price", plan?.IndexAt(now) is { } index ? plan.Steps[index].ImportPrice : null);
        writer.WriteTime("next_run", Explanation.NextRun(plan, now)?.Time);
        new Explanation(site, board.Wishes.Objective ?? site.Control.Objective, now)
            .Of(moment.Cycle, plan)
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
