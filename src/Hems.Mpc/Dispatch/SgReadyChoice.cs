using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Mpc.Planning;

namespace Hems.Mpc.Dispatch;

/// <summary>
/// For a plan that has chosen runs: raised where its heat can be had at a good price, and otherwise normal. It never
/// forces, since that may switch on the electric heater.
/// </summary>
internal static class SgReadyChoice
{
    /// <summary>A raised state costs COP, so its price must lie this far below the coming day's mean.</summary>
    private const double GoodPrice = 0.7;

    /// <summary>The electricity of a raised unit, over its rated heat.</summary>
    private const double RaisedLoad = 0.25;

    /// <summary>Space heat for the coming day, in hours of full output, from which storing is worth while.</summary>
    private const double NeedHours = 0.5;

    /// <summary>A tank this far below its maximum is worth a run.</summary>
    private const double TankRoomK = 10;

    private const double BearableDipK = 0.2;

    /// <param name="spareKw">PV less household load as measured, where that is known.</param>
    public static SgReady Of(Situation situation, Plan plan, int index, double? spareKw)
    {
        var (site, step) = (situation.Site, plan.Steps[index]);
        if (!site.HeatPump.Control.OrdersHeat() && RoomsCannotWait(situation, step.OutdoorC))
        {
            return SgReady.Normal;
        }

        var (meanPrice, heatKwh, hours) = (0.0, 0.0, 0.0);
        for (var k = index; k < plan.Steps.Count && hours < 24; k++)
        {
            var later = plan.Steps[k];
            hours += later.Hours;
            heatKwh += situation.SpaceKw(later) * later.Hours;
            meanPrice += (Prices(situation, later).Buy - meanPrice) * later.Hours / hours;
        }

        var (buy, sell) = Prices(situation, step);
        var ownShare = step.HeatPumpPrice is not null
            ? 0
            : Math.Clamp((spareKw ?? step.PvKw - step.HouseholdKw) / (RaisedLoad * site.HeatPump.MaxHeatKw), 0, 1);
        var price = double.Lerp(buy, site.Battery is null ? sell : plan.MarginalPrices[index], ownShare);
        var runs = situation.SpaceKw(step) + step.HotWaterKw > 0;
        var canStore =
            situation.State.TankC < site.HotWater?.MaxC - TankRoomK
            || (heatKwh > NeedHours * site.HeatPump.MaxHeatKw && situation.SpaceLeftK > 0);

        // A unit that also gets setpoints must not be raised while the plan rests.
        var wanted = runs || (!site.HeatPump.Control.OrdersHeat() && canStore && ownShare > 0.5);
        var cold = step.HeatKw > 0 && situation.RoomIsCold;
        return cold || (wanted && price < meanPrice - ((1 - GoodPrice) * Math.Abs(meanPrice)))
            ? SgReady.Raised
            : SgReady.Normal;
    }

    /// <summary>A raised unit fills the tank first.</summary>
    public static bool RoomsCannotWait(Situation situation, double outdoorC)
    {
        var dipK = situation.Circuit is { Cools: false, Store: { } buffer }
            ? DipBehindK(buffer, situation, outdoorC)
            : situation.TankDipK(situation.Site.HotWater?.MaxC, outdoorC);
        return dipK > BearableDipK + Math.Max(0, situation.SlackK);
    }

    /// <summary>A buffer carries the rooms only with what it holds above the flow that they need.</summary>
    private static double DipBehindK(WaterStore buffer, Situation situation, double outdoorC)
    {
        var (site, state, circuit) = (situation.Site, situation.State, situation.Circuit);
        var tankKwh = (site.HotWater?.MaxC - state.TankC) * site.HotWater?.CapacityKwhPerK ?? 0;
        var tankKw = (state.Unit?.Behaviour ?? OwnBehaviour.Expected(site)).HotWaterKw;
        var (needKw, roomC) = (situation.NeedKw(outdoorC), situation.Temperatures.RoomC);
        var spareK = Math.Max(0, circuit.StoreC(state)!.Value - roomC - (needKw * circuit.RoomsKPerKw));
        var coveredHours = needKw > 0 ? spareK * buffer.CapacityKwhPerK / needKw : double.PositiveInfinity;
        var hours = Math.Max(0, (tankKwh / tankKw) - coveredHours);
        return hours * Math.Max(0, situation.Zone.CoolingKPerHour(roomC, outdoorC));
    }

    private static (double Buy, double Sell) Prices(Situation situation, Step step)
    {
        var surplus = step.Surplus && (situation.Objective == Objective.Wind || situation.IsReleased(step.Time));
        return Valuation.Prices(
            situation.Site,
            situation.Objective,
            step.HeatPumpPrice ?? step.ImportPrice,
            step.ExportPrice,
            surplus ? 1 : 0
        );
    }
}
