using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Mpc.Allocation;
using Hems.Mpc.Dispatch;

namespace Hems.Mpc.Control;

/// <summary>A split unit, which is switched off where its electricity cannot be had.</summary>
internal sealed class SplitUnitControl : IAssetControl
{
    public ControlCycle Want(ControlCycle cycle, CycleContext context) =>
        context is { IsBlocked: true, Situation.Circuit.Cools: true } ? Stopped(cycle) : cycle;

    public PowerRequest Request(Command wanted, CycleContext context)
    {
        var eer = context.Site.Cooling.Eer(context.Site.HeatPump, context.Balance.OutdoorC, Cooling.CoilC);
        var kw = wanted.Circuit is { RoomC: not null } split ? split.Kw / eer : 0;
        return new(Priority.SecondSource, kw) { LeastKw = kw, Meter = context.Balance.HeatingMeter };
    }

    public (ControlCycle Cycle, double TakenKw) Take(ControlCycle cycle, Grant grant, CycleContext context) =>
        (grant.Kw == 0 && cycle.Command.Circuit is { RoomC: not null } ? Stopped(cycle) : cycle, grant.Kw);

    private static ControlCycle Stopped(ControlCycle cycle) =>
        cycle with { Command = cycle.Command with { Circuit = new CircuitCommand(0) } };
}
