using Hems.Model.Control;
using Hems.Model.Planning;

namespace Hems.Simulation.Results;

/// <summary>What really happened in a step. Where the flow turned within it, there is both import and export.</summary>
/// <param name="SgReady">The state at the start of the step.</param>
public sealed record TraceStep(Step Step, SgReady SgReady, double ImportKw, double ExportKw)
{
    public double Bill => ((ImportKw * Step.ImportPrice) - (ExportKw * Step.ExportPrice)) * Step.Hours;
}
