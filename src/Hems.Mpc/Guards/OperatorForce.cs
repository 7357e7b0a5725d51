using Hems.Model.Control;
using Hems.Mpc.Dispatch;

namespace Hems.Mpc.Guards;

/// <summary>Under an operator's force, the heat pump fills a store that has room.</summary>
internal static class OperatorForce
{
    private const double StoreMarginK = 0.3;
    private const double TankMarginK = 3;

    public static Decision Apply(Decision wanted, GridOrders orders, Situation? situation, double outdoorC)
    {
        if (orders.ForcedUntil is not { } until)
        {
            return wanted;
        }

        if (situation is null)
        {
            return new Decision(new HeatPumpCommand(SgReady.Forced), Reason.OperatorForce, until);
        }

        var (mostKw, (roomC, slabC)) = (situation.Site.HeatPump.MaxHeatKw, situation.Temperatures);

        // The slab's heat above the room's is still to arrive there.
        var settledC = double.Lerp(
            roomC,
            slabC,
            situation.Zone.SlabCapacityKwhPerK
                / (situation.Zone.SlabCapacityKwhPerK + situation.Zone.RoomCapacityKwhPerK)
                / 2
        );
        var circuit = situation.Circuit;
        var spaceHasRoom =
            circuit is { Cools: false, Store: null }
                ? settledC < situation.Comfort.HighC - StoreMarginK && situation.SinkLeftK > StoreMarginK
                : situation.SpaceLeftK > 3 * StoreMarginK;
        var tankMarginK =
            wanted.Command.HotWaterKw > 0 || situation.State.Compressor.IsRunning ? StoreMarginK : TankMarginK;

        // A unit that finds its tank hot enough goes on to the rooms.
        var forTank = situation.Running(0, mostKw, outdoorC) with
        {
            FlowC = spaceHasRoom && circuit is { Cools: false, Store: null } ? situation.FlowC(circuit.MostKw) : null,
        };
        var filling =
            situation.State.TankC < situation.Site.HotWater?.MaxC - tankMarginK ? forTank
            : spaceHasRoom ? situation.Running(circuit.MostKw, 0, outdoorC)
            : null;
        return filling is null
            ? wanted
            : new Decision(
                (wanted.Command.ElectricKw is null ? wanted.Command : filling) with
                {
                    SgReady = SgReady.Forced,
                },
                Reason.OperatorForce,
                until
            );
    }
}
