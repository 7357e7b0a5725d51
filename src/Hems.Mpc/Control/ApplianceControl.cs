using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Loads;
using Hems.Mpc.Allocation;
using Hems.Mpc.Dispatch;

namespace Hems.Mpc.Control;

/// <summary>
/// One appliance. While it runs, limits count it with the household. It starts only where the connection has room, and
/// without a plan as late as its deadline allows.
/// </summary>
internal sealed class ApplianceControl(Appliance appliance) : IAssetControl
{
    private bool wasOn;
    private bool isOn;
    private bool mustGoOn;

    public ControlCycle Want(ControlCycle cycle, CycleContext context)
    {
        wasOn = context.Elapsed > NodaTime.Duration.Zero ? isOn : wasOn;
        var need = context.NeedOf(appliance);
        mustGoOn = need is { IsUnbroken: true } && context.Loads[appliance.Name]?.Session is { End: null };
        var runs =
            need?.From <= context.Readings.Time && (context.IsUrgent(need) || context.Step?.KwOf(appliance) > 0);
        return cycle with { Command = cycle.Command.With(appliance, runs ? appliance.PowerKw : 0) };
    }

    public PowerRequest Request(Command wanted, CycleContext context) =>
        new(Priority.Appliance, wasOn ? 0 : wanted.AssetsKw[appliance.Name] ?? 0);

    public (ControlCycle Cycle, double TakenKw) Take(ControlCycle cycle, Grant grant, CycleContext context)
    {
        var leftKw = GridOrders.Least(
            grant.Under(Priority.Connection),
            context.Orders.SiteKw is null ? null : grant.Under(Priority.Operator)
        );
        var addedKw = Request(cycle.Command, context).WantedKw;
        return leftKw < addedKw && !mustGoOn
            ? (cycle with { Command = cycle.Command.With(appliance, 0) }, 0)
            : (cycle, addedKw);
    }

    public ControlCycle Finish(ControlCycle cycle, CycleContext context)
    {
        isOn = cycle.Command.AssetsKw[appliance.Name] > 0;
        return cycle;
    }
}
