using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Mpc.Allocation;
using Hems.Mpc.Dispatch;

namespace Hems.Mpc.Control;

/// <summary>A second source of heat. Under a limit it gets its whole wish or nothing, since a relay may carry it.</summary>
internal sealed class SourceControl(SecondSource source) : IAssetControl
{
    /// <summary>One that is meant to run on the sun and cannot modulate may buy this share of its power.</summary>
    private const double BoughtShare = 0.2;

    public ControlCycle Want(ControlCycle cycle, CycleContext context)
    {
        double? kw = null;
        if (context is { Step: { } step, Situation: { } situation })
        {
            kw = PlannedCommand.SourceKw(source, situation, step);
            var takesAllSurplus =
                kw > 0
                && source.Modulates
                && IsOnSurplus(cycle.Command, context)
                && step.GridKw >= -PlannedCommand.NoFlowKw;
            kw = takesAllSurplus ? source.PowerKw : kw;
        }
        else if (
            context is { NeedsHelp: true, Situation: { Circuit.Cools: false, SinkLeftK: > 0 } }
            && !source.HeatsTank
        )
        {
            // A released output is off, so it has to be switched on for a cold room.
            kw = source.PowerKw;
        }

        return cycle with
        {
            Command = cycle.Command.With(source, context.IsBlocked && source.IsElectric ? kw * 0 : kw),
        };
    }

    public PowerRequest Request(Command wanted, CycleContext context)
    {
        var kw = source.IsElectric ? wanted.AssetsKw[source.Key] ?? 0 : 0;
        var priority = source.HeatsTank ? Priority.SecondSource : context.ForRooms(Priority.SecondSource);
        var request = new PowerRequest(priority, kw) { LeastKw = kw, Meter = context.Balance.HeatingMeter };
        return (IsOnSurplus(wanted, context), source.Modulates) switch
        {
            (true, true) => request with { LeastKw = 0, BeyondSurplusKw = 0 },
            (true, false) when context.Site.Battery is null => request with { BeyondSurplusKw = BoughtShare * kw },
            _ => request,
        };
    }

    public (ControlCycle Cycle, double TakenKw) Take(ControlCycle cycle, Grant grant, CycleContext context) =>
        source.IsElectric && cycle.Command.AssetsKw[source.Key] > grant.Kw
            ? (cycle with { Command = cycle.Command.With(source, grant.Kw) }, grant.Kw)
            : (cycle, grant.Kw);

    /// <summary>
    /// Hot water that is planned without import or discharge is meant for the surplus, whatever that really is.
    /// </summary>
    private bool IsOnSurplus(Command command, CycleContext context) =>
        source.HeatsTank
        && context.Step is { GridKw: < PlannedCommand.NoFlowKw, BatteryKw: > -PlannedCommand.NoFlowKw }
        && context.SurplusKw is not null
        && command.HeatPump.ElectricKw is not null;
}
