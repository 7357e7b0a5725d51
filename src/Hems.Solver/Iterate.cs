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

    /// <summary>The same beside an earlier solution, as a share of that.</summary>
    private const double WarmDepth = 0.005;

    /// <summary>There, the least multiplier that a variable is placed for, over the root of the product.</summary>
    private const double LeastPressure = 0.1;

    private static readonly Lanes Tiny = new(1e-300);

    private Block[] storage = [];
    private Lanes[] x = [];
    private Lanes[] weights = [];
    private Lanes[] exchange = [];
    private int blocks;
    private double damping;
    private double startProduct;
    private (double Primal, double Dual, double Both) gapSlopes;

    /// <summary>Their count, each by its share.</summary>
    public double Bounds { get; private set; }

    /// <summary>The largest cost, or 1 without any. A cautious start counts the curvature too.</summary>
    public double CostScale { get; private set; }

    public Span<double> X => Flat(x);

    /// <summary>W, the inverse of the Hessian with the barrier's.</summary>
    public Span<double> Weights => Flat(weights);

    /// <summary>Carries x + W g to the equations, and Aᵀ Δy back.</summary>
    public Span<double> Exchange => Flat(exchange);

    private double Gap { get; set; }

    private Span<Block> Blocks => storage.AsSpan(0, blocks);

    /// <summary>Starts inside the bounds, with every product s z of one size.</summary>
    /// <param name="caution">1, or more for larger products and stronger damping.</param>
    /// <param name="shares">For each column, how many times that size it is to have.</param>
    public void Start(ReadOnlySpan<Column> columns, ReadOnlySpan<int> sources, double[] shares, double caution)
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
            largest = Vector.MaxNative(largest, Vector.Abs(v.Cost));
        }

        upper[sources.Length..].Clear();
        for (var j = 0; j < sources.Length; j++)
        {
            (other[j], upper[j]) = (columns[sources[j]].Curvature, shares[sources[j]]);
        }

        for (var i = 0; i < blocks; i++)
        {
            ref var v = ref storage[i];
            (v.Curvature, v.Share) = (exchange[i], weights[i]);
            count += (v.HasLower + v.HasUpper) * v.Share;
            v.Descent = -v.Cost - (v.Curvature * x[i]);
            largest = caution > 1 ? Vector.MaxNative(largest, Vector.Abs(v.Descent)) : largest;
            total += Vector.Abs(v.Descent) * Vector.MinNative(v.ToLower, v.ToUpper);
        }

        Bounds = Vector.Sum(count);
        CostScale = Max(largest) > 0 ? Max(largest) : 1;
        damping = caution * Regularisation * CostScale;
        startProduct =
            caution * StartDepth * Math.Max(Vector.Sum(total) / Math.Max(1, sources.Length), 1e-3 * CostScale);
        foreach (ref var v in Blocks)
        {
            v.LowerZ = v.HasLower * v.Share * startProduct / v.ToLower;
            v.UpperZ = v.HasUpper * v.Share * startProduct / v.ToUpper;
        }
    }

    /// <summary>
    /// After <see cref="Start"/>, moves as near to an earlier solution as smaller products s z allow. A variable that the
    /// duals press against a bound comes closest to it. <see cref="Weights"/> brings that solution's values, and
    /// <see cref="Exchange"/> its Aᵀ y.
    /// </summary>
    public void Approach()
    {
        var far = new Lanes(double.PositiveInfinity);
        for (var i = 0; i < blocks; i++)
        {
            ref var v = ref storage[i];
            var (hasLower, hasUpper) = (v.HasLower, v.HasUpper);
            var (target, wish) = (v.Share * (WarmDepth * startProduct), weights[i] - x[i]);
            var descent = v.Descent + exchange[i] - (v.Curvature * wish);
            var leastZ = (Vector.SquareRoot(target) * LeastPressure) + Tiny;
            var down = Vector.MaxNative(v.ToLower - (target / (Vector.MaxNative(-descent, default) + leastZ)), default);
            var up = Vector.MaxNative(v.ToUpper - (target / (Vector.MaxNative(descent, default) + leastZ)), default);
            down = Vector.ConditionalSelect(Vector.Equals<double>(hasLower, Lanes.One), down, far);
            up = Vector.ConditionalSelect(Vector.Equals<double>(hasUpper, Lanes.One), up, far);
            var step = Vector.MinNative(Vector.MaxNative(wish, -down), up);
            x[i] += step;
            v.ToLower += step * hasLower;
            v.ToUpper -= step * hasUpper;
            v.Descent += exchange[i] - (v.Curvature * step);
            (v.LowerZ, v.UpperZ) = (hasLower * target / v.ToLower, hasUpper * target / v.ToUpper);
        }
    }

    /// <summary>
    /// Moves along the last direction by these lengths. Then it sets the weights, aims at s z = 0, and tells how far the
    /// optimum still is. A long horizon does not fit the processor's cache, so one pass does both.
    /// </summary>
    public (double Objective, double Gap, double DualResidual) Predict(double primal, double dual)
    {
        Lanes objective = default,
            gap = default,
            residual = default;
        for (var i = 0; i < blocks; i++)
        {
            ref var v = ref storage[i];
            var step = v.StepX * primal;
            var (lowerZ, upperZ) = (v.LowerZ + (v.StepLowerZ * dual), v.UpperZ + (v.StepUpperZ * dual));
            (v.LowerZ, v.UpperZ) = (lowerZ, upperZ);
            x[i] += step;
            v.ToLower += step * v.HasLower;
            v.ToUpper -= step * v.HasUpper;
            v.OverLower = v.HasLower / v.ToLower;
            v.OverUpper = v.HasUpper / v.ToUpper;
            v.LowerTarget = v.UpperTarget = default;
            v.Descent += (exchange[i] * dual) - (v.Curvature * step);
            var barrier = (lowerZ * v.OverLower) + (upperZ * v.OverUpper);
            weights[i] = Lanes.One / (v.Curvature + barrier + new Lanes(damping));
            exchange[i] = x[i] + (weights[i] * v.Descent);
            objective += (v.Cost + (v.Curvature * x[i] * 0.5)) * x[i];
            gap += (lowerZ * v.ToLower) + (upperZ * v.ToUpper);
            residual = Vector.MaxNative(residual, Vector.Abs(v.Descent + lowerZ - upperZ));
        }

        return (Vector.Sum(objective), Gap = Vector.Sum(gap), Max(residual));
    }

    /// <summary>
    /// Aims at s z = <paramref name="centre"/>, less a share of the last direction's second-order error.
    /// </summary>
    public void Correct(double centre, double share)
    {
        for (var i = 0; i < blocks; i++)
        {
            ref var v = ref storage[i];
            var (step, target) = (v.StepX * share, v.Share * centre);
            (v.LowerTarget, v.UpperTarget) = (
                (target - (step * v.StepLowerZ)) * v.OverLower,
                (target + (step * v.StepUpperZ)) * v.OverUpper
            );
            exchange[i] = x[i] + (weights[i] * (v.Descent + v.LowerTarget - v.UpperTarget));
        }
    }

    /// <summary>Completes the direction from Aᵀ Δy, and gives the lengths at which it meets a bound.</summary>
    public (double Primal, double Dual) Direct()
    {
        Lanes primal = Tiny,
            dual = Tiny;
        Lanes byPrimal = default,
            byDual = default,
            byBoth = default;
        for (var i = 0; i < blocks; i++)
        {
            ref var v = ref storage[i];
            var step = v.StepX = weights[i] * (v.Descent + v.LowerTarget - v.UpperTarget + exchange[i]);
            var (lower, upper) = (v.StepLowerZ, v.StepUpperZ);
            primal = Vector.MaxNative(primal, Vector.MaxNative(-step * v.OverLower, step * v.OverUpper));
            dual = Vector.MaxNative(dual, -Vector.MinNative(lower / (v.LowerZ + Tiny), upper / (v.UpperZ + Tiny)));
            byPrimal += step * (v.LowerZ - v.UpperZ);
            byDual += (v.ToLower * lower) + (v.ToUpper * upper);
            byBoth += step * (lower - upper);
        }

        gapSlopes = (Vector.Sum(byPrimal), Vector.Sum(byDual), Vector.Sum(byBoth));
        return (1 / Max(primal), 1 / Max(dual));
    }

    public double GapAfter(double primal, double dual) =>
        Gap + (primal * gapSlopes.Primal) + (dual * gapSlopes.Dual) + (primal * dual * gapSlopes.Both);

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
            Share;
        public Lanes ToLower,
            ToUpper,
            OverLower,
            OverUpper,
            LowerZ,
            UpperZ;

        /// <summary>Aᵀ y less the objective's gradient.</summary>
        public Lanes Descent;

        /// <summary>t / s.</summary>
        public Lanes LowerTarget,
            UpperTarget;
        public Lanes StepX;

        public readonly Lanes StepLowerZ => LowerTarget - LowerZ - (LowerZ * StepX * OverLower);

        public readonly Lanes StepUpperZ => UpperTarget - UpperZ + (UpperZ * StepX * OverUpper);

        public readonly Lanes HasLower => Vector.GreaterThan<double>(LowerZ, Lanes.Zero) & Lanes.One;

        public readonly Lanes HasUpper => Vector.GreaterThan<double>(UpperZ, Lanes.Zero) & Lanes.One;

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
                LowerZ = hasLower & Lanes.One,
                UpperZ = hasUpper & Lanes.One,
                ToLower = Vector.ConditionalSelect(hasLower, Vector.MaxNative(x - lower, margin), Lanes.One),
                ToUpper = Vector.ConditionalSelect(hasUpper, Vector.MaxNative(upper - x, margin), Lanes.One),
            };
            return (block, x);
        }
    }
}
