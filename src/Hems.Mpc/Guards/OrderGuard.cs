using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Mpc.Dispatch;
using NodaTime;

namespace Hems.Mpc.Guards;

/// <summary>
/// Overrules a plan's order to a unit that keeps its own curve. Nothing is held back from a room below its band or from a
/// spent tank, and a cold room raises the unit. Each of these lasts a while, since every change is a write.
/// </summary>
internal sealed class OrderGuard
{
    /// <summary>The usual play of the control.</summary>
    private const double BearableK = 0.3;

    /// <summary>An open window takes a reading about this far down.</summary>
    private const double AiringK = 1;

    private static readonly Duration Hold = Duration.FromMinutes(30);

    private Duration sinceCool = Hold;
    private Duration sinceCold = Hold;
    private Duration sinceSpent = Hold;

    /// <param name="wanted">What the other guards have made of the plan's step.</param>
    public UnitOrder Apply(UnitOrder planned, Decision wanted, CycleContext context, double outdoorC)
    {
        var (situation, elapsed) = (context.Situation!, context.Elapsed);
        var (site, state) = (situation.Site, situation.State);
        var shifts = site.HeatPump.Control == HeatPumpControl.Offset;
        var isBelow =
            situation.SlackK + situation.Zone.Comfort.DipK < -BearableK || ReadsCold(situation, context.Readings);
        sinceCool = isBelow ? Duration.Zero : sinceCool + elapsed;
        sinceSpent = state.TankC < site.HotWater?.MinC - state.TankSlackK ? Duration.Zero : sinceSpent + elapsed;
        var mayRaise = situation.SinkLeftK > 0 && (shifts || !SgReadyChoice.RoomsCannotWait(situation, outdoorC));
        sinceCold = situation.RoomIsCold && mayRaise ? Duration.Zero : sinceCold + elapsed;
        if (wanted.Reason != Reason.Plan)
        {
            return new UnitOrder(wanted.Command.SgReady);
        }

        var (isCool, isCold, isSpent) = (sinceCool < Hold, sinceCold < Hold, sinceSpent < Hold);
        var order = planned.IsBlocked && (isCool || isSpent || !MayBlock(state)) ? UnitOrder.None : planned;
        return new UnitOrder(
            isCold && !shifts ? SgReady.Raised : order.State,
            isCold && shifts ? site.HeatPump.RaiseK : Math.Max(order.OffsetK, isCool ? 0 : order.OffsetK),
            isSpent && order.TankC < site.HotWater?.MinC ? null : order.TankC
        );
    }

    /// <summary>The estimate takes a while to believe a sudden fall.</summary>
    private static bool ReadsCold(Situation situation, Readings readings) =>
        situation.Circuit.Zones.Any(zone =>
            readings.Zones.GetValueOrDefault(zone.Name).RoomC
            < situation.Circuit.ComfortAt(situation.Wishes, zone, readings.Time).LowC - AiringK
        );

    /// <summary>A plan that is hours old does not know of the blocks that there have been since.</summary>
    private static bool MayBlock(HomeState state)
    {
        if (state.Unit is not { Blocks: [.., var last] blocks } unit)
        {
            return true;
        }

        var isSpent =
            blocks.Count == SignalRules.MostBlocksPerDay && state.Time - blocks[0].Start < Duration.FromDays(1);
        return unit.Order.IsBlocked
            ? last.Duration < SignalRules.LongestBlock
            : !isSpent && state.Time - last.End >= last.Duration;
    }
}
