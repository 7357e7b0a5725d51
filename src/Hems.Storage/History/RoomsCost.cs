using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;

namespace Hems.Storage.History;

/// <summary>
/// What the rooms' heat and cold cost. Each use of electricity pays for the mix of its moment: the grid's price, the
/// feed-in that PV forgoes, and what the battery's charge has cost.
/// </summary>
internal sealed class RoomsCost(Site site)
{
    /// <summary>Of a kWh out of the battery. What it holds at the start is taken to be bought.</summary>
    private double? storedPrice;

    /// <summary>A source without a meter is taken to give what it is asked for.</summary>
    public double DistrictPerHour(Metered cycle) =>
        (cycle.Readings.DistrictKw ?? cycle.Command.DistrictKw) * site.DistrictHeat?.PricePerKwh ?? 0;

    /// <returns>Null without a price, or without the heat pump's electricity.</returns>
    public double? Count(Metered cycle, double? importPrice, double? exportPrice, double hours)
    {
        var (readings, command) = (cycle.Readings, cycle.Command);
        var price =
            site.Tariff.HeatPump is not null ? cycle.Step?.HeatPumpPrice
            : (importPrice, exportPrice) is ({ } import, { } export) ? Mix(readings, import, export, hours)
            : null;
        var (roomsKw, waterKw) = cycle.Heat ?? (command.HeatPump.HeatKw ?? 0, command.HeatPump.HotWaterKw ?? 0);
        var forWater = waterKw > 0 ? waterKw / (waterKw + Math.Abs(roomsKw)) : 0;
        var electricKw =
            (readings.HeatPumpKw * (1 - forWater))
            + (readings.DirectKw ?? command.DirectKw ?? 0)
            + (readings.CoolerKw ?? UnmeteredCoolerKw(cycle));
        return ((electricKw * price) + DistrictPerHour(cycle)) * hours;
    }

    private double UnmeteredCoolerKw(Metered cycle) =>
        cycle is { Cools: true, Command.Circuit.Kw: var kw, Step.OutdoorC: var outdoorC }
        && !site.Cooling.UsesCompressor
            ? kw / site.Cooling.Eer(site.HeatPump, outdoorC, Cooling.CoilC)
            : 0;

    private double Mix(Readings readings, double importPrice, double exportPrice, double hours)
    {
        if ((site.Grid.IsIsland ? 0 : readings.GridKw) is not { } gridKw)
        {
            return importPrice;
        }

        var stored = storedPrice ??= importPrice;
        var (boughtKw, drawnKw) = (Math.Max(0, gridKw), Math.Max(0, -readings.BatteryKw ?? 0));
        var ownKw = Math.Max(0, (readings.PvKw ?? 0) + Math.Min(0, gridKw));
        var price = boughtKw + ownKw + drawnKw is > 0 and var allKw
            ? ((boughtKw * importPrice) + (ownKw * exportPrice) + (drawnKw * stored)) / allKw
            : exportPrice;
        if (site.Battery is { } battery && readings.BatteryKw * hours is > 0 and var addedKwh)
        {
            var heldKwh = Math.Max(
                0,
                site.Batteries.Sum(each => ((readings.Socs[each.Key] ?? 0.5) - each.MinSoc) * each.CapacityKwh)
            );
            var paid = price / (battery.ChargeEfficiency * battery.DischargeEfficiency);
            storedPrice = double.Lerp(stored, paid, addedKwh / (heldKwh + addedKwh));
        }

        return price;
    }
}
