using Hems.Controller.Service;
using Hems.Files;
using Hems.Model;
using Hems.Model.Sites;
using Hems.Runtime;
using Hems.Runtime.Operators;
using Hems.Runtime.Residents;
using Hems.Runtime.State;
using Hems.Simulation.Controllers;
using NodaTime;

namespace Hems.Controller.Cosim;

/// <summary>Takes a simulator's lines by the service's rules for wishes, signals and alarms.</summary>
internal sealed class CosimHome(Site site, MpcController controller)
{
    private readonly IReadOnlyList<WishTopic> topics = WishTopic.Of(site);
    private List<Alarm> alarms = [];

    public CosimReply Take(CosimLine line, string where)
    {
        var now = line.Readings.Time;
        foreach (var (path, payload) in line.Wishes)
        {
            TakeWish(path, payload, now, where);
        }

        if (now < controller.Wishes.BoostUntil && controller.State?.TankC >= site.HotWater?.BoostedC)
        {
            controller.Wishes = controller.Wishes with { BoostUntil = null };
        }

        var acknowledgements = line.Signals.Select(message => TakeSignal(message, now)).ToList();
        controller.Decide(line.Readings);
        alarms = StandingAlarms(now);
        return new CosimReply(controller.Cycle!, alarms, controller.State, acknowledgements);
    }

    private void TakeWish(string path, string payload, Instant now, string where)
    {
        if (WishTopic.Find(topics, site, path) is not { } topic)
        {
            var nearest = Typed.Nearest(path, topics.Select(known => known.Path));
            throw new InputException(where, $"{Typed.Quote(path)} is not a wish. Did you mean {nearest}?");
        }

        try
        {
            controller.Wishes = topic.Take(controller.Wishes, payload, now.InZone(site.Location.TimeZone));
        }
        catch (RefusalException error)
        {
            throw new InputException(where, $"{path}: {error.Message}.");
        }
        catch (InvalidOperationException)
        {
            throw new InputException(where, $"{path}: the value is not valid text. Send it as UTF-8.");
        }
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
