using Hems.Model.Control;
using Hems.Model.Sites;
using Hems.Runtime;
using Hems.Runtime.Messages;
using Hems.Runtime.Operators;
using Hems.Runtime.State;
using Hems.Simulation.Controllers;
using NodaTime;

namespace Hems.Controller.Cosim;

/// <summary>Takes a simulator's lines by the service's rules for wishes, signals and alarms.</summary>
internal sealed class CosimHome(Site site, MpcController controller, CosimMemory? memory)
{
    private List<Alarm> alarms = [];

    public CosimMessage Take(CosimLine line)
    {
        var now = line.Readings.Time;
        controller.Wishes = line.Wishes.Aggregate(controller.Wishes, (wishes, wish) => wish.ApplyTo(wishes, site, now));
        var acknowledgements = line.Signals.Select(message => TakeSignal(message, now)).ToList();
        memory?.Before(line.Readings);
        var (cycle, plan) = (controller.Cycle, controller.Plan);
        controller.Decide(line.Readings);
        memory?.After(line.Readings);
        memory?.Record(line.Readings, cycle, plan, alarms);
        var ahead = new LoadsAhead(now, controller.Loads.States, controller.Wishes)
        {
            Signals = controller.Signals,
            Plan = controller.Cycle!.Mode == ControlMode.Mpc ? controller.Plan : null,
        };
        alarms = StandingAlarms(now);
        return new CosimMessage(controller.Cycle, controller.State, site)
        {
            Alarms = AlarmMessage.Of(alarms, site),
            Acks = acknowledgements,
            Loads = LoadMessage.Of(site, ahead),
        };
    }

    private Acknowledgement TakeSignal(SignalMessage message, Instant now)
    {
        var (signals, problem) = message.ApplyTo(controller.Signals, now, alwaysHasRoom: false);
        controller.Signals = signals;
        return new Acknowledgement(message.Id, problem is null, problem);
    }

    private List<Alarm> StandingAlarms(Instant now) =>
        [
            .. controller
                .Findings()
                .Select(finding => new Alarm(FindingAlarms.KindOf(finding), finding.Part, finding.Detail, now))
                .Select(alarm => alarm with { Since = Earlier(alarm)?.Since ?? now })
                .OrderBy(alarm => alarm.Kind),
        ];

    private Alarm? Earlier(Alarm alarm) => alarms.Find(each => (each.Kind, each.Part) == (alarm.Kind, alarm.Part));
}
