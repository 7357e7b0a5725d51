using Hems.Model.Control;
using Hems.Model.Heating;

namespace Hems.Mpc.Learning;

/// <summary>A step of a heat pump's life, with means over all of it.</summary>
/// <param name="RunningShare">Of the step's time.</param>
internal readonly record struct PumpStep(
    double Hours,
    double OutdoorC,
    double FlowC,
    double HeatKw,
    double ElectricKw,
    double RunningShare
)
{
    private const double WholeShare = 0.99;

    /// <summary>The compressor has run through this step and the one before.</summary>
    public bool IsSteady { get; init; }

    /// <summary>The heat that was ordered, if that was all that the unit could give.</summary>
    public double? FullOrderKw { get; init; }

    /// <summary>
    /// Samples that an earlier release stored lack the running time, and are taken to run at the least load or above.
    /// </summary>
    public static List<PumpStep> Of(IEnumerable<HouseSample> samples, HeatPump pump)
    {
        var steps = new List<PumpStep>();
        HouseSample? before = null;
        foreach (var sample in samples)
        {
            if (sample is { ElectricKw: >= 0 and var electricKw, OutputKw: { } heatKw })
            {
                var share = sample.RunningShare ?? Math.Clamp(heatKw / Math.Max(pump.MinHeatKw, 0.1), 0, 1);
                var ranBefore = before?.RunningShare > WholeShare && before.Start + before.Length == sample.Start;
                steps.Add(
                    new(
                        sample.Length.TotalHours,
                        sample.OutdoorC,
                        sample.OutputC ?? double.NaN,
                        heatKw,
                        electricKw,
                        share
                    )
                    {
                        IsSteady = ranBefore && share > WholeShare,
                        FullOrderKw = sample.FullOrderKw,
                    }
                );
            }

            before = sample;
        }

        return steps;
    }

    public double PredictedKw(HeatPump pump) =>
        (pump.StandbyKw * (1 - RunningShare))
        + (pump.RunningKw * RunningShare)
        + (HeatKw > 0 && double.IsFinite(FlowC) ? HeatKw * pump.InputPerKw(OutdoorC, FlowC) : 0);
}
