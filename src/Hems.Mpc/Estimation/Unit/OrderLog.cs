using Hems.Model.Control;
using Hems.Mpc.Guards;
using NodaTime;

namespace Hems.Mpc.Estimation.Unit;

/// <summary>Keeps the orders that count against a day's writes and blocks.</summary>
internal static class OrderLog
{
    /// <summary>The unit has had this order throughout the interval.</summary>
    public static UnitState With(this UnitState state, UnitOrder order, Interval interval)
    {
        if (order.IsBlocked)
        {
            var goesOn = state.Order.IsBlocked && state.Blocks.Count > 0;
            var block = goesOn ? new Interval(state.Blocks[^1].Start, interval.End) : interval;
            var earlier = state.Blocks.SkipLast(goesOn ? 1 : 0).TakeLast(SignalRules.MostBlocksPerDay - 1);
            state = state with { Blocks = [.. earlier, block] };
        }

        return order == state.Order
            ? state
            : state with
            {
                Order = order,
                OrderSince = interval.Start,
                Writes =
                [
                    .. state.Writes.Where(time => time > interval.Start - Duration.FromDays(1)),
                    .. Enumerable.Repeat(interval.Start, state.Order.WritesTo(order)),
                ],
            };
    }

    /// <summary>The clock has jumped by this much while no time passed.</summary>
    public static UnitState Shifted(this UnitState state, Duration jump) =>
        state with
        {
            OrderSince = state.OrderSince + jump,
            WatchedSince = state.WatchedSince + jump,
            Writes = [.. state.Writes.Select(time => time + jump)],
            Blocks = [.. state.Blocks.Select(block => new Interval(block.Start + jump, block.End + jump))],
        };
}
