using Hems.Model.Assets;
using NodaTime;

namespace Hems.Model.Loads;

/// <summary>One instant, or a time on the local clock that comes again on some days of the week.</summary>
internal sealed record Deadline
{
    private readonly AssetList<IsoDayOfWeek> days;

    private Deadline(IEnumerable<IsoDayOfWeek> days) => this.days = new(days.Distinct().Order());

    /// <summary>Null for one that repeats.</summary>
    public Instant? At { get; private init; }

    public LocalTime Clock { get; private init; }

    /// <summary>Of one that repeats. Empty means every day.</summary>
    public IReadOnlyList<IsoDayOfWeek> Days => days.Items;

    public static Deadline Once(Instant at) => new([]) { At = at };

    public static Deadline Repeating(LocalTime clock, IEnumerable<IsoDayOfWeek> days) => new(days) { Clock = clock };

    /// <summary>A time in the hour that a clock change skips comes an hour later.</summary>
    /// <returns>Null if it does not come again.</returns>
    public Instant? After(Instant time, DateTimeZone zone)
    {
        if (At is { } once)
        {
            return once > time ? once : null;
        }

        for (var date = time.InZone(zone).Date; ; date = date.PlusDays(1))
        {
            var next = date.At(Clock).InZoneLeniently(zone).ToInstant();
            if (next > time && (Days.Count == 0 || Days.Contains(date.DayOfWeek)))
            {
                return next;
            }
        }
    }
}
