using Hems.Model;
using Hems.Reports.Phrases;
using Hems.Simulation;
using Hems.Simulation.Results;

namespace Hems.Reports.Tables;

/// <param name="Trace">Empty unless a trace or a report was asked for.</param>
internal sealed record Outcome(Scenario Scenario, Indicators Indicators, IReadOnlyList<TraceStep> Trace)
{
    public string Name => Spelling.Word(Scenario.Controller);

    /// <summary>For people, where <see cref="Name"/> is for options and JSON.</summary>
    public string Title => ControllerWords.Name(Scenario.Controller, Scenario.Site, Wording.English);

    public string Legend =>
        $"{Title} ({Name}): {ControllerWords.Meaning(Scenario.Controller, Scenario.Site, Wording.English)}";

    /// <summary>In a home without a heat pump, several rules do the same and have one title.</summary>
    public static IReadOnlyList<Outcome> Distinct(IEnumerable<Outcome> outcomes) =>
        [.. outcomes.DistinctBy(outcome => outcome.Title)];

    public static Fields Json(IReadOnlyList<Outcome> outcomes) =>
        outcomes is [var only]
            ? IndicatorRow.Json(only.Scenario.Truth, only.Indicators)
            : outcomes.Aggregate(new Fields(), (all, each) => all.Where(true, each.Name, Json([each])));
}
