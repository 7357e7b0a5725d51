using Hems.Model;
using Hems.Simulation;
using Hems.Simulation.Results;

namespace Hems.Reports.Tables;

/// <param name="Trace">Empty unless a trace or a report was asked for.</param>
internal sealed record Outcome(Scenario Scenario, Indicators Indicators, IReadOnlyList<TraceStep> Trace)
{
    public string Name => Spelling.Word(Scenario.Controller);

    public static Fields Json(IReadOnlyList<Outcome> outcomes) =>
        outcomes is [var only]
            ? IndicatorRow.Json(only.Scenario.Truth, only.Indicators)
            : outcomes.Aggregate(new Fields(), (all, each) => all.Where(true, each.Name, Json([each])));
}
