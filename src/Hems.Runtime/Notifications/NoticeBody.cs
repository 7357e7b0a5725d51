using System.Text.Json.Nodes;
using Hems.Configuration;
using Hems.Model;
using Hems.Model.Sites;
using Hems.Runtime.State;
using Hems.Storage;
using NodaTime;

namespace Hems.Runtime.Notifications;

/// <summary>A notice as JSON. Names and words go only there, and never into a header or an address.</summary>
internal static class NoticeBody
{
    /// <summary>ntfy takes 4096 bytes, and a character has up to four.</summary>
    private const int MostCharacters = 900;

    private static readonly string[] Urgent = Array.ConvertAll(
        [AlarmKind.StillBlocked, AlarmKind.NoHeat, AlarmKind.ColdRoom],
        Spelling.Word
    );

    public static StoredNotice Test(NotifyTarget target, Instant now) =>
        new(
            $"{Guid.NewGuid():N}",
            "test",
            "test",
            null,
            now.ToUnixTimeSeconds(),
            null,
            target.In(new("This is a test.", "Dies ist ein Test.")),
            target.In(new("Alarms from Hems will arrive here.", "Störungsmeldungen von Hems kommen hier an."))
        );

    public static JsonObject Of(StoredNotice notice, Site site, NotifyTarget target)
    {
        var (title, text) = (Title(notice, site, target), Text(notice, site, target));
        if (target.Topic is not null)
        {
            var (priority, tag) = notice.Event switch
            {
                AlarmNews.Started => (Urgent.Contains(notice.Kind) ? 4 : 3, "warning"),
                AlarmNews.Ended => (2, "white_check_mark"),
                _ => (3, "bell"),
            };
            return new JsonObject
            {
                ["topic"] = target.Topic,
                ["title"] = title,
                ["message"] = string.Concat(text.EnumerateRunes().Take(MostCharacters)),
                ["priority"] = priority,
                ["tags"] = new JsonArray(tag),
            };
        }

        return new JsonObject
        {
            ["id"] = notice.Id,
            ["event"] = notice.Event,
            ["site"] = site.Id,
            ["kind"] = notice.Kind,
            ["part"] = notice.Part,
            ["since"] = Spelling.Time(Instant.FromUnixTimeSeconds(notice.Since)),
            ["until"] = notice.Until is { } until ? Spelling.Time(Instant.FromUnixTimeSeconds(until)) : null,
            ["title"] = title,
            ["message"] = text,
        };
    }

    private static string Title(StoredNotice notice, Site site, NotifyTarget target)
    {
        Words what = notice.Event switch
        {
            AlarmNews.Started => new("alarm", "Störung"),
            AlarmNews.Ended => new("alarm over", "Störung beendet"),
            _ => new("test", "Test"),
        };
        return $"{target.In(site.Label)}: {target.In(what)}";
    }

    /// <summary>With its local times, since it may have waited for the network.</summary>
    private static string Text(StoredNotice notice, Site site, NotifyTarget target)
    {
        string Local(long seconds)
        {
            var time = Instant.FromUnixTimeSeconds(seconds).InZone(site.Location.TimeZone).LocalDateTime;
            return time.ToString(
                target.IsGerman ? "dd.MM. HH:mm" : "d MMM HH:mm",
                System.Globalization.CultureInfo.InvariantCulture
            );
        }

        var since = Local(notice.Since);
        return notice switch
        {
            { Until: { } until } => target.In(
                new(
                    $"No longer the case: {notice.Message}\nFrom {since} to {Local(until)}.",
                    $"Nicht mehr aktuell: {notice.Message}\nVon {since} bis {Local(until)}."
                )
            ),
            { Event: AlarmNews.Started } =>
                $"{notice.Message}\n{notice.Advice}\n{target.In(new("Since", "Seit"))} {since}.",
            _ => $"{notice.Message}\n{notice.Advice}",
        };
    }
}
