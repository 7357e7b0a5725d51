using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Mpc.Guards;
using NodaTime;

namespace Hems.Mpc.Planning.Orders;

/// <summary>The orders that a site has, and when each may be given: by SG Ready's rules, and within the day's writes.</summary>
internal sealed class OrderRules
{
    /// <summary>For all settings together. That leaves some of the device's budget to the guards.</summary>
    public const int WritesPerDay = 16;

    /// <summary>How far below the tank's minimum a setpoint lies that holds hot water back.</summary>
    private const double HeldBackK = 3;

    private const int Day = 24 * 60;
    private const int LongAgo = -10 * Day;
    private static readonly int LongestBlock = (int)SignalRules.LongestBlock.TotalMinutes;

    private readonly UnitState unit;
    private readonly Instant now;
    private readonly int[] writes;
    private readonly int holdMinutes;
    private readonly int firstBlock;

    public OrderRules(Site site, HomeState state, UnitState unit)
    {
        (this.unit, now) = (unit, state.Time);
        var pump = site.HeatPump;
        var offered = Of(site, unit.Behaviour, state.TankC is not null).ToList();
        (Orders, Offered) = ([.. offered.Union([unit.Order])], offered.Count);
        Wears = pump.Control == HeatPumpControl.Offset || pump.RaisingWears;
        holdMinutes = (int)SgReadyTiming.HoldOf(pump.Control != HeatPumpControl.Offset && Wears).TotalMinutes;
        writes = Wears ? [.. unit.Writes.Select(Minute)] : [];

        // The blocks of the day before a start are not known, and a run that has just begun is not cut short.
        var runEnds = state.Compressor.IsRunning ? Minute(state.Compressor.Since + pump.MinimumRun) : 0;
        firstBlock = Math.Max(Minute(unit.WatchedSince) + Day, runEnds);
    }

    /// <summary>The first leaves the unit alone. Beyond <see cref="Offered"/> is one that a guard has given.</summary>
    public UnitOrder[] Orders { get; }

    public int Offered { get; }

    public bool Wears { get; }

    public OrderPath Start()
    {
        int StartOf(int back) => unit.Blocks.Count >= back ? Minute(unit.Blocks[^back].Start) : LongAgo;
        return new OrderPath
        {
            Order = Array.IndexOf(Orders, unit.Order),
            OrderSince = Minute(unit.OrderSince),
            Blocks = (StartOf(1), StartOf(2), StartOf(3)),
            BlockEnd = unit.Blocks.Count > 0 ? Minute(unit.Blocks[^1].End) : LongAgo,
        };
    }

    /// <summary>How many more writes there are for all steps up to this one.</summary>
    public int WritesLeft(in OrderStep step) =>
        Wears
            ? WritesPerDay - Count(step.StartMinute - Day) + (WritesPerDay * Math.Max(0, step.StartMinute - Day) / Day)
            : int.MaxValue;

    /// <summary>One order at least is always allowed.</summary>
    public bool Allows(in OrderPath path, int index, in OrderStep step, int minutes, int writesLeft)
    {
        ref readonly var before = ref Orders[path.Order];
        ref readonly var order = ref Orders[index];
        var stays = index == path.Order;
        var mayStay = path.Order < Offered && Suits(before, path, step, minutes);
        if (step.StartMinute - path.OrderSince < holdMinutes && mayStay)
        {
            return stays;
        }

        if (index == 0 || stays)
        {
            return index == 0 || mayStay;
        }

        // A block is followed by the normal state. One setting changes at a time, with writes left for the way back.
        return !before.IsBlocked
            && (order.OffsetK == before.OffsetK || order.TankC == before.TankC || path.Order >= Offered)
            && path.Writes + before.WritesTo(order) + order.WritesTo(UnitOrder.None) <= writesLeft
            && Suits(order, path, step, minutes);
    }

    public void Book(ref OrderPath path, int index, in OrderStep step, int minutes)
    {
        if (index != path.Order)
        {
            path.Writes += Orders[path.Order].WritesTo(Orders[index]);
            path.Blocks = Orders[index].IsBlocked
                ? (step.StartMinute, path.Blocks.First, path.Blocks.Second)
                : path.Blocks;
            (path.Order, path.OrderSince) = (index, step.StartMinute);
        }

        path.BlockEnd = Orders[index].IsBlocked ? step.StartMinute + minutes : path.BlockEnd;
    }

    private static IEnumerable<UnitOrder> Of(Site site, OwnBehaviour behaviour, bool seesTank)
    {
        var pump = site.HeatPump;
        yield return UnitOrder.None;
        if (pump.PlannedBlocks)
        {
            yield return new UnitOrder(SgReady.Blocked);
        }

        if (pump.Control != HeatPumpControl.Offset)
        {
            yield return new UnitOrder(SgReady.Raised);
            yield break;
        }

        // Most units take whole kelvin.
        double[] offsets =
        [
            0,
            .. new[] { Math.Min(pump.RaiseK, Math.Ceiling(pump.RaiseK / 2)), pump.RaiseK }.Distinct(),
        ];
        offsets = pump.OnlyRaises ? offsets : [.. offsets, -pump.RaiseK];
        double?[] tanks = [null];
        if (seesTank && site.HotWater is { } tank)
        {
            tanks = tank.MaxC > behaviour.TankC + 1 ? [null, tank.MaxC] : tanks;
            tanks = pump.OnlyRaises ? tanks : [.. tanks, tank.MinC - HeldBackK];
        }

        var orders = offsets.SelectMany(offsetK =>
            tanks.Select(tankC => new UnitOrder(SgReady.Normal, offsetK, tankC))
        );
        foreach (var order in orders.Skip(1))
        {
            yield return order;
        }
    }

    private bool Suits(in UnitOrder order, in OrderPath path, in OrderStep step, int minutes)
    {
        if (!order.IsBlocked)
        {
            return !(step.IsQuiet && (order.IsRaised || order.OffsetK > 0 || order.TankC > unit.Behaviour.TankC));
        }

        var (start, blocks) = (step.StartMinute, path.Blocks);
        if (Orders[path.Order].IsBlocked)
        {
            return !step.IsNearBlock && start + minutes - blocks.First <= LongestBlock && start >= firstBlock;
        }

        var counted =
            (start - blocks.First < Day ? 1 : 0)
            + (start - blocks.Second < Day ? 1 : 0)
            + (start - blocks.Third < Day ? 1 : 0);
        return !step.IsNearBlock
            && start >= firstBlock
            && counted + step.ComingBlocks < SignalRules.MostBlocksPerDay
            && start - path.BlockEnd >= path.BlockEnd - blocks.First;
    }

    private int Count(int afterMinute) => writes.Count(minute => minute > afterMinute);

    private int Minute(Instant time) => (int)Math.Clamp(Math.Round((time - now).TotalMinutes), LongAgo, -LongAgo);
}
