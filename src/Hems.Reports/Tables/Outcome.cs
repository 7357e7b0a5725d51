using System.Text.Json;
using Hems.Files;
using Hems.Model;
using Hems.Simulation;
using Hems.Simulation.Results;

namespace Hems.Reports.Tables;

/// <param name="Trace">Empty unless a trace or a report was asked for.</param>
internal sealed record Outcome(Scenario Scenario, Indicators Indicators, IReadOnlyList<TraceStep> Trace)
{
    public string Name => Spelling.Word(Scenario.Controller);

    public static void WriteJson(Utf8JsonWriter writer, IReadOnlyList<Outcome> outcomes)
    {
        if (outcomes is [var only])
        {
            IndicatorRow.WriteJson(writer, only.Scenario.Truth, only.Indicators);
            return;
        }

        writer.WriteStartObject();
        foreach (var outcome in outcomes)
        {
            writer.WritePropertyName(outcome.Name);
            IndicatorRow.WriteJson(writer, outcome.Scenario.Truth, outcome.Indicators);
        }

        writer.WriteEndObject();
    }
}
