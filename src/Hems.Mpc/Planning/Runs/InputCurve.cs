using System.Runtime.CompilerServices;

namespace Hems.Mpc.Planning.Runs;

/// <summary>
/// Electricity for heat in one step: a fixed draw while running, and an input for each kW that rises evenly beyond the
/// minimum load.
/// </summary>
/// <param name="RunningKw">The fixed draw, beyond the standby.</param>
internal readonly record struct InputCurve(
    double MinimumKw,
    double MostKw,
    double RunningKw,
    double AtMinimum,
    double Slope
)
{
    private readonly double perMinimumKw = 1 / Math.Max(MinimumKw, 1e-9);

    /// <summary>
    /// The output with the best COP. For less heat, it is cheapest to run at this output for a part of the time.
    /// </summary>
    public double EfficientKw { get; } =
        RunningKw > 0 ? Math.Max(MinimumKw, Math.Min(MostKw, Math.Sqrt(RunningKw / Slope))) : MinimumKw;

    /// <summary>Below this heat, the input for each kW stays as it is there.</summary>
    public double FlatBelowKw { get; init; } = MinimumKw;

    /// <summary>Less heat than the minimum is a run for a part of the step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double FixedKw(double heatKw) => RunningKw * double.MinNative(1, heatKw * perMinimumKw);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double VariableKw(double heatKw) =>
        heatKw * (AtMinimum + (Slope * (double.MaxNative(heatKw, FlatBelowKw) - MinimumKw)));

    /// <summary>
    /// Where the compressor may start and stop at will. Heat beyond its most comes from the backup heater.
    /// </summary>
    public double RelaxedElectricKw(double heatKw)
    {
        var compressorKw = Math.Min(heatKw, MostKw);
        return RunningKw > 0 && compressorKw < EfficientKw
            ? compressorKw / EfficientKw * (RunningKw + VariableKw(EfficientKw))
            : FixedKw(compressorKw) + VariableKw(compressorKw) + heatKw - compressorKw;
    }
}
