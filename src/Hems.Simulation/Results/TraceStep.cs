using Hems.Model.Control;
using Hems.Model.Planning;

namespace Hems.Simulation.Results;

/// <summary>What really happened in a step. Where the flow turned within it, there is both import and export.</summary>
/// <param name="SgReady">The state that the plant had for most of the step.</param>
public sealed record TraceStep(Step Step, SgReady SgReady, double ImportKw, double ExportKw)
{
    /// <summary>By how much the step has raised the fixed fees and peak charges.</summary>
    public double Charges { get; init; }

    /// <summary>Per kWh of district heat.</summary>
    public double DistrictPrice { get; init; }

    /// <summary>Against buying the same load, with nothing to sell.</summary>
    public double PvAndBatterySaving =>
        (
            ((Step.HouseholdKw + Step.HeatPumpKw + Step.LoadsKw - ImportKw) * Step.ImportPrice)
            + (ExportKw * Step.ExportPrice)
        ) * Step.Hours;

    public double Bill =>
        Charges
        + (Step.DistrictKw * DistrictPrice * Step.Hours)
        + (
            (
                (ImportKw * Step.ImportPrice)
                - (ExportKw * Step.ExportPrice)
                + (Step.HeatPumpKw * (Step.HeatPumpPrice - Step.ImportPrice) ?? 0)
            ) * Step.Hours
        );
}
