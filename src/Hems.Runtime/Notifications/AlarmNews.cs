using Hems.Configuration;
using Hems.Model;
using Hems.Model.Sites;
using Hems.Runtime.Messages;
using Hems.Runtime.State;
using Hems.Storage;
using NodaTime;

namespace Hems.Runtime.Notifications;

/// <summary>Makes one notice for one target when an alarm starts, and one when it ends.</summary>
internal sealed class AlarmNews(Site site, NotifyTarget target, StoredNews? stored, ServiceClock clock)
{
    public const string Started = "started";
    public const string Ended = "ended";

    private const int MostWaiting = 100;
    private const int MostRelapses = 3;

    private static readonly Duration StartsAfter = Duration.FromMinutes(1);

    /// <summary>Each relapse makes it four times as long.</summary>
    private static readonly Duration EndsAfter = Duration.FromMinutes(5);

    private static readonly Dictionary<string, AlarmKind> Kinds = Enum.GetValues<AlarmKind>()
        .ToDictionary(Spelling.Word);

    private readonly List<StoredTold> told = [.. stored?.Told ?? []];
    private readonly List<StoredNotice> waiting = [.. stored?.Waiting ?? []];
    private readonly Dictionary<(string Kind, string Part), Sighting> seen = [];
    private readonly Duration runningSince = clock.Steady;

    public StoredNews Stored => new([.. told], [.. waiting]);

    /// <summary>Of the gravest kind that waits, the oldest.</summary>
    public StoredNotice? Next => waiting.MinBy(notice => Kinds.GetValueOrDefault(notice.Kind));

    public void Delivered(StoredNotice notice) => waiting.Remove(notice);

    /// <returns>Whether there is something new to store.</returns>
    public bool Observe(IEnumerable<Alarm> standing)
    {
        var (now, before) = (clock.Steady, waiting.Count);
        foreach (var alarm in standing)
        {
            var key = (Spelling.Word(alarm.Kind), alarm.Part);
            var sighting = seen[key] = new(seen.GetValueOrDefault(key)?.First ?? now, now, clock.Now);
            var earlier = told.Find(each => KeyOf(each) == key);
            if (earlier is not { Ended: null } && now - sighting.First >= StartsAfter)
            {
                Start(alarm, earlier);
            }
        }

        foreach (var over in told.FindAll(each => each.Ended is null && IsOver(each, now)))
        {
            End(over);
        }

        foreach (var (key, _) in seen.Where(each => now - each.Value.Last >= EndsAfter).ToList())
        {
            if (!told.Exists(each => each.Ended is null && KeyOf(each) == key))
            {
                seen.Remove(key);
            }
        }

        told.RemoveAll(each => each.Ended < (clock.Now - Duration.FromDays(1)).ToUnixTimeSeconds());
        var hasNews = waiting.Count > before;
        waiting.RemoveRange(0, Math.Max(0, waiting.Count - MostWaiting));
        return hasNews;
    }

    private static (string Kind, string Part) KeyOf(StoredTold alarm) => (alarm.Start.Kind, alarm.Part);

    /// <summary>After a restart, the controller needs this long to find such a trouble again.</summary>
    private static Duration FoundAgainWithin(string kind) =>
        Kinds.GetValueOrDefault(kind) switch
        {
            AlarmKind.DoubtedRoom => Duration.FromHours(25),
            AlarmKind.NoHeat or AlarmKind.OwnControl or AlarmKind.ColdRoom or AlarmKind.Disinfection =>
                Duration.FromHours(4),
            _ => Duration.FromMinutes(45),
        };

    private bool IsOver(StoredTold alarm, Duration now) =>
        seen.TryGetValue(KeyOf(alarm), out var sighting)
            ? now - sighting.Last >= EndsAfter * Math.Pow(4, alarm.Relapses)
            : now - runningSince >= FoundAgainWithin(alarm.Start.Kind);

    private void Start(Alarm alarm, StoredTold? earlier)
    {
        var words = AlarmMessage.Of([alarm], site)[0];
        var isPlain = alarm.Part.All(c => char.IsLetterOrDigit(c) || c is ' ' or '.' or '-' or '_');
        var notice = new StoredNotice(
            $"{Guid.NewGuid():N}",
            Started,
            Spelling.Word(alarm.Kind),
            isPlain ? alarm.Part : null,
            alarm.Since.ToUnixTimeSeconds(),
            null,
            target.In(words.Message),
            target.In(words.Advice)
        );
        told.RemoveAll(each => each == earlier);
        told.Add(new StoredTold(alarm.Part, notice, Math.Min(MostRelapses, earlier?.Relapses + 1 ?? 0), null));
        waiting.Add(notice);
    }

    private void End(StoredTold alarm)
    {
        var until = seen.Remove(KeyOf(alarm), out var sighting) ? sighting.LastTime : clock.Now;
        told[told.IndexOf(alarm)] = alarm with { Ended = clock.Now.ToUnixTimeSeconds() };
        waiting.Add(alarm.Start with { Id = $"{Guid.NewGuid():N}", Event = Ended, Until = until.ToUnixTimeSeconds() });
    }

    /// <summary>An alarm in this run, by the steady clock.</summary>
    private sealed record Sighting(Duration First, Duration Last, Instant LastTime);
}
