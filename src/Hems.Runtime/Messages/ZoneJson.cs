using System.Text.Json;
using Hems.Files;
using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Runtime.Residents;
using Hems.Runtime.State;
using NodaTime;

namespace Hems.Runtime.Messages;

/// <summary>State and plan of one zone. Its residents read these, so they hold nothing of a neighbour's.</summary>
internal static class ZoneJson
{
    /// <summary>Rounded, so that it changes seldom.</summary>
    public static void WriteZoneState(this Utf8JsonWriter writer, CycleRecord latest, Wishes wishes, Site site, int index)
    {
        static double? Tenths(double? value) => value is { } known ? Math.Round(known, 1) : null;
        var (zone, now, command) = (site.Zones[index], latest.Readings.Time, latest.Cycle.Command);
        var readings = latest.Readings.Zones.GetValueOrDefault(zone.Name);
        writer.WriteStartObject();
        writer.WriteTime("time", now.Floor(Duration.FromMinutes(1)));
        writer.WriteWord("mode", latest.Cycle.Mode);
        writer.WriteFigure("outdoor_c", Tenths(latest.Readings.OutdoorC));
        writer.WriteFigure("room_c", Tenths(readings.RoomC));
        writer.WriteFigure("slab_c", Tenths(readings.SlabC));
        writer.WriteFigure("humidity_pct", Tenths(readings.HumidityPct));
        writer.WriteFigure("setpoint_c", wishes.ComfortAt(zone, now, site.Location.TimeZone).SetpointC);
        writer.WriteBoolean("cools", command.HeatPump.Cools);
        writer.WriteFlag("valve", command.Valves?[index]);
        writer.WriteWord("action", latest.Action(index));
        writer.WriteFigure("heat_kw", Tenths(latest.ZoneHeatKw?[index]));
        latest.Explain(index).Write(writer, "explanation");
        writer.WriteEndObject();
    }

    public static void WriteZonePlan(this Utf8JsonWriter writer, Plan plan, int index)
    {
        writer.WriteStartObject();
        writer.WriteStartArray("steps");
        foreach (var step in plan.Steps)
        {
            var zone = step.Zones[index];
            writer.WriteStartObject();
            writer.WriteTime("time", step.Time);
            writer.WriteNumber("minutes", step.Minutes);
            writer.WriteFigure("outdoor_c", step.OutdoorC);
            writer.WriteFigure("room_c", zone.RoomC);
            writer.WriteFigure("low_c", zone.LowC);
            writer.WriteFigure("high_c", zone.HighC);
            writer.WriteFigure("heat_kw", zone.HeatKw);
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
        writer.WriteEndObject();
    }
}
