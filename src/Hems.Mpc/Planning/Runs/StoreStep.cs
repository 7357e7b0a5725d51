namespace Hems.Mpc.Planning.Runs;

/// <summary>A value for each node of a store: room and slab, or the tank twice.</summary>
internal readonly record struct Pair(double First, double Second)
{
    public static Pair operator +(Pair a, Pair b) => new(a.First + b.First, a.Second + b.Second);

    public static Pair operator *(Pair a, double factor) => new(a.First * factor, a.Second * factor);

    public double Dot(Pair other) => (First * other.First) + (Second * other.Second);
}

/// <summary>
/// How a store answers in one step when its heating strays from a solution. Kelvins count from there.
/// </summary>
internal readonly record struct StoreStep
{
    public Pair FromFirst { get; init; }

    public Pair FromSecond { get; init; }

    public Pair PerKw { get; init; }

    /// <summary>What a kelvin more at the end of this step costs, over all the rest of the plan.</summary>
    public Pair Duals { get; init; }

    public Pair CostPerK { get; init; }

    /// <summary>The first node's soft limits.</summary>
    public double ToLowK { get; init; }

    public double ToHighK { get; init; }

    public double BelowCostPerK { get; init; }

    public double BelowCostPerK2 { get; init; }

    public double AboveCostPerK2 { get; init; }

    /// <summary>The second node's hard limit.</summary>
    public double HeadroomK { get; init; }

    public Pair Carry(Pair offset) => (FromFirst * offset.First) + (FromSecond * offset.Second);

    public double CostAt(Pair offset)
    {
        var below = double.MaxNative(0, ToLowK - offset.First);
        var above = double.MaxNative(0, offset.First - ToHighK);
        return CostPerK.Dot(offset)
            + (below * (BelowCostPerK + (below * BelowCostPerK2)))
            + (above * above * AboveCostPerK2);
    }
}
