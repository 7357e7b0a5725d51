using Hems.Model;
using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Electricity;
using Hems.Model.Heating;
using Hems.Model.Loads;
using Hems.Model.Planning;
using Hems.Model.Sites;
using NodaTime;
using Spectre.Console;

namespace Hems.Reports.Tables;

internal static class PlanTable
{
    public static Table Of(Plan plan, Site site)
    {
        static double? StoreC(Step step) => step.BufferC ?? step.ColdStoreC;
        static string Power(double kw) => Math.Abs(kw) < 0.05 ? "·" : $"{kw:0.0}";
        static (string, bool, Func<Step, string>) Column(string name, Func<Step, string> cell) => (name, true, cell);
        static string State(Step step) => step.SgReady is { } state and not SgReady.Normal ? Spelling.Word(state) : "·";
        var orders = plan.Steps.Select(step => step.Order).OfType<UnitOrder>().ToList();
        var shifts = site.HeatPump.Control == HeatPumpControl.Offset;
        (string Name, bool Shown, Func<Step, string> Cell)[] all =
        [
            ("Local time\n", true, step => $"{step.Time.InZone(site.Location.TimeZone):ddd HH:mm}"),
            (
                $"Price\n{site.Currency}",
                !site.Grid.IsIsland,
                step => $"{(step.PriceEstimated ? "~" : "")}{step.ImportPrice.ToString(site.Money.PriceFormat, null)}"
            ),
            ("Wind\n", site.Wind is not null, step => step.Surplus ? "yes" : "·"),
            ("Out\n°C", true, step => $"{step.OutdoorC:0.0}"),
            ("Room\n°C", site.HasHeating, step => $"{step.Zones.Min(zone => zone.RoomC):0.0}"),
            ("to\n°C", site.Zones.Count > 1, step => $"{step.Zones.Max(zone => zone.RoomC):0.0}"),
            (
                site.Zones is [{ Radiators: not null }, ..] ? "Radiators\n°C" : "Slab\n°C",
                site.HasHeating,
                step => $"{step.Zones.Average(zone => zone.SlabC):0.0}"
            ),
            ("Dew\n°C", plan.Steps[0].DewPointC is not null, step => $"{step.DewPointC:0.0}"),
            ("Store\n°C", StoreC(plan.Steps[0]) is not null, step => $"{StoreC(step):0.0}"),
            ("Tank\n°C", site.HotWater is not null, step => $"{step.TankC:0.0}"),
            (
                "SG\nReady",
                orders.Exists(order => order.State != SgReady.Normal) || (orders.Count > 0 && !shifts),
                State
            ),
            (
                "Offset\nK",
                orders.Count > 0 && shifts,
                step => step.Order is { OffsetK: not 0 and var k } ? $"{k:+0.#;-0.#}" : "·"
            ),
            (
                "Set\n°C",
                orders.Count > 0 && shifts && site.HotWater is not null,
                step => step.Order?.TankC is { } c ? $"{c:0}" : "·"
            ),
            ("Heat\nkW", site.HasHeating, step => Power(step.HeatKw)),
            ("Water\nkW", site.HotWater is not null, step => Power(step.HotWaterKw)),
            ("Sun\nkW", site.Collector is not null, step => Power(step.CollectorToTankKw + step.CollectorToBufferKw)),
            .. site.Sources.Select(source => Column($"{source.Heading}\nkW", step => Power(step.KwOf(source)))),
            ("Pump\nkW", site.HasHeating, step => Power(step.HeatPumpKw)),
            ("PV\nkW", site.Pv.Count > 0, step => Power(step.PvKw)),
            .. site.Batteries.SelectMany(battery =>
                new[]
                {
                    Column(
                        $"{(battery.Name == Battery.FirstKey ? "Battery" : battery.Name)}\nkW",
                        step => Power(step.KwOf(battery))
                    ),
                    Column("Charge\n%", step => $"{step.Socs[battery.Key] * 100:0}"),
                }
            ),
            .. site.Loads.SelectMany(load =>
                new (string, bool, Func<Step, string>)[]
                {
                    Column($"{load.Name}\nkW", step => Power(step.KwOf(load))),
                    ("Charge\n%", plan.Steps[0].Socs[load.Key] is not null, step => $"{step.Socs[load.Key] * 100:0}"),
                }
            ),
            ("Grid\nkW", !site.Grid.IsIsland, step => Power(step.GridKw)),
            ("Unserved\nkW", site.Grid.IsIsland, step => Power(step.UnservedKw)),
        ];
        var columns = all.Where(column => column.Shown).ToList();
        var table = new Table().AddColumns([
            .. columns.Select(column => new TableColumn(new Text(column.Name)).RightAligned().Padding(0, 0, 1, 0)),
        ]);
        foreach (var step in plan.Steps)
        {
            table.AddRow(columns.Select(column => new Text(column.Cell(step))));
        }

        return table;
    }

    public static string Summary(Plan plan, Site site)
    {
        var bill = plan.Steps.Sum(step =>
            (step.GridKw * step.Hours * (step.GridKw > 0 ? step.ImportPrice : step.ExportPrice))
            + (site.BoughtPerHour(step.AssetsKw) * step.Hours)
        );
        return $"Now: {plan.Command.Describe(site)}.{Environment.NewLine}"
            + $"Expected bill for these {plan.Steps.Sum(step => step.Hours):0.#} h: {site.Money.Sum(bill)}."
            + (plan.Steps.Any(step => step.PriceEstimated) ? " Prices marked ~ are estimates." : "");
    }

    public static string Summary(ILoad load, LoadState? state, LoadOutlook? outlook, Site site)
    {
        string Local(Instant? time) => $"{time?.InZone(site.Location.TimeZone):ddd HH:mm}";
        var takes = $"{load.Name} is to take {outlook?.Need.Kwh:0.0} kWh";
        return outlook switch
        {
            null when load.ConnectedName is not null && state is null => $"{load.Name} is away; see --plugged.",
            null => $"{load.Name} is to take nothing; see --wish.",
            { IsLate: true } => $"{takes} by {Local(outlook.Need.By)}, but cannot before {Local(outlook.ReadyAt)}.",
            { Need.Haste: Haste.Surplus } => $"{load.Name} takes only spare PV.",
            { ReadyAt: null } => $"{takes} by {Local(outlook.Need.By)}, not all of it within this plan.",
            _ => $"{takes}, and is ready by {Local(outlook.ReadyAt)}.",
        };
    }
}
