using System.Text.Json;
using System.Text.Json.Nodes;

namespace Hems.Testing.Peers;

/// <summary>An entity's state in the stand-in, and the forms in which it travels.</summary>
internal sealed record HomeAssistantState(
    string State,
    JsonObject Attributes,
    DateTimeOffset Changed,
    DateTimeOffset Updated
)
{
    private readonly string context = $"{Guid.NewGuid():N}";

    /// <returns>The old state itself if nothing differs.</returns>
    public static HomeAssistantState After(
        HomeAssistantState? before,
        string state,
        object? attributes,
        DateTimeOffset now
    )
    {
        var text = JsonSerializer.Serialize(attributes ?? before?.Attributes ?? []);
        var fields = JsonNode.Parse(text)!.AsObject();
        if (before?.State != state)
        {
            return new(state, fields, now, now);
        }

        return JsonNode.DeepEquals(fields, before.Attributes) ? before : new(state, fields, before.Changed, now);
    }

    public static double Seconds(DateTimeOffset time) => time.ToUnixTimeMilliseconds() / 1000.0;

    public JsonObject InFull(string entity) =>
        new()
        {
            ["entity_id"] = entity,
            ["state"] = State,
            ["attributes"] = Attributes.DeepClone(),
            ["last_changed"] = Changed,
            ["last_updated"] = Updated,
            ["last_reported"] = Updated,
            ["context"] = new JsonObject { ["id"] = context, ["parent_id"] = null, ["user_id"] = null },
        };

    public JsonObject InShort()
    {
        var fields = new JsonObject
        {
            ["s"] = State,
            ["a"] = Attributes.DeepClone(),
            ["c"] = context,
            ["lc"] = Seconds(Changed),
        };
        if (Updated != Changed)
        {
            fields["lu"] = Seconds(Updated);
        }

        return fields;
    }

    public JsonObject ChangesSince(HomeAssistantState before)
    {
        var added = new JsonObject { ["c"] = context, [State == before.State ? "lu" : "lc"] = Seconds(Updated) };
        if (State != before.State)
        {
            added["s"] = State;
        }

        var changed = Attributes
            .Where(each =>
                !before.Attributes.TryGetPropertyValue(each.Key, out var old) || !JsonNode.DeepEquals(old, each.Value)
            )
            .ToDictionary(each => each.Key, each => each.Value?.DeepClone());
        if (changed.Count > 0)
        {
            added["a"] = new JsonObject(changed);
        }

        var changes = new JsonObject { ["+"] = added };
        var gone = before.Attributes.Select(each => each.Key).Where(key => !Attributes.ContainsKey(key)).ToList();
        if (gone.Count > 0)
        {
            changes["-"] = new JsonObject { ["a"] = JsonSerializer.SerializeToNode(gone) };
        }

        return changes;
    }
}
