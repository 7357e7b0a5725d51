using Hems.Controller.Json;
using Hems.Controller.Mqtt;
using Hems.Controller.Operators;
using Hems.Controller.Output;
using Hems.Model.Control;
using Hems.Model.Sites;
using Hems.Mpc;
using Hems.Mpc.Guards;
using Microsoft.Extensions.Logging;

namespace Hems.Controller.Service;

/// <summary>Tells the broker of each cycle, and the log of each change.</summary>
internal sealed class Herald(Site site, Board board, Outbox outbox, ILogger log)
{
    private (ControlMode, Reason, SgReady, bool, bool, bool, bool, BatteryMode)? logged;

    private IReadOnlyList<FlexibleStep>? offered;
    private Dictionary<string, Reason?> overruled = [];

    /// <summary>Nothing is promised while no plan is followed.</summary>
    public static IReadOnlyList<FlexibleStep> Offer(Board board) =>
        board is { Latest.Cycle.Mode: ControlMode.Mpc, Plan: { Outdated: false } inForce }
            ? inForce.Flexibility
            : Array.Empty<FlexibleStep>();

    public void Tell(Moment moment)
    {
        outbox.Retain("state", JsonText.Bytes(writer => writer.WriteState(moment, board, site)));
        foreach (var (i, zone) in site.Zones.Index())
        {
            outbox.RetainIfChanged(
                $"zone/{zone.Name}/state",
                JsonText.Bytes(writer => writer.WriteZoneState(moment, board.Wishes, site, i))
            );
        }

        outbox.RetainIfChanged("alarms", JsonText.Bytes(writer => writer.WriteAlarms(board.Alarms.All, site)));
        if (board.Totals is { } totals)
        {
            outbox.RetainIfChanged("energy", JsonText.Bytes(writer => writer.WriteEnergy(totals)));
        }

        if (!ReferenceEquals(offered, offered = Offer(board)))
        {
            outbox.Retain("grid/flexibility", JsonText.Bytes(writer => writer.WriteFlexibility(offered)));
        }

        TellOperator(moment);
        board.WishDesk.Give();
        var (cycle, pump) = (moment.Cycle, moment.Cycle.Command.HeatPump);
        var gist = (
            cycle.Mode,
            cycle.Reason,
            pump.SgReady,
            pump.HeatKw > 0,
            pump.HotWaterKw > 0,
            pump.Cools,
            cycle.Command.Circuit?.Kw > 0,
            cycle.Command.Battery.Mode
        );
        if (gist != logged)
        {
            logged = gist;
            var (mode, reason, action) = (
                JsonText.Word(cycle.Mode),
                JsonText.Word(cycle.Reason),
                PlanTable.Describe(cycle.Command, site)
            );
            log.Acting(mode, reason, action);
        }
    }

    /// <summary>Acknowledges a block or limit again whenever the heat pump stops or resumes keeping to it.</summary>
    private void TellOperator(Moment moment)
    {
        var running = board.Signals.Where(signal =>
            signal.Kind is SignalKind.Block or SignalKind.ImportLimit && signal.Covers(moment.Readings.Time)
        );
        var before = overruled;
        overruled = running.DistinctBy(signal => signal.Id).ToDictionary(signal => signal.Id, _ => moment.Overruled);
        foreach (var (id, why) in overruled.Where(each => each.Value != before.GetValueOrDefault(each.Key)))
        {
            var reason = why is null ? "it is followed again" : OperatorGuard.Describe(why.Value);
            outbox.Send("grid/signal/ack", new Acknowledgement(id, true, reason).Json);
        }
    }
}
