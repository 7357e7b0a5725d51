using System.Text.Json;
using Hems.Configuration;
using Hems.Storage;
using NodaTime;

namespace Hems.Grid.OpenAdr;

/// <summary>The events that still matter. They outlast an outage of the server, and a restart during one.</summary>
/// <param name="seed">For the home's own random shifts.</param>
internal sealed class KnownEvents(VenSettings settings, int seed, IEnumerable<StoredEvent> stored)
{
    private const int MostStoredCharacters = 1 << 20;

    /// <summary>By which the server's clock may be ahead of ours.</summary>
    private static readonly Duration ClockSlack = Duration.FromSeconds(10);

    /// <summary>An event of which no interval can be read raises its alarm for this long.</summary>
    private static readonly Duration UnreadableFor = Duration.FromDays(1);

    private Dictionary<string, (JsonElement Json, Instant FirstSeen)> known = stored
        .DistinctBy(each => each.Id)
        .ToDictionary(
            each => each.Id,
            each => (JsonElement.Parse(each.Json), Instant.FromUnixTimeSeconds(each.FirstSeen))
        );

    /// <summary>Those that fit, in the order given.</summary>
    public static StoredEvent[] ToStore(IEnumerable<VtnEvent> events)
    {
        var characters = 0;
        return
        [
            .. events
                .Select(sent => new StoredEvent(sent.Id, sent.FirstSeen.ToUnixTimeSeconds(), sent.Json.GetRawText()))
                .TakeWhile(each => (characters += each.Json.Length) <= MostStoredCharacters),
        ];
    }

    /// <summary>In 3.1 the server chooses by the targets. In 3.0 it may send everybody's events.</summary>
    /// <returns>How far it lies before or after now, and 0 while it runs. Null if it does not matter.</returns>
    public Duration? Distance(JsonElement json, Instant now)
    {
        var sent = settings.Is31 || IsForUs(json) ? Read(json, now) : null;
        if (sent is null || !Matters(sent, now))
        {
            return null;
        }

        var start = sent.Timing.Count > 0 ? sent.Timing[0].Start : sent.Timing.End;
        return Duration.Max(Duration.Zero, Duration.Max(start - now, now - sent.Timing.End));
    }

    /// <summary>
    /// An event that has gone before its end is cancelled. After its end, it may still be owed a report.
    /// </summary>
    public void Replace(IEnumerable<JsonElement> events, Instant now)
    {
        var over = All(now)
            .Where(sent => sent.Timing.Count > 0 && sent.Timing.End - sent.Timing.Shift <= now + ClockSlack);
        known = events
            .Select(json => Read(json, now))
            .Concat(settings.Is31 ? over : [])
            .DistinctBy(sent => sent.Id)
            .ToDictionary(sent => sent.Id, sent => (sent.Json, sent.FirstSeen));
    }

    /// <summary>Read afresh, and so with no troubles but their own.</summary>
    public List<VtnEvent> All(Instant now) =>
        [.. known.Values.Select(each => Read(each.Json, now)).Where(sent => Matters(sent, now))];

    private static bool Matters(VtnEvent sent, Instant now)
    {
        if (sent.Timing.Count == 0)
        {
            return sent.Timing.Trouble is not null && now < sent.Timing.End + UnreadableFor;
        }

        return now
            < sent.Timing.End + (sent.ReportRequests.Length > 0 ? ReportSchedule.Overdue : EventMeaning.LookBack);
    }

    private bool IsForUs(JsonElement json) =>
        VtnEvent.TargetsOf(json).ToList() is var targets
        && (targets.Count == 0 || targets.Intersect([settings.Name, .. settings.Targets]).Any());

    private VtnEvent Read(JsonElement json, Instant now)
    {
        var thisSecond = Instant.FromUnixTimeSeconds(now.ToUnixTimeSeconds());
        var firstSeen = known.TryGetValue(VtnEvent.IdOf(json) ?? "", out var before) ? before.FirstSeen : thisSecond;
        return new VtnEvent(json, firstSeen, seed, settings.Is31);
    }
}
