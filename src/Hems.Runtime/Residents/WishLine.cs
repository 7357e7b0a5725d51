using System.Text.Json;
using Hems.Files;
using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Runtime.Residents;

/// <summary>A wish that comes from a file or a simulator, by its topic's path. A wrong one is an error of input.</summary>
/// <param name="Payload">As the topic would carry it.</param>
internal sealed record WishLine(string Path, string Payload, string Where)
{
    /// <summary>A word or a time goes on a topic without quotes.</summary>
    public static WishLine Of(string path, JsonElement value, string where) =>
        new(path, value.ValueKind == JsonValueKind.String ? value.GetString()! : value.GetRawText(), where);

    public Wishes ApplyTo(Wishes wishes, Site site, Instant now)
    {
        var topics = WishTopic.Of(site);
        if (WishTopic.Find(topics, site, Path) is not { } topic)
        {
            var remedy = site.HasHeating || site.Loads.Count > 0
                ? Typed.Hint(Path, topics.Select(known => known.Path), "See docs/residents.md.")
                : $"A site without heating has only {string.Join(", ", topics.Select(known => known.Path))}.";
            throw new InputException(Where, $"{Typed.Quote(Path)} is not a wish. {remedy}");
        }

        try
        {
            return topic.Take(wishes, Payload, now.InZone(site.Location.TimeZone));
        }
        catch (RefusalException error)
        {
            throw new InputException(Where, $"{Path}: {error.Message}.");
        }
        catch (InvalidOperationException)
        {
            throw new InputException(Where, $"{Path}: the value is not valid text. Send it as UTF-8.");
        }
    }
}
