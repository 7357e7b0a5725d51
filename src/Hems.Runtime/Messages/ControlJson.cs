using System.Text.Json;
using Hems.Files;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;

namespace Hems.Runtime.Messages;

internal static class ControlJson
{
    public static void WriteCommand(this Utf8JsonWriter writer, Command command, Site site)
    {
        writer.WriteStartObject();
        writer.WriteCommandParts(command, site);
        writer.WriteEndObject();
    }

    /// <summary>Into an object that is open.</summary>
    public static void WriteCommandParts(this Utf8JsonWriter writer, Command command, Site site)
    {
        writer.WriteStartObject("heat_pump");
        writer.WriteNumber("sg_ready", (int)command.HeatPump.SgReady);
        if (site.Control.Season != Season.Heating)
        {
            writer.WriteBoolean("cools", command.HeatPump.Cools);
        }

        writer.WriteFigure("heat_kw", Sign(command) * command.HeatPump.HeatKw);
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
        writer.WriteCircuit(command, site);
        writer.WriteEquipment(command, site);
    }

    public static void WriteReadings(this Utf8JsonWriter writer, Readings readings, Site site)
    {
        var cools = site.Control.Season != Season.Heating;
        writer.WriteStartObject();
        writer.WriteFigure("outdoor_c", readings.OutdoorC);
        foreach (var (name, zone) in readings.Zones.OrderBy(pair => pair.Key, StringComparer.Ordinal))
        {
            writer.WriteFigure($"{name}.room_c", zone.RoomC);
            writer.WriteFigure($"{name}.slab_c", zone.SlabC);
            writer.WriteWhere(cools, $"{name}.humidity_pct", zone.HumidityPct);
            writer.WriteWhere(site.Zones.Count > 1, $"{name}.heat_kw", zone.HeatKw);
        }

        writer.WriteFigure("tank_c", readings.TankC);
        writer.WriteFigure("flow_c", readings.FlowC);
        writer.WriteFigure("return_c", readings.ReturnC);
        writer.WriteFigure("heat_kw", readings.HeatKw);
        writer.WriteFigure("hot_water_kw", readings.HotWaterKw);
        writer.WriteFigure("thermal_kw", readings.ThermalKw);
        writer.WriteFigure("heat_pump_kw", readings.HeatPumpKw);
        writer.WriteFlag("compressor_running", readings.CompressorRunning);
        writer.WriteWhere(site.Buffer is not null, "buffer_c", readings.BufferC);
        writer.WriteWhere(site.ColdStore is not null, "cold_store_c", readings.ColdStoreC);
        writer.WriteWhere(cools, "dew_point_c", readings.DewPointC);
        writer.WriteWhere(cools && !site.Cooling.UsesCompressor, "cooler_kw", readings.CoolerKw);
        writer.WriteWhere(site.ImmersionHeater is not null, "heater_kw", readings.HeaterKw);
        writer.WriteWhere(site.DirectHeat is not null, "direct_kw", readings.DirectKw);
        writer.WriteWhere(site.DistrictHeat is not null, "district_kw", readings.DistrictKw);
        writer.WriteWhere(site.Collector is not null, "collector_kw", readings.CollectorKw);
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

    /// <summary>Cold is negative heat, as in a plan's steps.</summary>
    private static int Sign(Command command) => command.HeatPump.Cools ? -1 : 1;

    private static void WriteWhere(this Utf8JsonWriter writer, bool siteHasIt, string name, double? value)
    {
        if (siteHasIt)
        {
            writer.WriteFigure(name, value);
        }
    }

    private static void WriteCircuit(this Utf8JsonWriter writer, Command command, Site site)
    {
        var cools = site.Control.Season != Season.Heating;
        if (site.Buffer is not null || (cools && (site.ColdStore is not null || !site.Cooling.UsesCompressor)))
        {
            writer.WriteStartObject("circuit");
            writer.WriteFigure("heat_kw", Sign(command) * command.Circuit?.Kw);
            writer.WriteFigure("flow_c", command.Circuit?.FlowC);
            writer.WriteWhere(cools && site.Cooling.Kind == CoolingKind.Split, "room_c", command.Circuit?.RoomC);
            writer.WriteEndObject();
        }
    }

    private static void WriteEquipment(this Utf8JsonWriter writer, Command command, Site site)
    {
        writer.WriteWhere(site.ImmersionHeater is not null, "heater_kw", command.HeaterKw);
        writer.WriteWhere(site.DirectHeat is not null, "direct_kw", command.DirectKw);
        writer.WriteWhere(site.DistrictHeat is not null, "district_kw", command.DistrictKw);
        if (site is { Collector: not null, Buffer: not null })
        {
            writer.WriteFlag("collector_to_buffer", command.CollectorToBuffer);
        }

        if (site.Zones.Count > 1)
        {
            writer.WriteStartObject("valves");
            foreach (var (i, zone) in site.Zones.Index())
            {
                writer.WriteFlag(zone.Name, command.Valves?[i]);
            }

            writer.WriteEndObject();
        }
    }
}
