using System.Text.Json;
using Hems.Controller.Service;

namespace Hems.Controller.Json;

internal static class StateJson
{
    public static void WriteState(this Utf8JsonWriter writer, Moment moment, Board board)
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
        writer.WriteReadings(moment.Readings);
        writer.WritePropertyName("command");
        writer.WriteCommand(moment.Cycle.Command);
        writer.WriteFigure("month_peak_kw", board.MonthPeakKw);
        writer.WriteEndObject();
    }
}
