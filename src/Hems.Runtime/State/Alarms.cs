using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using NodaTime;

namespace Hems.Runtime.State;

internal enum AlarmKind
{
    StillBlocked,
    NoHeat,
    ColdRoom,
    DoubtedRoom,
    SignalOverruled,
    LoadOverLimit,
    BlockNotKept,
    OwnControl,
    Deadline,
    Charger,
    Device,
    Sensor,
    Forecast,
    Planning,
    Disinfection,
    Clock,
    Store,
    Network,
    SiteFile,
    UnknownZone,
    WishEnded,
}

/// <param name="Part">A device's or reading's name, or a part of the service.</param>
/// <param name="Detail">For the installer.</param>
internal sealed record Alarm(AlarmKind Kind, string Part, string Detail, Instant Since)
{
    /// <summary>Null leaves the words to its kind.</summary>
    public AlarmText? Text { get; init; }
}

/// <summary>One alarm for each part that is in trouble. Only changes reach the log.</summary>
internal sealed class Alarms(ServiceClock clock, ILogger log)
{
    private readonly ConcurrentDictionary<(AlarmKind, string), Alarm> standing = [];

    /// <summary>The gravest first.</summary>
    public IReadOnlyList<Alarm> All =>
        [.. standing.Values.OrderBy(alarm => alarm.Kind).ThenBy(alarm => alarm.Part, StringComparer.Ordinal)];

    public bool Has(AlarmKind kind) => standing.Any(pair => pair.Value.Kind == kind);

    /// <param name="trouble">Null ends the alarm.</param>
    public void Set(AlarmKind kind, string part, string? trouble, AlarmText? text = null)
    {
        var before = standing.GetValueOrDefault((kind, part));
        if (trouble is null && standing.TryRemove((kind, part), out _))
        {
            log.Recovered(part);
        }
        else if (trouble is not null && (before?.Detail, before?.Text) != (trouble, text))
        {
            standing[(kind, part)] = new Alarm(kind, part, trouble, before?.Since ?? clock.Now) { Text = text };
            if (before?.Detail != trouble)
            {
                log.Trouble(part, trouble);
            }
        }
    }
}
