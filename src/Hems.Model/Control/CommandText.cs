using Hems.Model.Assets;
using Hems.Model.Heating;
using Hems.Model.Sites;

namespace Hems.Model.Control;

/// <summary>A command in one line, for the log and the terminal.</summary>
internal static class CommandText
{
    public static string Describe(this Command command, Site site)
    {
        var pump = command.HeatPump switch
        {
            { SgReady: SgReady.Blocked } => "heat pump blocked",
            { HeatKw: not null, Cools: false } asked when !site.HeatPump.Control.OrdersHeat() => Order(asked, site),
            { HotWaterKw: > 0 and var kw } => $"hot water at {kw:0.0} kW",
            { HeatKw: > 0 and var kw, Cools: true } => $"cooling at {kw:0.0} kW",
            { HeatKw: > 0 and var kw, FlowC: var flowC } => $"heating at {kw:0.0} kW, flow {flowC:0} °C",
            { HeatKw: null } => "heat pump on its own control",
            _ => "heat pump at rest",
        };
        (string Name, double? Kw)[] beside =
        [
            (command.HeatPump.Cools ? "cold to the rooms" : "heat to the rooms", command.Circuit?.Kw),
            .. site.Sources.Select(source => (source.Noun, command.AssetsKw[source.Key])),
            .. site.Loads.Select(load => (load.Name, command.AssetsKw[load.Key])),
        ];
        string[] parts =
        [
            .. site.HasHeating ? [pump] : Array.Empty<string>(),
            .. beside.Where(each => each.Kw > 0).Select(each => $"{each.Name} {each.Kw:0.0} kW"),
            .. site.Batteries.Select(battery => Describe(battery.Name, command.Of(battery))),
        ];
        return parts.Length == 0 ? "nothing to steer" : string.Join("; ", parts);
    }

    /// <summary>The unit decides for itself when it runs.</summary>
    private static string Order(HeatPumpCommand pump, Site site) =>
        site.HeatPump.Control != HeatPumpControl.Offset
            ? $"heat pump {(pump.SgReady == SgReady.Normal ? "on its own curve" : Spelling.Word(pump.SgReady))}"
            : "heat pump on its own curve"
                + (pump.OffsetK is { } offsetK ? $" {offsetK:+0.#;-0.#} K" : "")
                + (pump.TankC is { } tankC ? $", hot water set to {tankC:0} °C" : "");

    private static string Describe(string name, BatteryCommand command) =>
        $"{name} {Spelling.Word(command.Mode)}"
        + (command.Mode is BatteryMode.Auto or BatteryMode.Hold ? "" : $" {command.PowerKw:0.0} kW");
}
