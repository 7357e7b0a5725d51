using System.Text;
using System.Text.Json.Nodes;
using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Loads;
using Hems.Model.Sites;
using Hems.Mpc.Loop;
using Hems.Runtime.State;
using Hems.Storage;
using Microsoft.Extensions.Hosting;
using NodaTime;

namespace Hems.Runtime.Residents;

/// <summary>
/// Takes residents' wishes from MQTT and HTTP, one at a time, and keeps their topics true as time passes. A wish is on
/// disk before anything shows it, or its answer says that it is not.
/// </summary>
internal sealed class WishIntake(Site site, SiteState shared, Store store, ServiceClock clock)
    : BackgroundService
{
    public const string Conflict = "conflict";

    private readonly Lock gate = new();
    private readonly WishReview review = new(site, shared, clock);

    /// <summary>The last change under each path since the start, the oldest first.</summary>
    private readonly OrderedDictionary<string, Func<Wishes, Wishes>> changes = [];

    /// <summary>With a topic's path and payload, after each wish that is taken, even if it changes nothing.</summary>
    public event Action<string, string>? Taken;

    /// <summary>The same for every topic after each cycle, since time changes some.</summary>
    public event Action<string, string>? Reviewed;

    public IReadOnlyList<WishTopic> Topics { get; } = WishTopic.Of(site);

    public WishPreview Preview { get; } = new(shared, clock);

    public ZonedDateTime Now => clock.Now.InZone(site.Location.TimeZone);

    public WishTopic? Find(string path) => WishTopic.Find(Topics, site, path);

    /// <summary>On a site with several zones, the one that a path lies under.</summary>
    public string? FlatOf(string path) =>
        site.Zones.Count > 1 && path.Split('/') is ["zone", var name, _, ..]
            ? site.Zones.FirstOrDefault(zone => zone.Name == name)?.Name
            : null;

    /// <summary>Before the first cycle, so that it follows no wish that has to end.</summary>
    public void Recall()
    {
        lock (gate)
        {
            shared.Wishes = store.Wishes();
            Review();
        }
    }

    /// <summary>For stored wishes that could not be read at the start. Newer wishes stand.</summary>
    public void TakeLate(Wishes stored)
    {
        lock (gate)
        {
            Adopt(review.Review(changes.Values.Aggregate(stored, (wishes, change) => change(wishes))));
        }
    }

    /// <param name="revision">Of the value that the sender has seen. If another is there, the wish is refused.</param>
    public WishAnswer Take(string path, byte[] payload, string? revision = null)
    {
        if (Find(path) is not { } topic)
        {
            return WishAnswer.Refused(new("unknown-wish", WhyUnknown(path)));
        }

        lock (gate)
        {
            var text = Encoding.UTF8.GetString(payload);
            var now = Now;
            Wishes changed;
            try
            {
                changed = Applied(topic, shared.Wishes, text, now);
            }
            catch (RefusalException error)
            {
                return WishAnswer.Refused(error.Refusal);
            }

            var present = topic.Revision(shared.Wishes, now);
            if (revision is not null && revision != present && topic.Revision(changed, now) != present)
            {
                JsonObject values = new() { ["present"] = topic.Show(shared.Wishes, now), ["revision"] = present };
                return WishAnswer.Refused(new(Conflict, "it has been changed since you read it", values));
            }

            changes.Remove(topic.Path);
            changes.Add(topic.Path, wishes => Retaken(topic, wishes, text, now));
            var isSame = ReferenceEquals(changed, shared.Wishes);
            var isStored = Adopt(review.Answered(topic.Path, shared.Wishes, changed));
            Taken?.Invoke(topic.Path, topic.Payload(shared.Wishes, Now));
            var answer = isStored ? WishAnswer.Stored : WishAnswer.NotStored;
            if (Show(topic).Status is { State: WishState.Overruled, OverruledBy: { } obstacle })
            {
                answer = answer.But($"it has no effect for now: {obstacle.Text}");
            }

            return topic.Load is { } load ? WithOutlook(answer, topic, load, isSame) : answer;
        }
    }

    public ShownWish Show(WishTopic topic) => Show(each => each.Path == topic.Path)[0];

    /// <summary>The chosen wishes as they stand, without waiting for one that is being stored.</summary>
    public ShownWish[] Show(Func<WishTopic, bool> chosen)
    {
        var (wishes, now) = (shared.Wishes, Now);
        var effects = new WishEffects(site, wishes, now.ToInstant())
        {
            Cycle = shared.Latest?.Cycle,
            State = shared.State,
            Signals = shared.Signals,
        };
        return
        [
            .. from topic in Topics.Where(chosen)
            select new ShownWish(topic.Path, topic.Show(wishes, now), topic.Revision(wishes, now), effects.Of(topic)),
        ];
    }

    /// <summary>The wishes as they are, and as they would be. Nothing changes.</summary>
    /// <exception cref="RefusalException">As the wish itself would be refused.</exception>
    public (Wishes Present, Wishes Changed) Try(IEnumerable<(string Path, string Payload)> tried)
    {
        var (present, now) = (shared.Wishes, Now);
        return (present, tried.Aggregate(present, (all, wish) => Applied(Find(wish.Path)!, all, wish.Payload, now)));
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            lock (gate)
            {
                Review();
                if (ControlLoop.BoostIsDone(site, shared.Wishes, shared.State))
                {
                    Adopt(shared.Wishes with { BoostUntil = null });
                }

                foreach (var topic in Topics)
                {
                    Reviewed?.Invoke(topic.Path, topic.Payload(shared.Wishes, Now));
                }
            }

            await shared.WishLoopWake.WaitAsync(stoppingToken);
        }
    }

    private static Wishes Applied(WishTopic topic, Wishes wishes, string text, ZonedDateTime now)
    {
        try
        {
            return topic.Take(wishes, text, now);
        }
        catch (InvalidOperationException)
        {
            // This is JSON's answer to half a surrogate pair.
            throw new RefusalException(Payloads.NotUnderstood, "the payload is not valid text");
        }
    }

    /// <summary>A deadline that has passed is taken only where it is in force already, which it may not be here.</summary>
    private static Wishes Retaken(WishTopic topic, Wishes wishes, string text, ZonedDateTime now)
    {
        try
        {
            return topic.Take(wishes, text, now);
        }
        catch (RefusalException)
        {
            return wishes;
        }
    }

    /// <summary>Says at once what will not come as the wish asks.</summary>
    private WishAnswer WithOutlook(WishAnswer answer, WishTopic topic, ILoad load, bool isSame)
    {
        var now = clock.Now;
        var state = CarWishes.AtBest(load, shared.Latest?.Loads.States[load.Key] ?? default, shared.Wishes, now);
        var outlook = LoadOutlook.Of(site, load, (now, state), shared.Wishes, shared.Signals);
        if (outlook is { IsLate: true, ReadyAt: { } readyAt })
        {
            return answer.But($"the deadline cannot be met: it can be ready by {Spelling.Time(readyAt)}") with
            {
                ReadyAt = readyAt,
            };
        }

        var isDone = outlook is null && load.ConnectedName is null && topic.SetAt?.Invoke(shared.Wishes) is not null;
        return isSame && isDone ? answer.But("that run is done already. For another, send off first") : answer;
    }

    /// <summary>A flat's residents see this too, and must learn nothing of their neighbours from it.</summary>
    private string WhyUnknown(string path)
    {
        if (path.StartsWith("zone/", StringComparison.Ordinal) && Find($"zone/{path.Split('/')[1]}/setpoint") is null)
        {
            return $"there is no such zone; the site has {string.Join(", ", site.Zones.Select(zone => zone.Name))}";
        }

        var paths = Topics.Select(known => known.Path).Where(known => FlatOf(known) == FlatOf(path));
        return $"there is no such topic; residents can set {string.Join(", ", paths)}";
    }

    private void Review()
    {
        var reviewed = review.Review(shared.Wishes);
        if (!ReferenceEquals(reviewed, shared.Wishes))
        {
            Adopt(reviewed);
        }
    }

    /// <returns>Whether they are on disk.</returns>
    private bool Adopt(Wishes wishes)
    {
        var isStored = store.Keep(wishes);
        shared.Wishes = wishes;
        shared.Changed();
        return isStored;
    }
}
