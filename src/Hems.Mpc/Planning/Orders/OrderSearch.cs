using Hems.Model;
using Hems.Model.Heating;
using Hems.Mpc.Planning.Runs;

namespace Hems.Mpc.Planning.Orders;

/// <summary>
/// A beam search for the cheapest sequence of orders. Of the paths that end a step alike it keeps the best, and of those
/// the ones that are ahead once their stored heat is counted.
/// </summary>
internal sealed class OrderSearch
{
    private const int Width = 20;
    private const int MostOrders = 16;

    /// <summary>Paths are alike if their houses, as one mass, and their tanks differ by less than this.</summary>
    private const double HouseK = 0.15;
    private const double TankK = 2;

    /// <summary>Stored heat is worth something between what it is at the horizon's end and what it is just now.</summary>
    private const double PresentShare = 0.6;

    private readonly OrderPath[] candidates = new OrderPath[Width * MostOrders];
    private readonly double[] scores = new double[Width * MostOrders];
    private readonly int[] ranks = new int[Width * MostOrders];
    private readonly long[] kinds = new long[Width];
    private OrderPath[] kept = [];

    /// <param name="steps">The first is the present, so there is one more than there are runs.</param>
    /// <param name="chosen">Gets the best path's end of each step.</param>
    public void Choose(
        OrderTask task,
        ReadOnlySpan<OrderStep> steps,
        ReadOnlySpan<RunStep> runs,
        Span<OrderPath> chosen
    )
    {
        if (kept.Length < steps.Length * Width)
        {
            kept = new OrderPath[(steps.Length + 8) * Width];
        }

        kept[0] = task.Start;
        var count = 1;
        for (var k = 0; k < runs.Length; k++)
        {
            var found = Extend(task, kept.AsSpan(k * Width, count), steps[k], steps[k + 1], runs[k]);
            Score(task, runs, k, found);
            count = Keep(task.Circuit, found, kept.AsSpan((k + 1) * Width, Width));
        }

        for (var (k, index) = (runs.Length - 1, 0); k >= 0; index = chosen[k--].Parent)
        {
            chosen[k] = kept[((k + 1) * Width) + index];
        }
    }

    private int Extend(
        OrderTask task,
        ReadOnlySpan<OrderPath> paths,
        in OrderStep before,
        in OrderStep step,
        in RunStep run
    )
    {
        var (rules, found) = (task.Rules, 0);
        var writesLeft = rules.WritesLeft(step);
        var isDeadline = step.StartMinute <= task.DisinfectBy && task.DisinfectBy < step.StartMinute + run.Minutes;
        for (var i = 0; i < paths.Length; i++)
        {
            for (var order = 0; order < rules.Offered; order++)
            {
                if (!rules.Allows(paths[i], order, step, run.Minutes, writesLeft))
                {
                    continue;
                }

                ref var path = ref candidates[found++];
                path = paths[i];
                path.Parent = i;
                rules.Book(ref path, order, step, run.Minutes);
                task.Response.Advance(ref path, rules.Orders[order], before, step, run);

                // Of two equal paths, the one that leaves the unit alone is the safer.
                path.Cost +=
                    ((path.Writes - paths[i].Writes) * task.WriteCost) + (order > 0 ? task.OrderCost * step.Hours : 0);
                if (isDeadline && !path.IsDisinfected)
                {
                    (path.Cost, path.IsDisinfected) = (path.Cost + task.LateDisinfectionCost, true);
                }
            }
        }

        return found;
    }

    private void Score(OrderTask task, ReadOnlySpan<RunStep> runs, int k, int found)
    {
        ref readonly var last = ref runs[^1];
        var (zones, buffer, tank) = (
            last.Rooms.Store.CostPerK,
            last.Buffer?.CostPerK ?? 0,
            last.Tank.Store.CostPerK.First
        );
        if (k + 1 < runs.Length)
        {
            ref readonly var next = ref runs[k + 1];
            zones = (zones * (1 - PresentShare)) + (next.Rooms.Store.WorthBefore * PresentShare);
            buffer = double.Lerp(buffer, next.Buffer?.Dual ?? 0, PresentShare);
            tank = double.Lerp(tank, -task.TankWorthPerK, PresentShare);
        }

        for (var i = 0; i < found; i++)
        {
            ref readonly var path = ref candidates[i];
            var dueCost = path.IsDisinfected ? 0 : task.LateDisinfectionCost / 4;
            scores[i] = path.Cost + zones.Dot(path.ZonesK) + (buffer * path.BufferK) + (tank * path.TankK) + dueCost;
            ranks[i] = i;
        }
    }

    /// <summary>The best path to each level of either store comes first, so that the beam stays wide.</summary>
    private int Keep(Circuit circuit, int found, Span<OrderPath> best)
    {
        var whole = circuit.Whole;
        var weights =
            new Triple(whole.AirCapacityKwhPerK, whole.SlabCapacityKwhPerK, whole.MassCapacityKwhPerK)
            * (1 / HouseK / (whole.RoomCapacityKwhPerK + whole.SlabCapacityKwhPerK));
        scores.AsSpan(0, found).Sort(ranks.AsSpan(0, found));
        var (count, houses, tanks) = (0, 0UL, 0UL);
        for (var pass = 0; pass < 2; pass++)
        {
            for (var i = 0; i < found && count < Width; i++)
            {
                ref readonly var path = ref candidates[ranks[i]];
                var house = (int)Math.Floor(weights.Dot(path.ZonesK) + (path.BufferK / TankK));
                var tank = (int)Math.Floor(path.TankK / TankK);
                var (houseBit, tankBit) = (1UL << (house >> 1), 1UL << (tank >> 1));
                if (pass == 0 && (houses & houseBit) != 0 && (tanks & tankBit) != 0)
                {
                    continue;
                }

                var kind =
                    (((house * 256L) + tank) * 64)
                    + (path.Order * 4)
                    + (path.HeatsTank ? 2 : 0)
                    + (path.IsDisinfected ? 1 : 0);
                if (!kinds.AsSpan(0, count).Contains(kind))
                {
                    (kinds[count], best[count], houses, tanks) = (kind, path, houses | houseBit, tanks | tankBit);
                    count++;
                }
            }
        }

        return count;
    }
}
