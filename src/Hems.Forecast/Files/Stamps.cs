using System.Globalization;
using NodaTime;

namespace Hems.Forecast.Files;

/// <summary>Times in files and on the command line.</summary>
public static class Stamps
{
    private static readonly string[] Formats =
    [
        .. from date in new[] { "yyyy-M-d", "yyyy/M/d", "d.M.yyyy" }
        from time in new[] { "'T'H:mmK", "'T'H:mm:ss.FFFFFFFK", " H:mmK", " H:mm:ss.FFFFFFFK", "" }
        select date + time,
    ];

    /// <summary>ISO 8601, German dates or Unix seconds. A time without an offset is in the zone, or else UTC.</summary>
    public static Instant? Parse(ReadOnlySpan<char> text, DateTimeZone? zone = null)
    {
        const DateTimeStyles Styles = DateTimeStyles.AssumeUniversal | DateTimeStyles.AllowInnerWhite;
        text = text.Trim();
        zone = text.EndsWith(" UTC") ? null : zone;
        text = text.EndsWith(" UTC") ? text[..^4] : text;
        if (
            text.Length is 9 or 10
            && long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var seconds)
        )
        {
            return Instant.FromUnixTimeSeconds(seconds);
        }

        if (
            zone is not null
            && DateTime.TryParseExact(
                text,
                Formats,
                CultureInfo.InvariantCulture,
                DateTimeStyles.AllowInnerWhite | DateTimeStyles.AdjustToUniversal,
                out var local
            )
            && local is { Kind: DateTimeKind.Unspecified, Year: >= 1900 and < 2300 }
        )
        {
            return LocalDateTime.FromDateTime(local).InZoneLeniently(zone).ToInstant();
        }

        return
            DateTimeOffset.TryParseExact(text, Formats, CultureInfo.InvariantCulture, Styles, out var time)
            && time.Year is >= 1900 and < 2300
            ? Instant.FromDateTimeOffset(time)
            : null;
    }
}
