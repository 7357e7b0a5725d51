using Hems.Model.Assets;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Storage.History;

/// <summary>What a cycle adds to the whole site's history. Room and setpoint are means over the zones.</summary>
internal sealed class SiteFigures(Site site)
{
    private readonly RoomsCost cost = new(site);

    public Func<Figure, double?> Of(Metered cycle, Instant from, double hours)
    {
        var readings = cycle.Readings;
        double? Kwh(double? kw) => kw is { } known ? Math.Max(0, known) * hours : null;
        var (import, export) = cycle.Prices(site, from);
        var forRooms = cost.Count(cycle, import, export, hours);

        // As in a plan, the heat pump's figure holds all electricity for heat and cold.
        var heatingKw = readings.HeatPumpKw + readings.BesideHeatPumpKw;
        var roomsKw = cycle.Cools && !site.Cooling.UsesCompressor ? cycle.ZoneHeatKw?.Sum() : cycle.Heat?.HeatKw;
        return figure =>
            figure switch
            {
                Figure.OutdoorC => readings.OutdoorC ?? cycle.Step?.OutdoorC,
                Figure.RoomC => readings.Zones.Values.Average(each => each.RoomC),
                Figure.SetpointC => site.HasHeating ? cycle.SetpointsC.Average() : null,
                Figure.TankC => readings.TankC,
                Figure.Soc => readings.Soc,
                Figure.ImportPrice => import,
                Figure.ExportPrice => export,
                Figure.Steered => cycle.Steered ? 1 : 0,
                Figure.HeatKwh => cycle.HeatOf(roomsKw) * hours,
                Figure.HotWaterKwh => cycle.Heat?.HotWaterKw * hours,
                Figure.HeatPumpKwh => Kwh(heatingKw),
                Figure.HouseholdKwh => Kwh(readings.HouseholdLoadKw(site)),
                Figure.PvKwh => Kwh(readings.PvKw),
                Figure.ChargeKwh => Kwh(readings.BatteryKw),
                Figure.DischargeKwh => Kwh(-readings.BatteryKw),
                Figure.ImportKwh => Kwh(readings.GridKw),
                Figure.ExportKwh => Kwh(-readings.GridKw),
                Figure.Bill => (
                    (readings.GridKw * (readings.GridKw > 0 ? import : export))
                    + (site.Tariff.HeatPump is null ? 0 : heatingKw * cycle.Step?.HeatPumpPrice)
                    + cost.DistrictPerHour(cycle)
                ) * hours,
                Figure.Cooling => cycle.Cools ? 1 : 0,
                Figure.ColdKwh => cycle.ColdOf(roomsKw) * hours,
                Figure.RoomsCost => forRooms,
                Figure.LoadsKwh => Kwh(readings.MeasuredKw(site.Loads)),
                _ => null,
            };
    }
}
