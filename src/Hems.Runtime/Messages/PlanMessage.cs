using System.Text.Json.Serialization;
using Hems.Model;
using Hems.Model.Heating;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Mpc;

namespace Hems.Runtime.Messages;

/// <param name="Objective">A decimal is not rounded, so it can be compared with another solver's optimum.</param>
internal sealed record PlanMessage(
    PlanStatus Status,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Failure,
    decimal? Objective,
    double SolveMs,
    CommandMessage Command,
    IEnumerable<Fields> Steps
)
{
    /// <summary>For a single plan. The service has them in its state.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Dictionary<string, LoadMessage>? Loads { get; set; }

    public static PlanMessage Of(Plan plan, Site site)
    {
        var columns = StepColumn.Of(site);
        var steps = plan.Steps.Select(step =>
            new Fields
            {
                ["time"] = step.Time,
                ["price_estimated"] = step.PriceEstimated,
                ["sg_ready"] = (int?)step.SgReady,
                ["surplus"] = step.Surplus,
            }
                .With(site.HeatPump.Control == HeatPumpControl.Offset ? Setpoints(step) : [])
                .With(columns.Select(column => (column.Name, column.Value(step))))
        );
        var objective = plan.Objective is > -1e28 and < 1e28 ? (decimal?)plan.Objective : null;
        return new(plan.Status, plan.Failure, objective, plan.SolveMs, CommandMessage.Of(plan.Command, site), steps);
    }

    private static (string, double?)[] Setpoints(Step step) =>
        [("offset_k", step.Order?.OffsetK), ("tank_setpoint_c", step.Order?.TankC)];
}

internal sealed record FlexibilityMessage(IEnumerable<FlexibleStep> Steps)
{
    public static FlexibilityMessage Of(IEnumerable<FlexibleStep> steps) =>
        new(
            steps.Select(step => new FlexibleStep(
                step.Time,
                step.Minutes,
                Round(step.PlannedKw),
                Round(step.UpKw),
                Round(step.DownKw)
            ))
        );

    private static double Round(double kw) => Math.Round(kw, 2);
}
