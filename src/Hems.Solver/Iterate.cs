using System.Numerics;
using System.Runtime.InteropServices;
using Lanes = System.Numerics.Vector<double>;

namespace Hems.Solver;

/// <summary>
/// The variables with their bounds and the bounds' multipliers: all of the interior-point method that acts on each
/// variable alone, and so runs on several at once. With s the distance to a bound and z its multiplier, a Newton step
/// aims at s z = t. A missing bound has z = 0 and 1/s = 0, which drops it from every formula.
/// </summary>
internal sealed class Iterate
{
    /// <summary>Keeps the weight of a variable far from all bounds finite, relative to the costs.</summary>
    private const double Regularisation = 1e-9;

    /// <summary>The first products s z, over the mean of cost × distance to the bound.</summary>
    private const double StartDepth = 3;

    private static readonly Lanes Tiny = new(1e-300);

    private Block[] storage = [];
    private Lanes[] x = [];
    private Lanes[] weights = [];
    private Lanes[] exchange = [];
    private int blocks;
    private double damping;

    public int Bounds { get; private set; }

    /// <summary>The largest cost, or 1 without any.</summary>
    public double CostScale { get; private set; }

    public Span<double> X => Flat(x);

    /// <summary>W, the inverse of the Hessian with the barrier's.</summary>
    public Span<double> Weights => Flat(weights);

    /// <summary>Carries x + W g to the equations, and Aᵀ Δy back.</summary>
    public Span<double> Exchange => Flat(exchange);

    private Span<Block> Blocks => storage.AsSpan(0, blocks);

    /// <summary>Starts inside the bounds, with every product s z of one size.</summary>
    /// <param name="caution">1, or more for larger products and stronger damping.</param>
    public void Start(ReadOnlySpan<Column> columns, ReadOnlySpan<int> sources, double caution)
    {
        blocks = (sources.Length + Lanes.Count - 1) / Lanes.Count;
        Buffer.Reserve(ref storage, blocks);
        Buffer.Reserve(ref x, blocks);
        Buffer.Reserve(ref weights, blocks);
        Buffer.Reserve(ref exchange, blocks);
        Span<double> lower = X,
            upper = Weights,
            other = Exchange;
        lower[sources.Length..].Fill(double.NegativeInfinity);
        upper[sources.Length..].Fill(double.PositiveInfinity);
        other[sources.Length..].Clear();
        for (var j = 0; j < sources.Length; j++)
        {
            (lower[j], upper[j], other[j], _) = columns[sources[j]];
        }

        Lanes count = default,
            largest = default,
            total = default;
        for (var i = 0; i < blocks; i++)
        {
            ref var v = ref storage[i];
            (v, x[i]) = Block.Inside(x[i], weights[i], exchange[i]);
            count += v.HasLower + v.HasUpper;
            largest = Vector.MaxNative(largest, Vector.Abs(v.Cost));
        }

        for (var j = 0; j < sources.Length; j++)
        {
            other[j] = columns[sources[j]].Curvature;
        }

        for (var i = 0; i < blocks; i++)
        {
            ref var v = ref storage[i];
            v.Curvature = exchange[i];
            total += Vector.Abs(v.Cost + (v.Curvature * x[i])) * Vector.MinNative(v.ToLower, v.ToUpper);
        }

        Bounds = (int)Vector.Sum(count);
        CostScale = Max(largest) > 0 ? Max(largest) : 1;
        damping = caution * Regularisation * CostScale;
        var product =
            caution
            * StartDepth
            * new Lanes(Math.Max(Vector.Sum(total) / Math.Max(1, sources.Length), 1e-3 * CostScale));
        foreach (ref var v in Blocks)
        {
            v.LowerZ = v.HasLower * product / v.ToLower;
            v.UpperZ = v.HasUpper * product / v.ToUpper;
        }
    }

    /// <summary>Sets the weights, aims at s z = 0, and tells how far the optimum still is.</summary>
    public (double Objective, double Gap, double DualResidual) Predict()
    {
        Lanes objective = default,
            gap = default,
            residual = default;
        for (var i = 0; i < blocks; i++)
        {
            ref var v = ref storage[i];
            v.OverLower = v.HasLower / v.ToLower;
            v.OverUpper = v.HasUpper / v.ToUpper;
            v.LowerTarget = v.UpperTarget = default;
            var bend = v.Curvature * x[i];
            v.Descent = v.Pull - v.Cost - bend;
            var barrier = (v.LowerZ * v.OverLower) + (v.UpperZ * v.OverUpper);
            weights[i] = Lanes.One / (v.Curvature + barrier + new Lanes(damping));
            exchange[i] = x[i] + (weights[i] * v.Descent);
            objective += (v.Cost + (bend * 0.5)) * x[i];
            gap += (v.LowerZ * v.ToLower) + (v.UpperZ * v.ToUpper);
            residual = Vector.MaxNative(residual, Vector.Abs(v.Descent + v.LowerZ - v.UpperZ));
        }

        return (Vector.Sum(objective), Vector.Sum(gap), Max(residual));
    }

    /// <summary>
    /// Aims at s z = <paramref name="centre"/>, less a share of the last direction's second-order error.
    /// </summary>
    public void Correct(double centre, double share)
    {
        var target = new Lanes(centre);
        for (var i = 0; i < blocks; i++)
        {
            ref var v = ref storage[i];
            var step = v.StepX * share;
            v.LowerTarget = (target - (step * v.StepLowerZ)) * v.OverLower;
            v.UpperTarget = (target + (step * v.StepUpperZ)) * v.OverUpper;
            exchange[i] = x[i] + (weights[i] * (v.Descent + v.LowerTarget - v.UpperTarget));
        }
    }

    /// <summary>Completes the direction from Aᵀ Δy, and gives the lengths at which it meets a bound.</summary>
    public (double Primal, double Dual) Direct()
    {
        Lanes primal = Tiny,
            dual = Tiny;
        for (var i = 0; i < blocks; i++)
        {
            ref var v = ref storage[i];
            v.StepX = weights[i] * (v.Descent + v.LowerTarget - v.UpperTarget + exchange[i]);
            var fromLower = v.StepX * v.OverLower;
            var toUpper = v.StepX * v.OverUpper;
            v.StepLowerZ = v.LowerTarget - v.LowerZ - (v.LowerZ * fromLower);
            v.StepUpperZ = v.UpperTarget - v.UpperZ + (v.UpperZ * toUpper);
            primal = Vector.MaxNative(primal, Vector.MaxNative(-fromLower, toUpper));
            var steepest = Vector.MinNative(v.StepLowerZ / (v.LowerZ + Tiny), v.StepUpperZ / (v.UpperZ + Tiny));
            dual = Vector.MaxNative(dual, -steepest);
        }

        return (1 / Max(primal), 1 / Max(dual));
    }

    public double GapAfter(double primal, double dual)
    {
        Lanes gap = default;
        foreach (ref var v in Blocks)
        {
            var step = v.StepX * primal;
            gap += (v.ToLower + step) * (v.LowerZ + (v.StepLowerZ * dual));
            gap += (v.ToUpper - step) * (v.UpperZ + (v.StepUpperZ * dual));
        }

        return Vector.Sum(gap);
    }

    public void Move(double primal, double dual)
    {
        for (var i = 0; i < blocks; i++)
        {
            ref var v = ref storage[i];
            var step = v.StepX * primal;
            x[i] += step;
            v.ToLower += step * v.HasLower;
            v.ToUpper -= step * v.HasUpper;
            v.LowerZ += v.StepLowerZ * dual;
            v.UpperZ += v.StepUpperZ * dual;
            v.Pull += exchange[i] * dual;
        }
    }

    private static double Max(Lanes lanes)
    {
        var max = lanes[0];
        for (var i = 1; i < Lanes.Count; i++)
        {
            max = Math.Max(max, lanes[i]);
        }

        return max;
    }

    private Span<double> Flat(Lanes[] array) => MemoryMarshal.Cast<Lanes, double>(array.AsSpan(0, blocks));

    private struct Block
    {
        /// <summary>A bound further off than this says nothing about where the optimum lies.</summary>
        private const double Reach = 100;

        public Lanes Cost,
            Curvature,
            HasLower,
            HasUpper;
        public Lanes ToLower,
            ToUpper,
            OverLower,
            OverUpper,
            LowerZ,
            UpperZ;

        /// <summary>Aᵀ y, and that less the objective's gradient.</summary>
        public Lanes Pull,
            Descent;

        /// <summary>t / s.</summary>
        public Lanes LowerTarget,
            UpperTarget;
        public Lanes StepX,
            StepLowerZ,
            StepUpperZ;

        public static (Block Block, Lanes X) Inside(Lanes lower, Lanes upper, Lanes cost)
        {
            var hasLower = Vector.IsFinite(lower);
            var hasUpper = Vector.IsFinite(upper);
            var halfRange = Vector.MinNative((upper - lower) * 0.5, new Lanes(Reach));
            var margin = Vector.ConditionalSelect(hasLower & hasUpper, halfRange, Lanes.One);
            var x = Vector.MinNative(Vector.MaxNative(Lanes.Zero, lower + margin), upper - margin);
            var block = new Block
            {
                Cost = cost,
                HasLower = hasLower & Lanes.One,
                HasUpper = hasUpper & Lanes.One,
                ToLower = Vector.ConditionalSelect(hasLower, Vector.MaxNative(x - lower, margin), Lanes.One),
                ToUpper = Vector.ConditionalSelect(hasUpper, Vector.MaxNative(upper - x, margin), Lanes.One),
            };
            return (block, x);
        }
    }
}
