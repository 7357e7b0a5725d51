using System.Text.Json;
using Hems.Model.Control;

namespace Hems.Controller.Json;

internal static class ControlJson
{
    public static void WriteCommand(this Utf8JsonWriter writer, Command command)
    {
        writer.WriteStartObject();
        writer.WriteStartObject("heat_pump");
        writer.WriteNumber("sg_ready", (int)command.HeatPump.SgReady);
        writer.WriteFigure("heat_kw", command.HeatPump.HeatKw);
        writer.WriteFigure("hot_water_kw", command.HeatPump.HotWaterKw);
        writer.WriteFigure("electric_kw", command.HeatPump.ElectricKw);
        writer.WriteFigure("flow_c", command.HeatPump.FlowC);
        writer.WriteFigure("tank_c", command.HeatPump.TankC);
        writer.WriteFigure("limit_kw", command.HeatPump.LimitKw);
        writer.WriteEndObject();
        writer.WriteStartObject("battery");
        writer.WriteWord("mode", command.Battery.Mode);
        writer.WriteFigure("power_kw", command.Battery.PowerKw);
        writer.WriteEndObject();
        writer.WriteFigure("export_limit_kw", command.ExportLimitKw);
        writer.WriteEndObject();
    }

    public static void WriteReadings(this Utf8JsonWriter writer, Readings readings)
    {
        writer.WriteStartObject();
        writer.WriteFigure("outdoor_c", readings.OutdoorC);
        foreach (var (name, zone) in readings.Zones.OrderBy(pair => pair.Key, StringComparer.Ordinal))
        {
            writer.WriteFigure($"{name}.room_c", zone.RoomC);
            writer.WriteFigure($"{name}.slab_c", zone.SlabC);
        }

        writer.WriteFigure("tank_c", readings.TankC);
        writer.WriteFigure("flow_c", readings.FlowC);
        writer.WriteFigure("return_c", readings.ReturnC);
        writer.WriteFigure("heat_kw", readings.HeatKw);
        writer.WriteFigure("hot_water_kw", readings.HotWaterKw);
        writer.WriteFigure("thermal_kw", readings.ThermalKw);
        writer.WriteFigure("heat_pump_kw", readings.HeatPumpKw);
        if (readings.CompressorRunning is { } running)
        {
            writer.WriteBoolean("compressor_running", running);
        }
        else
        {
            writer.WriteNull("compressor_running");
        }

        writer.WriteFigure("household_kw", readings.HouseholdKw);
        writer.WriteFigure("pv_kw", readings.PvKw);
        writer.WriteFigure("battery_kw", readings.BatteryKw);
        writer.WriteFigure("soc", readings.Soc);
        writer.WriteFigure("grid_kw", readings.GridKw);
        foreach (var (name, kw) in readings.OtherLoadsKw.OrderBy(pair => pair.Key, StringComparer.Ordinal))
        {
            writer.WriteFigure($"{name}.load_kw", kw);
        }

        writer.WriteEndObject();
    }
}
