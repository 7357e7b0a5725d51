namespace Hems.Mpc.Planning.Runs;

/// <summary>
/// How a store between the compressor and the zones answers in one step when its heating strays from a solution.
/// Kelvins count from there, and upwards is fuller.
/// </summary>
internal readonly record struct BufferStep
{
    /// <summary>A store that is less than this above what the zones need is only passing heat on.</summary>
    private const double StoringK = 0.5;

    public double Retention { get; init; }

    public double KPerKw { get; init; }

    /// <summary>What a kelvin more at the end of this step costs, over all the rest of the plan.</summary>
    public double Dual { get; init; }

    public double CostPerK { get; init; }

    /// <summary>How far it is above what the zones' draw needs.</summary>
    public double SpareK { get; init; }

    public double HeadroomK { get; init; }

    /// <summary>How much fuller it must be for each kW that the zones draw.</summary>
    public double ZonesKPerKw { get; init; }

    public double DrawKw { get; init; }

    /// <summary>The second derivative of the cost of that draw.</summary>
    public double DrawCurvature { get; init; }

    /// <summary>
    /// What the zones draw beyond the solution, if the store would otherwise end at this offset. They get less once it
    /// is too empty for them. They get more as soon as it is fuller, unless the solution uses it to keep heat.
    /// </summary>
    /// <param name="mostKw">What their slabs can still take.</param>
    public double PassedKw(double offsetK, double mostKw)
    {
        var keptK = SpareK > StoringK ? HeadroomK / 2 : 0;
        var beyondK = offsetK - Math.Clamp(offsetK, -Math.Max(0, SpareK), Math.Max(0, keptK));
        return Math.Max(-DrawKw, Math.Min(mostKw, beyondK / (ZonesKPerKw + KPerKw)));
    }

    public double CostAt(double offsetK, double passedKw) =>
        (CostPerK * offsetK) + (DrawCurvature * passedKw * (DrawKw + (passedKw / 2)));
}
