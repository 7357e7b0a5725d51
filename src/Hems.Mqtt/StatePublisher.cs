using System.Text;
using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Mpc;
using Hems.Mpc.Learning;
using Hems.Mpc.Limits;
using Hems.Runtime.Messages;
using Hems.Runtime.Operators;
using Hems.Runtime.Residents;
using Hems.Runtime.State;
using Hems.Storage;

namespace Hems.Mqtt;

/// <summary>Puts the site on its topics after each cycle.</summary>
internal sealed class StatePublisher(Site site, ISiteView view, Outbox outbox)
{
    private Plan? plan;
    private LearntModel? model;
    private IReadOnlyList<FlexibleStep>? offered;
    private Dictionary<string, Reason?> overruled = [];

    /// <summary>Before any loop starts.</summary>
    public void Follow(WishIntake wishes, SignalIntake signals)
    {
        view.CycleEnded += Publish;
        wishes.Taken += (path, payload) => ShowWish(path, payload, outbox.Retain);
        wishes.Reviewed += (path, payload) => ShowWish(path, payload, outbox.RetainIfChanged);
        signals.Acknowledged += Acknowledge;
    }

    private void ShowWish(string path, string payload, Action<string, byte[]> retain)
    {
        retain(path, Encoding.UTF8.GetBytes(payload));
        if (EntityTopics.Local(path) is { } local)
        {
            retain(local, Encoding.UTF8.GetBytes(EntityTopics.InLocalTime(payload, site)));
        }
    }

    private void Acknowledge(Acknowledgement answer) => outbox.Send("grid/signal/ack", MessageJson.Of(answer));

    private void Publish(CycleRecord latest)
    {
        if (!ReferenceEquals(plan, plan = view.Plan?.Plan) && plan is not null)
        {
            outbox.Retain("plan", MessageJson.Of(PlanMessage.Of(plan, site)));
        }

        if (!ReferenceEquals(model, model = view.Model) && model is not null)
        {
            outbox.RetainIfChanged("model", MessageJson.Of(ModelMessage.Of(model)));
        }

        outbox.Retain("state", MessageJson.Of(StateMessage.Of(latest, view, site)));
        foreach (var (i, zone) in site.Zones.Index())
        {
            outbox.RetainIfChanged(
                $"zone/{zone.Name}/state",
                MessageJson.Of(ZoneStateMessage.Of(latest, view.Wishes, site, i))
            );
        }

        foreach (var (topic, payload) in EntityTopics.States(site, view.Wishes, latest.Cycle.Mode, latest.Readings.Time))
        {
            outbox.RetainIfChanged(topic, Encoding.UTF8.GetBytes(payload));
        }

        outbox.RetainIfChanged("alarms", MessageJson.Of(AlarmMessage.Of(view.StandingAlarms, site)));
        if (view.Totals is { } totals)
        {
            outbox.RetainIfChanged("energy", MessageJson.Of(HistoryExport.EnergyJson(totals, view.LoadTotals)));
        }

        if (!ReferenceEquals(offered, offered = view.Flexibility))
        {
            outbox.Retain("grid/flexibility", MessageJson.Of(FlexibilityMessage.Of(offered)));
        }

        TellOperator(latest);
    }

    /// <summary>Acknowledges a block or limit again whenever the heat pump stops or resumes keeping to it.</summary>
    private void TellOperator(CycleRecord latest)
    {
        var running = view.Signals.Where(signal =>
            signal.Kind is SignalKind.Block or SignalKind.ImportLimit && signal.Covers(latest.Readings.Time)
        );
        var before = overruled;
        overruled = running.DistinctBy(signal => signal.Id).ToDictionary(signal => signal.Id, _ => latest.Overruled);
        foreach (var (id, why) in overruled.Where(each => each.Value != before.GetValueOrDefault(each.Key)))
        {
            var reason = why is null ? "it is followed again" : OperatorGuard.Describe(why.Value);
            Acknowledge(new Acknowledgement(id, true, reason));
        }
    }
}
