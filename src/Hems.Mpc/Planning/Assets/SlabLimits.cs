using Hems.Model.Buildings;

namespace Hems.Mpc.Planning.Assets;

/// <summary>A slab's hard limits in one step. They always leave room for doing nothing.</summary>
/// <param name="LowestFlowC">While the slab is cooled.</param>
internal readonly record struct SlabLimits(
    double LeastC,
    double MostC,
    bool TakesHeat = true,
    double? LowestFlowC = null
)
{
    /// <summary>Further than any plan takes a slab.</summary>
    private const double FarK = 60;

    /// <summary>With less than this between the slab and the coldest flow, there is no cooling to speak of.</summary>
    private const double UsefulK = 0.5;

    /// <param name="idleC">The slab under the least that the circuit can do.</param>
    public static SlabLimits Of(Problem problem, Zone zone, in Slot slot, in ZoneOutlook outlook, double idleC)
    {
        var circuit = problem.Circuit;
        if (!circuit.Cools)
        {
            // A slab that is too warm by itself must not keep its neighbours from being heated.
            return !circuit.IsPlain && idleC > zone.SlabMaxC - Problem.Leeway
                ? new(idleC - 1, idleC + FarK, TakesHeat: false)
                : new(idleC - 1, Math.Max(zone.SlabMaxC, idleC + Problem.Leeway));
        }

        if (circuit.ActsOnAir)
        {
            return new(idleC - FarK, idleC + 1);
        }

        var flowC = problem.Request.Site.Cooling.LowestFlowC(slot.Outlook.DewPointC);
        var leastC = Math.Min(flowC, idleC - Problem.Leeway);
        return flowC < Math.Min(idleC, outlook.HighC + 2) - UsefulK
            ? new(leastC - 1, idleC + 1, LowestFlowC: flowC)
            : new(leastC, idleC + 1, TakesHeat: false);
    }
}
