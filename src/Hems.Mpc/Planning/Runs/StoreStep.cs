using System.Runtime.CompilerServices;
using Hems.Model;

namespace Hems.Mpc.Planning.Runs;

/// <summary>
/// How a store answers in one step when its heating strays from a solution. Kelvins count from there.
/// </summary>
internal readonly record struct StoreStep
{
    public Triple FromFirst { get; init; }

    public Triple FromSecond { get; init; }

    public Triple FromThird { get; init; }

    public Triple PerKw { get; init; }

    /// <summary>What a kelvin more at the end of this step costs, over all the rest of the plan.</summary>
    public Triple Duals { get; init; }

    public Triple CostPerK { get; init; }

    /// <summary>The first node's soft limits.</summary>
    public double ToLowK { get; init; }

    public double ToHighK { get; init; }

    /// <summary>Of several stores as one, how much less than their mean they can lose before the first is at its limit.</summary>
    public double UnevenK { get; init; }

    public double BelowCostPerK { get; init; }

    public double BelowCostPerK2 { get; init; }

    public double AboveCostPerK2 { get; init; }

    /// <summary>The second node's hard limit.</summary>
    public double HeadroomK { get; init; }

    /// <summary>What each kW takes from that headroom for as long as it flows.</summary>
    public double HeadroomKPerKw { get; init; }

    /// <summary>What a kelvin more at the start of this step costs, over all the rest of the plan.</summary>
    public Triple WorthBefore => new(Duals.Dot(FromFirst), Duals.Dot(FromSecond), Duals.Dot(FromThird));

    /// <summary>Several stores as one, whose kelvins are their mean, where each gets its share of a change.</summary>
    public static StoreStep Joined(ReadOnlySpan<StoreStep> parts, ReadOnlySpan<double> shares)
    {
        var (sum, meanPerKw, nearestK) = (default(StoreStep), 0.0, double.NegativeInfinity);
        for (var i = 0; i < parts.Length; i++)
        {
            meanPerKw += shares[i] * shares[i] * parts[i].PerKw.Second;
            nearestK = Math.Max(nearestK, parts[i].ToLowK);
        }

        for (var i = 0; i < parts.Length; i++)
        {
            var (part, share) = (parts[i], shares[i]);
            var kelvins = share * part.PerKw.Second / meanPerKw;
            sum = new StoreStep
            {
                FromFirst = sum.FromFirst + (part.FromFirst * share),
                FromSecond = sum.FromSecond + (part.FromSecond * share),
                FromThird = sum.FromThird + (part.FromThird * share),
                PerKw = sum.PerKw + (part.PerKw * (share * share)),
                Duals = sum.Duals + (part.Duals * kelvins),
                CostPerK = sum.CostPerK + (part.CostPerK * kelvins),
                ToLowK = sum.ToLowK + (part.ToLowK * share),
                ToHighK = sum.ToHighK + (part.ToHighK * share),
                BelowCostPerK2 = sum.BelowCostPerK2 + (part.BelowCostPerK2 * kelvins * kelvins),
                AboveCostPerK2 = sum.AboveCostPerK2 + (part.AboveCostPerK2 * kelvins * kelvins),
                HeadroomK = sum.HeadroomK + (part.HeadroomK * share),
                HeadroomKPerKw = sum.HeadroomKPerKw + (part.HeadroomKPerKw * share * share),
            };
        }

        // One that the solution itself leaves below its limit is not the others' matter.
        return sum with { UnevenK = Math.Max(0, Math.Min(0, nearestK) - sum.ToLowK) };
    }

    /// <summary>The answer to cold, in kelvins that count downwards.</summary>
    public StoreStep Mirrored() =>
        this with
        {
            Duals = Duals * -1,
            CostPerK = CostPerK * -1,
            ToLowK = -ToHighK,
            ToHighK = -ToLowK,
            BelowCostPerK2 = AboveCostPerK2,
            AboveCostPerK2 = BelowCostPerK2,
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Triple Carry(Triple offset) =>
        (FromFirst * offset.First) + (FromSecond * offset.Second) + (FromThird * offset.Third);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double CostAt(Triple offset)
    {
        var below = double.MaxNative(0, ToLowK - offset.First);
        var above = double.MaxNative(0, offset.First - ToHighK);
        return CostPerK.Dot(offset)
            + (below * (BelowCostPerK + (below * BelowCostPerK2)))
            + (above * above * AboveCostPerK2);
    }
}
