namespace Hems.Simulation.Plants.Units;

/// <summary>
/// A figure whose logarithm is a quadratic in the temperatures of source and flow, both in tens of kelvin from 7 and 35 °C.
/// </summary>
internal sealed record Surface(
    double At7And35,
    double Source,
    double Flow,
    double SourceSquared = 0,
    double SourceTimesFlow = 0,
    double FlowSquared = 0
)
{
    private const double ColdestSourceC = -25;
    private const double ColdestFlowC = 20;
    private const double HottestFlowC = 70;

    /// <summary>Above this a unit throttles its evaporator, and a warmer source gains nothing.</summary>
    private const double WarmestSourceC = 20;

    /// <summary>The smallest of the certified points. A smaller lift gains nothing either.</summary>
    private const double SmallestLiftK = 12;

    public double At(double sourceC, double flowC)
    {
        flowC = Math.Clamp(flowC, ColdestFlowC, HottestFlowC);
        sourceC = Math.Clamp(sourceC, ColdestSourceC, Math.Min(WarmestSourceC, flowC - SmallestLiftK));
        var s = (sourceC - 7) / 10;
        var f = (flowC - 35) / 10;
        var linear = (Source * s) + (Flow * f);
        var quadratic = (SourceSquared * s * s) + (SourceTimesFlow * s * f) + (FlowSquared * f * f);
        return At7And35 * Math.Exp(linear + quadratic);
    }
}
