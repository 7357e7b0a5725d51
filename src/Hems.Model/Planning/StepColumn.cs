using Hems.Model.Assets;
using Hems.Model.Loads;
using Hems.Model.Sites;

namespace Hems.Model.Planning;

/// <summary>A figure of a step, under the name that plans and traces both give it.</summary>
internal sealed record StepColumn(string Name, Func<Step, double?> Value)
{
    private static readonly StepColumn[] Common =
    [
        new("minutes", step => step.Minutes),
        new("outdoor_c", step => step.OutdoorC),
        new("room_c", step => First(step)?.RoomC),
        new("slab_c", step => First(step)?.SlabC),
        new("tank_c", step => step.TankC),
        new("soc", step => step.Soc),
        new("heat_kw", step => step.HeatKw),
        new("hot_water_kw", step => step.HotWaterKw),
        new("heat_pump_kw", step => step.HeatPumpKw),
        new("household_kw", step => step.HouseholdKw),
        new("pv_kw", step => step.PvKw),
        new("battery_kw", step => step.BatteryKw),
        new("grid_kw", step => step.GridKw),
        new("import_price", step => step.ImportPrice),
        new("export_price", step => step.ExportPrice),
        new("solar_gain_kw", step => step.Zones.Sum(zone => zone.SolarGainKw)),
        new("hot_water_draw_kw", step => step.HotWaterDrawKw),
        new("curtailed_kw", step => step.CurtailedKw),
        new("low_c", step => First(step)?.LowC),
        new("high_c", step => First(step)?.HighC),
    ];

    private static readonly StepColumn[] OwnMeter = [new("heat_pump_price", step => step.HeatPumpPrice)];

    public static IReadOnlyList<StepColumn> Of(Site site) =>
        [
            .. Common,
            .. site.Tariff.HeatPump is null ? [] : OwnMeter,
            .. OfEquipment(site),
            .. site.Zones.Count == 1 ? [] : site.Zones.SelectMany((zone, i) => OfZone(zone.Name, i)),
        ];

    private static IEnumerable<StepColumn> OfEquipment(Site site)
    {
        (bool Shown, StepColumn Column)[] columns =
        [
            (site.Buffer is not null, new("buffer_c", step => step.BufferC)),
            (site.ColdStore is not null, new("cold_store_c", step => step.ColdStoreC)),
            ((site.Buffer ?? (object?)site.ColdStore) is not null, new("rooms_kw", RoomsKw)),
            (site.Loads.Count > 0, new("loads_kw", step => step.LoadsKw)),
            .. site.NamedAssets.SelectMany(OfAsset).Select(column => (true, column)),
            (
                site.Collector is not null,
                new("collector_kw", step => step.CollectorToTankKw + step.CollectorToBufferKw)
            ),
            (site.Control.Season != Season.Heating, new("dew_point_c", step => step.DewPointC)),
            (site.Grid.IsIsland, new("unserved_kw", step => step.UnservedKw)),
        ];
        return columns.Where(each => each.Shown).Select(each => each.Column);
    }

    private static IEnumerable<StepColumn> OfAsset(IAsset asset)
    {
        yield return new(asset.PowerName, step => step.KwOf(asset));
        if (asset.SocName is { } soc)
        {
            yield return new(soc, step => step.Socs[asset.Key]);
        }

        if (asset is ILoad { ConnectedName: { } connected })
        {
            yield return new(connected, step => step.Connected[asset.Key] == true ? 1 : 0);
        }
    }

    private static ZoneStep? First(Step step) => step.Zones is [var first, ..] ? first : null;

    private static double? RoomsKw(Step step) => step.Zones.Sum(zone => zone.HeatKw);

    private static StepColumn[] OfZone(string name, int index) =>
        [
            new($"{name}.room_c", step => step.Zones[index].RoomC),
            new($"{name}.slab_c", step => step.Zones[index].SlabC),
            new($"{name}.heat_kw", step => step.Zones[index].HeatKw),
        ];
}
