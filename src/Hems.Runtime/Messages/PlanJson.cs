using System.Text.Json;
using Hems.Files;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Mpc;

namespace Hems.Runtime.Messages;

internal static class PlanJson
{
    public static void WritePlan(this Utf8JsonWriter writer, Plan plan, Site site)
    {
        writer.WriteStartObject();
        writer.WriteWord("status", plan.Status);
        if (plan.Failure is not null)
        {
            writer.WriteString("failure", plan.Failure);
        }

        // Unrounded, so that it can be compared with another solver's optimum of the exported problem.
        if (plan.Objective is { } objective && double.IsFinite(objective))
        {
            writer.WriteNumber("objective", objective);
        }
        else
        {
            writer.WriteNull("objective");
        }

        writer.WriteFigure("solve_ms", plan.SolveMs);
        writer.WritePropertyName("command");
        writer.WriteCommand(plan.Command, site);
        writer.WriteStartArray("steps");
        var columns = StepColumn.Of(site);
        foreach (var step in plan.Steps)
        {
            writer.WriteStep(step, columns);
        }

        writer.WriteEndArray();
        writer.WriteEndObject();
    }

    public static void WriteFlexibility(this Utf8JsonWriter writer, IReadOnlyList<FlexibleStep> steps)
    {
        writer.WriteStartObject();
        writer.WriteStartArray("steps");
        foreach (var step in steps)
        {
            writer.WriteStartObject();
            writer.WriteTime("time", step.Time);
            writer.WriteNumber("minutes", step.Minutes);
            writer.WriteFigure("planned_kw", Math.Round(step.PlannedKw, 2));
            writer.WriteFigure("up_kw", Math.Round(step.UpKw, 2));
            writer.WriteFigure("down_kw", Math.Round(step.DownKw, 2));
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
        writer.WriteEndObject();
    }

    private static void WriteStep(this Utf8JsonWriter writer, Step step, IReadOnlyList<StepColumn> columns)
    {
        writer.WriteStartObject();
        writer.WriteTime("time", step.Time);
        foreach (var column in columns)
        {
            writer.WriteFigure(column.Name, column.Value(step));
        }

        writer.WriteBoolean("price_estimated", step.PriceEstimated);
        writer.WriteBoolean("surplus", step.Surplus);
        writer.WriteEndObject();
    }
}
