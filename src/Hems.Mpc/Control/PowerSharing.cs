using Hems.Model.Control;
using Hems.Model.Sites;
using Hems.Model.Tariffs;
using Hems.Mpc.Allocation;
using Hems.Mpc.Dispatch;
using Hems.Mpc.Limits;

namespace Hems.Mpc.Control;

/// <summary>Gathers the limits of a cycle, and cuts each asset's command to its share.</summary>
internal sealed class PowerSharing(Site site)
{
    private readonly ConnectionLimit connection = new(site);

    /// <inheritdoc cref="ConnectionLimit.DoubtsMeter"/>
    public bool DoubtsMeter => connection.DoubtsMeter;

    public ControlCycle Allocate(ControlCycle cycle, CycleContext context, IAssetControl[] controls, PeakMeter peaks)
    {
        var surplusKw = context.Site.Sources.Count == 0 ? null : context.SurplusKw - context.PlannedChargeKw;
        var limits = OperatorGuard.Limits(context).ToList();
        ReadOnlySpan<PowerLimit?> others =
        [
            connection.Next(context),
            IslandLimit.Of(context),
            PeakLimit.OfImport(context, peaks),
            surplusKw is { } kw ? new PowerLimit(Priority.Surplus, kw) : null,
        ];
        foreach (var other in others)
        {
            if (other is { } limit)
            {
                limits.Add(limit);
            }
        }

        return limits.Count == 0 ? cycle : Share(cycle, context, controls, limits);
    }

    public static double? ExportLimitKw(CycleContext context, PeakMeter peaks)
    {
        var plannedKw = context.Step is { } step
            ? PlannedCommand.ExportLimitKw(context.Site, context.Objective, step)
            : null;
        return GridOrders.Least(
            GridOrders.Least(plannedKw, PeakLimit.ExportKw(context, peaks)),
            context.Orders.ExportKw
        );
    }

    private static ControlCycle Share(
        ControlCycle cycle,
        CycleContext context,
        IAssetControl[] controls,
        List<PowerLimit> limits
    )
    {
        var requests = Array.ConvertAll(controls, control => control.Request(cycle.Command, context));
        Allocator.Share(
            limits,
            requests,
            (index, grant) =>
            {
                (cycle, var takenKw) = controls[index].Take(cycle, grant, context);
                return takenKw;
            }
        );
        return cycle;
    }
}
