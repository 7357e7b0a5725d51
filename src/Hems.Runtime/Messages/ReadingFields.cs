using Hems.Model;
using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Loads;
using Hems.Model.Sites;
using Hems.Storage.History;

namespace Hems.Runtime.Messages;

/// <summary>The readings that a site can have, by their names.</summary>
internal static class ReadingFields
{
    public static Fields Of(Readings readings, Site site)
    {
        var cools = site.Control.Season != Season.Heating;
        var fields = new Fields { ["outdoor_c"] = readings.OutdoorC };
        foreach (var (name, zone) in readings.Zones.OrderBy(pair => pair.Key, StringComparer.Ordinal))
        {
            fields
                .With([($"{name}.room_c", zone.RoomC), ($"{name}.slab_c", zone.SlabC)])
                .Where(cools, $"{name}.humidity_pct", zone.HumidityPct)
                .Where(site.Zones.Count > 1, $"{name}.heat_kw", zone.HeatKw);
        }

        fields
            .With([("tank_c", readings.TankC), ("flow_c", readings.FlowC), ("return_c", readings.ReturnC)])
            .With([("heat_kw", readings.HeatKw), ("hot_water_kw", readings.HotWaterKw)])
            .With([("thermal_kw", readings.ThermalKw), ("heat_pump_kw", readings.HeatPumpKw)])
            .Where(true, "compressor_running", readings.CompressorRunning)
            .Where(site.Buffer is not null, "buffer_c", readings.BufferC)
            .Where(site.ColdStore is not null, "cold_store_c", readings.ColdStoreC)
            .Where(cools, "dew_point_c", readings.DewPointC)
            .Where(cools && !site.Cooling.UsesCompressor, "cooler_kw", readings.CoolerKw)
            .Where(site.Collector is not null, "collector_kw", readings.CollectorKw)
            .With([("household_kw", readings.HouseholdKw), ("pv_kw", readings.PvKw), ("grid_kw", readings.GridKw)])
            .With([("battery_kw", readings.BatteryKw), ("soc", readings.Soc)])
            .Where(site.Loads.Count > 0, "loads_kw", readings.MeasuredKw(site.Loads));
        foreach (var asset in site.NamedAssets)
        {
            fields[asset.PowerName] = readings.KwOf(asset);
            fields.Where(asset.SocName is not null, asset.SocName ?? "", readings.Socs[asset.Key]);
            if (asset is ILoad { ConnectedName: { } connected })
            {
                fields[connected] = readings.Connected[asset.Key];
            }
        }

        var loads = readings.OtherLoadsKw.OrderBy(pair => pair.Key, StringComparer.Ordinal);
        return fields.With(loads.Select(load => ($"{load.Key}.load_kw", (double?)load.Value)));
    }
}
