using System.Text;
using Hems.Files;
using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Mpc;
using Hems.Mpc.Guards;
using Hems.Mpc.Learning;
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
        wishes.Taken += (path, payload) => outbox.Retain(path, Encoding.UTF8.GetBytes(payload));
        wishes.Reviewed += (path, payload) => outbox.RetainIfChanged(path, Encoding.UTF8.GetBytes(payload));
        signals.Acknowledged += Acknowledge;
    }

    private void Acknowledge(Acknowledgement answer) => outbox.Send("grid/signal/ack", answer.Json);

    private void Publish(CycleRecord latest)
    {
        if (!ReferenceEquals(plan, plan = view.Plan?.Plan) && plan is not null)
        {
            outbox.Retain("plan", JsonText.Bytes(writer => writer.WritePlan(plan, site)));
        }

        if (!ReferenceEquals(model, model = view.Model) && model is not null)
        {
            outbox.RetainIfChanged("model", JsonText.Bytes(writer => writer.WriteModel(model)));
        }

        outbox.Retain("state", JsonText.Bytes(writer => writer.WriteState(latest, view, site)));
        foreach (var (i, zone) in site.Zones.Index())
        {
            outbox.RetainIfChanged(
                $"zone/{zone.Name}/state",
                JsonText.Bytes(writer => writer.WriteZoneState(latest, view.Wishes, site, i))
            );
        }

        outbox.RetainIfChanged("alarms", JsonText.Bytes(writer => writer.WriteAlarms(view.StandingAlarms, site)));
        if (view.Totals is { } totals)
        {
            outbox.RetainIfChanged("energy", JsonText.Bytes(writer => writer.WriteEnergy(totals)));
        }

        if (!ReferenceEquals(offered, offered = view.Flexibility))
        {
            outbox.Retain("grid/flexibility", JsonText.Bytes(writer => writer.WriteFlexibility(offered)));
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
