using Hems.Forecast.Files.Tables;
using NodaTime;

namespace Hems.Forecast.Files;

/// <summary>Single times, in messages and on the command line.</summary>
public static class Stamps
{
    /// <summary>ISO 8601, German dates or Unix time. A time without an offset is in the zone, or else UTC.</summary>
    public static Instant? Parse(ReadOnlySpan<char> text, DateTimeZone? zone = null)
    {
        if (
            ClockText.Parse(text) is not { MaySwap: false, LocalSeconds: { } seconds } clock
            || Hems.Files.Typed.Number(text) < 1e8
        )
        {
            return null;
        }

        var time = Instant.FromUnixTimeSeconds(seconds - (clock.Offset ?? 0));
        return clock.Offset is null && zone is not null
            ? time.InUtc().LocalDateTime.InZoneLeniently(zone).ToInstant()
            : time;
    }
}
