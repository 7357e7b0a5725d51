using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Storage.Records;
using NodaTime;

namespace Hems.Runtime.Diagnosis;

/// <summary>Plans as they are kept for drawing and comparing.</summary>
internal static class PlanRecords
{
    /// <summary>A whole day, also when the clocks go back.</summary>
    private static readonly Duration Reach = Duration.FromHours(25);

    /// <summary>Fine enough for a price.</summary>
    public static double Round(double value) => Math.Round(value, 4) + 0.0;

    public static PlanRecord Of(Plan plan, Site site)
    {
        var start = plan.Steps[0].Time;
        var steps = plan.Steps.TakeWhile(step => step.Time < start + Reach).ToList();
        double?[] Values(StepColumn column) =>
            [.. steps.Select(step => column.Value(step) is { } v && double.IsFinite(v) ? Round(v) : (double?)null)];
        var columns = StepColumn.Of(site).DistinctBy(column => column.Name);
        return new(start, plan.Command.Describe(site), columns.ToDictionary(column => column.Name, Values));
    }

    /// <summary>The value of the step that holds this time, if the plan reaches it.</summary>
    public static double? At(this PlanRecord plan, string column, Instant time)
    {
        var end = plan.Time;
        foreach (var (index, minutes) in plan.Columns["minutes"].Index())
        {
            end += Duration.FromMinutes(minutes ?? 0);
            if (time >= plan.Time && time < end)
            {
                return plan.Columns.GetValueOrDefault(column)?[index];
            }
        }

        return null;
    }
}
