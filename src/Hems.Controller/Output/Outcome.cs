using Hems.Controller.Json;
using Hems.Simulation;
using Hems.Simulation.Results;

namespace Hems.Controller.Output;

/// <param name="Trace">Empty unless a trace or a report was asked for.</param>
internal sealed record Outcome(Scenario Scenario, Indicators Indicators, IReadOnlyList<TraceStep> Trace)
{
    public string Name => JsonText.Word(Scenario.Controller);
}
