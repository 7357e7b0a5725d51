using System.Runtime.CompilerServices;
using Hems.Model.Heating;

namespace Hems.Mpc.Planning.Runs;

/// <summary>One step of a search for runs. The search fills in the last two fields.</summary>
internal struct RunStep
{
    public int Minutes;
    public StoreStep Store;
    public InputCurve Input;
    public PowerCost Power;
    public PowerRange Range;

    /// <summary>The heat of the solution that ignored the minimum load.</summary>
    public double RelaxedKw;

    /// <summary>
    /// The compressor's heat for the other store, and how far its electricity strays from the solution.
    /// </summary>
    public double OtherKw,
        OtherChangeKw;

    /// <summary>The mean heat from which the compressor runs through to the end of the step.</summary>
    public double UnbrokenKw;

    public double ChosenKw;
    public Pair Offset;
}

/// <summary>
/// Turns a store's heating into runs that keep the minimum load, run and rest, by dynamic programming. A path carries
/// its exact offset from the relaxed solution, so its cost is exact and its end is a feasible plan. Of the paths with
/// nearly the same stored energy only the best goes on, judged with the solution's duals as the worth of the rest.
/// </summary>
internal sealed class RunSearch
{
    private const int Reach = 12;
    private const int Width = 2 * ((2 * Reach) + 1);

    /// <summary>Dearer than any saving, and still possible where a limit or a block leaves no other way.</summary>
    private const double BrokenTimingCost = 1000;

    private Path[] paths = [];

    /// <param name="grainKwh">Paths whose stored energy differs by less than this count as alike.</param>
    /// <param name="switchCost">For turning to this store while the compressor runs anyway.</param>
    public void Choose(Span<RunStep> steps, HeatPump pump, Compressor start, double grainKwh, double switchCost)
    {
        if (paths.Length <= (steps.Length * Width))
        {
            paths = new Path[(steps.Length + 8) * Width];
        }

        var rules = new Rules(pump.StartCost, switchCost, pump.MinimumRun.TotalMinutes, pump.MinimumRest.TotalMinutes);
        paths[0] = new Path { Compressor = start };
        var (first, end) = (0, 1);
        for (var k = 0; k < steps.Length; k++)
        {
            var next = k + 1 < steps.Length ? steps[k + 1].Store : default;
            var worth = new Pair(next.Duals.Dot(next.FromFirst), next.Duals.Dot(next.FromSecond));
            var grain = grainKwh > 0 ? grainKwh : 0.6 * pump.MinHeatKw * Math.Max(15, steps[k].Minutes) / 60;
            (first, end) = (end, Extend(steps[k], rules, worth, grain, first, end));
        }

        var best = first;
        for (var i = first; i < end; i++)
        {
            best = paths[i].Score < paths[best].Score ? i : best;
        }

        for (var k = steps.Length - 1; k >= 0; k--)
        {
            (steps[k].ChosenKw, steps[k].Offset, best) = (paths[best].HeatKw, paths[best].Offset, paths[best].Parent);
        }
    }

    /// <returns>The end of the new paths, which follow the old ones.</returns>
    private int Extend(in RunStep step, in Rules rules, Pair worth, double grainKwh, int first, int end)
    {
        Span<int> holders = stackalloc int[Width];
        Span<double> levels = stackalloc double[5];
        holders.Clear();
        var (count, hours, perGrain) = (end, step.Minutes / 60.0, 1 / grainKwh);
        var cutoff = double.PositiveInfinity;
        for (var i = first; i < end; i++)
        {
            cutoff = double.MinNative(cutoff, paths[i].Score + (2.5 * rules.StartCost) + 0.05);
        }

        var baseKw = step.OtherChangeKw - step.Input.ElectricKw(step.RelaxedKw);
        for (var parent = first; parent < end; parent++)
        {
            ref readonly var from = ref paths[parent];
            if (from.Score > cutoff)
            {
                continue;
            }

            var unheated = step.Store.Carry(from.Offset) + (step.Store.PerKw * -step.RelaxedKw);
            var fillKw =
                (step.Store.HeadroomK - unheated.Second - (Problem.Leeway / 2))
                / (step.Store.PerKw.Second + step.Store.HeadroomKPerKw);
            foreach (var heatKw in levels[..Levels(step, from.AheadKwh / hours, fillKw, rules.SwitchCost > 0, levels)])
            {
                var offset = unheated + (step.Store.PerKw * heatKw);
                var cost =
                    from.Cost
                    + step.Store.CostAt(offset)
                    + (hours * step.Power.Of(baseKw + step.Input.ElectricKw(heatKw)))
                    + (heatKw > 0 && from.HeatKw == 0 ? rules.SwitchCost : 0)
                    + Switch(from.Compressor, step, heatKw, rules, out var compressor);
                var aheadKwh = from.AheadKwh + ((heatKw - step.RelaxedKw) * hours);
                var score = cost + worth.Dot(offset);
                var bucket = Math.Clamp((int)((aheadKwh * perGrain) + Reach + 0.5), 0, 2 * Reach);
                ref var holder = ref holders[(2 * bucket) + (heatKw > 0 ? 1 : 0)];
                if (holder == 0 || score < paths[holder].Score)
                {
                    holder = holder == 0 ? count++ : holder;
                    paths[holder] = new Path(cost, score, offset, aheadKwh, heatKw, compressor, parent);
                }
            }
        }

        return count;
    }

    /// <summary>Off; as planned; catching up; and for a small store, running through or filling it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Levels(in RunStep step, double aheadKw, double fillKw, bool small, Span<double> levels)
    {
        levels[0] = 0;
        var (count, topKw) = (1, double.MinNative(step.Range.MaxKw, fillKw));
        if (topKw <= 0 || topKw < step.Range.MinKw)
        {
            return count;
        }

        ReadOnlySpan<double> wishes = [step.RelaxedKw, step.RelaxedKw - aheadKw, step.UnbrokenKw, topKw];
        foreach (var wish in wishes[..(small ? 4 : 2)])
        {
            var level = double.MinNative(double.MaxNative(wish, step.Range.MinKw), topKw);
            if (level != levels[count - 1])
            {
                levels[count++] = level;
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Switch(
        Compressor before,
        in RunStep step,
        double heatKw,
        in Rules rules,
        out Compressor after
    )
    {
        var totalKw = heatKw + step.OtherKw;
        if (totalKw <= 0)
        {
            after = new Compressor(false, before.IsRunning ? step.Minutes : before.Minutes + step.Minutes);
            return before.IsRunning && before.Minutes < rules.RunMinutes ? BrokenTimingCost : 0;
        }

        after =
            totalKw < step.UnbrokenKw - 1e-9
                ? new Compressor(false, rules.RestMinutes)
                : new Compressor(true, before.IsRunning ? before.Minutes + step.Minutes : step.Minutes);
        return before.IsRunning ? 0 : rules.StartCost + (before.Minutes < rules.RestMinutes ? BrokenTimingCost : 0);
    }

    /// <param name="Minutes">For how long it has been in this state.</param>
    internal readonly record struct Compressor(bool IsRunning, double Minutes);

    private readonly record struct Rules(double StartCost, double SwitchCost, double RunMinutes, double RestMinutes);

    private readonly record struct Path(
        double Cost,
        double Score,
        Pair Offset,
        double AheadKwh,
        double HeatKw,
        Compressor Compressor,
        int Parent
    );
}
