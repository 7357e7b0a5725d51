using Hems.Model.Control;
using Hems.Model.Sites;

namespace Hems.Storage.History;

/// <summary>
/// What a kWh costs in the home. Each use of electricity pays for the mix of its moment: the grid's price, the feed-in
/// that PV forgoes, and what the battery's charge has cost.
/// </summary>
internal sealed class PowerMix(Site site)
{
    /// <summary>Of a kWh out of the battery. What it holds at the start is taken to be bought.</summary>
    private double? storedPrice;

    /// <summary>Once for each stretch of time, since it follows the battery's charge.</summary>
    /// <returns>Null without prices.</returns>
    public double? Count(Readings readings, double? importPrice, double? exportPrice, double hours) =>
        (importPrice, exportPrice) is ({ } import, { } export) ? Mix(readings, import, export, hours) : null;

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
