using System.Text.Json;
using NodaTime;

namespace Hems.Drivers.HomeAssistant;

/// <summary>
/// The short form in which Home Assistant sends states: <c>s</c> is the state, <c>a</c> the attributes, and <c>lc</c>
/// and <c>lu</c> the times of the last change and update.
/// </summary>
/// <remarks>Another form throws one of the exceptions that <see cref="IsMalformed"/> knows.</remarks>
internal static class EntityEvents
{
    public const int MostAttributes = 1000;

    public static bool IsMalformed(Exception error) =>
        error
            is JsonException
                or InvalidOperationException
                or KeyNotFoundException
                or FormatException
                or ArgumentOutOfRangeException
                or OverflowException;

    /// <summary>The entities that an event adds (<c>a</c>), changes (<c>c</c>) or removes (<c>r</c>).</summary>
    /// <returns>The state is null for one that is removed.</returns>
    public static IEnumerable<(string Id, EntityState? State)> Read(JsonElement news, Func<string, EntityState?> held)
    {
        foreach (var added in Fields(news, "a"))
        {
            yield return (added.Name, Whole(added.Name, added.Value));
        }

        foreach (var change in Fields(news, "c"))
        {
            if (held(change.Name) is { } before)
            {
                yield return (change.Name, Changed(before, change.Value));
            }
        }

        foreach (var removed in Texts(news, "r"))
        {
            yield return (removed, null);
        }
    }

    public static EntityState Whole(string id, JsonElement state) =>
        Merged(new(id, state.GetProperty("s").GetString() ?? "", new Dictionary<string, JsonElement>()), state);

    private static EntityState Changed(EntityState before, JsonElement change)
    {
        var after = change.TryGetProperty("+", out var added) ? Merged(before, added) : before;
        if (!change.TryGetProperty("-", out var removed))
        {
            return after;
        }

        var gone = Texts(removed, "a").ToHashSet();
        return after with { Attributes = after.Attributes.Where(each => !gone.Contains(each.Key)).ToDictionary() };
    }

    private static EntityState Merged(EntityState before, JsonElement fields)
    {
        var attributes = before.Attributes.ToDictionary();
        foreach (var attribute in Fields(fields, "a"))
        {
            attributes[attribute.Name] = attribute.Value.Clone();
        }

        ArgumentOutOfRangeException.ThrowIfGreaterThan(attributes.Count, MostAttributes);
        return before with
        {
            State = fields.TryGetProperty("s", out var state) ? state.GetString() ?? "" : before.State,
            Attributes = attributes,
            Updated = Time(fields, "lu") ?? Time(fields, "lc") ?? before.Updated,
        };
    }

    private static Instant? Time(JsonElement fields, string key) =>
        fields.TryGetProperty(key, out var seconds)
            ? Instant.FromUnixTimeMilliseconds(checked((long)Math.Round(seconds.GetDouble() * 1000)))
            : null;

    private static List<JsonProperty> Fields(JsonElement parent, string key) =>
        parent.TryGetProperty(key, out var map) ? [.. map.EnumerateObject()] : [];

    private static IEnumerable<string> Texts(JsonElement parent, string key) =>
        parent.TryGetProperty(key, out var list) ? list.EnumerateArray().Select(item => item.GetString() ?? "") : [];
}
