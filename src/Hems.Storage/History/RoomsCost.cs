using Hems.Model.Assets;
using Hems.Model.Heating;
using Hems.Model.Sites;

namespace Hems.Storage.History;

/// <summary>What the rooms' heat and cold cost.</summary>
internal sealed class RoomsCost(Site site)
{
    private readonly PowerMix mix = new(site);

    /// <summary>A source without a meter is taken to give what it is asked for.</summary>
    public double DistrictPerHour(Metered cycle) =>
        (cycle.Readings.DistrictKw ?? cycle.Command.DistrictKw) * site.DistrictHeat?.PricePerKwh ?? 0;

    /// <returns>Null without a price, or without the heat pump's electricity.</returns>
    public double? Count(Metered cycle, double? importPrice, double? exportPrice, double hours)
    {
        var (readings, command) = (cycle.Readings, cycle.Command);
        var price = site.Tariff.HeatPump is null
            ? mix.Count(readings, importPrice, exportPrice, hours)
            : cycle.Step?.HeatPumpPrice;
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
}
