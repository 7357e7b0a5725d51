using System.Text.Json.Serialization;
using Hems.Model;
using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;

namespace Hems.Runtime.Messages;

/// <summary>A command, with only the equipment that the site has. Cold is negative heat, as in a plan's steps.</summary>
/// <param name="Battery">The first battery's.</param>
/// <param name="Assets">Those that the site file has named.</param>
internal record CommandMessage(
    HeatPumpMessage HeatPump,
    BatteryCommand Battery,
    double? ExportLimitKw,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] Fields? Circuit,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] Dictionary<string, bool?>? Valves,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] Dictionary<string, AssetCommand>? Assets
)
{
    [JsonExtensionData]
    public Dictionary<string, object?> Sources { get; set; } = [];

    public static CommandMessage Of(Command command, Site site)
    {
        var pump = command.HeatPump;
        var (sign, mayCool) = (pump.Cools ? -1 : 1, site.Control.Season != Season.Heating);
        var hasCircuit =
            site.Buffer is not null || (mayCool && (site.ColdStore is not null || !site.Cooling.UsesCompressor));
        var circuit = new Fields { ["heat_kw"] = sign * command.Circuit?.Kw, ["flow_c"] = command.Circuit?.FlowC };
        var named = site
            .Batteries.Where(each => each.Name != Model.Electricity.Battery.FirstKey)
            .Select(each => (each.Name, new AssetCommand(command.Of(each).Mode, command.Of(each).PowerKw)))
            .Concat(site.Loads.Select(load => (load.Name, new AssetCommand(null, command.AssetsKw[load.Key]))))
            .ToDictionary();
        return new(
            new(
                (int)pump.SgReady,
                mayCool ? pump.Cools : null,
                sign * pump.HeatKw,
                pump.HotWaterKw,
                pump.ElectricKw,
                pump.FlowC,
                pump.TankC,
                pump.LimitKw,
                site.HeatPump.Control == HeatPumpControl.Offset ? pump.OffsetK ?? 0 : null
            ),
            command.Battery,
            command.ExportLimitKw,
            hasCircuit
                ? circuit.Where(mayCool && site.Cooling.Kind == CoolingKind.Split, "room_c", command.Circuit?.RoomC)
                : null,
            site.Zones.Count > 1
                ? site.Zones.Index().ToDictionary(zone => zone.Item.Name, zone => command.Valves?[zone.Index])
                : null,
            named.Count > 0 ? named : null
        )
        {
            Sources = new Fields()
                .With(site.Sources.Select(source => (source.PowerName, command.AssetsKw[source.Key])))
                .Where(
                    site is { Collector: not null, Buffer: not null },
                    "collector_to_buffer",
                    command.CollectorToBuffer
                ),
        };
    }
}

/// <param name="Mode">Only a battery has one.</param>
/// <param name="PowerKw">Null leaves a load to itself.</param>
internal sealed record AssetCommand(
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] BatteryMode? Mode,
    double? PowerKw
);

internal sealed record HeatPumpMessage(
    int SgReady,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] bool? Cools,
    double? HeatKw,
    double? HotWaterKw,
    double? ElectricKw,
    double? FlowC,
    double? TankC,
    double? LimitKw,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? OffsetK
);
