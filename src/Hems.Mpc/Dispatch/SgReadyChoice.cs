using Hems.Model.Control;
using Hems.Model.Planning;

namespace Hems.Mpc.Dispatch;

/// <summary>
/// Raised where the plan runs at a good price, and otherwise normal. Planning never blocks, since a relay would stay
/// blocked if we died, and never forces, since that may switch on the electric heater.
/// </summary>
internal static class SgReadyChoice
{
    /// <summary>A raised state costs COP, so the price must lie this far below the coming day's mean.</summary>
    private const double GoodPrice = 0.85;

    private const double ClearlyColdK = 0.5;

    public static SgReady Of(Situation situation, Plan plan, int index)
    {
        var step = plan.Steps[index];
        var (sum, hours) = (0.0, 0.0);
        for (var k = index; k < plan.Steps.Count && hours < 24; k++)
        {
            (sum, hours) = (sum + (plan.MarginalPrices[k] * plan.Steps[k].Hours), hours + plan.Steps[k].Hours);
        }

        var cheap = plan.MarginalPrices[index] < GoodPrice * sum / hours;
        var cold = step.HeatKw > 0 && situation.Temperatures.RoomC < situation.Comfort.LowC - ClearlyColdK;
        return cold || (cheap && step.HeatKw + step.HotWaterKw > 0) ? SgReady.Raised : SgReady.Normal;
    }
}
