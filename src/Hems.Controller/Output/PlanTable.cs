using Hems.Controller.Commands;
using Hems.Controller.Json;
using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Spectre.Console;

namespace Hems.Controller.Output;

internal static class PlanTable
{
    public static void Write(Terminal terminal, Plan plan, Site site)
    {
        if (plan.Status != PlanStatus.Optimal)
        {
            terminal.Error.WriteLine($"There is no plan: {plan.Failure}.");
            return;
        }

        static string Power(double kw) => Math.Abs(kw) < 0.05 ? "·" : $"{kw:0.0}";
        (string Name, bool Shown, Func<Step, string> Cell)[] all =
        [
            ("Local time\n", true, step => $"{step.Time.InZone(site.Location.TimeZone):ddd HH:mm}"),
            ($"Price\n{site.Currency}", true, step => $"{(step.PriceEstimated ? "~" : "")}{step.ImportPrice:0.000}"),
            ("Wind\n", site.Wind is not null, step => step.Surplus ? "yes" : "·"),
            ("Out\n°C", true, step => $"{step.OutdoorC:0.0}"),
            ("Room\n°C", true, step => $"{step.Zones[0].RoomC:0.0}"),
            ("Slab\n°C", true, step => $"{step.Zones[0].SlabC:0.0}"),
            ("Tank\n°C", site.HotWater is not null, step => $"{step.TankC:0.0}"),
            ("Heat\nkW", true, step => Power(step.HeatKw)),
            ("Water\nkW", site.HotWater is not null, step => Power(step.HotWaterKw)),
            ("Pump\nkW", true, step => Power(step.HeatPumpKw)),
            ("PV\nkW", site.Pv.Count > 0, step => Power(step.PvKw)),
            ("Battery\nkW", site.Battery is not null, step => Power(step.BatteryKw)),
            ("Charge\n%", site.Battery is not null, step => $"{step.Soc * 100:0}"),
            ("Grid\nkW", true, step => Power(step.GridKw)),
        ];
        var columns = all.Where(column => column.Shown).ToList();
        var table = new Table().AddColumns([
            .. columns.Select(column => new TableColumn(new Text(column.Name)).RightAligned().Padding(0, 0, 1, 0)),
        ]);
        foreach (var step in plan.Steps)
        {
            table.AddRow(columns.Select(column => new Text(column.Cell(step))));
        }

        terminal.Write(table);
        var bill = plan.Steps.Sum(step =>
            step.GridKw * step.Hours * (step.GridKw > 0 ? step.ImportPrice : step.ExportPrice)
        );
        terminal.Out.WriteLine($"Now: {Describe(plan.Command, site)}.");
        terminal.Out.WriteLine(
            $"Expected bill for these {plan.Steps.Sum(step => step.Hours):0.#} h: {bill:0.00} {site.Currency}."
                + (plan.Steps.Any(step => step.PriceEstimated) ? " Prices marked ~ are estimates." : "")
        );
    }

    public static string Describe(Command command, Site site)
    {
        var pump = command.HeatPump switch
        {
            { SgReady: SgReady.Blocked } => "heat pump blocked",
            { HotWaterKw: > 0 and var kw } => $"hot water at {kw:0.0} kW",
            { HeatKw: > 0 and var kw, FlowC: var flowC } => $"heating at {kw:0.0} kW, flow {flowC:0} °C",
            { HeatKw: null } => "heat pump on its own control",
            _ => "heat pump at rest",
        };
        var power = command.Battery.Mode is BatteryMode.Auto or BatteryMode.Hold
            ? ""
            : $" {command.Battery.PowerKw:0.0} kW";
        return site.Battery is null ? pump : $"{pump}; battery {JsonText.Word(command.Battery.Mode)}{power}";
    }
}
