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
            { HotWaterKw: > 0 and var kw } => $"hot water at {kw:0.0} kW",
            { HeatKw: > 0 and var kw, Cools: true } => $"cooling at {kw:0.0} kW",
            { HeatKw: > 0 and var kw, FlowC: var flowC } => $"heating at {kw:0.0} kW, flow {flowC:0} °C",
            { HeatKw: null } => "heat pump on its own control",
            _ => "heat pump at rest",
        };
        (string Name, double? Kw)[] beside =
        [
            (command.HeatPump.Cools ? "cold to the rooms" : "heat to the rooms", command.Circuit?.Kw),
            ("immersion heater", command.HeaterKw),
            ("direct heat", command.DirectKw),
            ("district heat", command.DistrictKw),
        ];
        pump += string.Concat(beside.Where(each => each.Kw > 0).Select(each => $"; {each.Name} {each.Kw:0.0} kW"));
        var power = command.Battery.Mode is BatteryMode.Auto or BatteryMode.Hold
            ? ""
            : $" {command.Battery.PowerKw:0.0} kW";
        return site.Battery is null ? pump : $"{pump}; battery {Spelling.Word(command.Battery.Mode)}{power}";
    }
}
