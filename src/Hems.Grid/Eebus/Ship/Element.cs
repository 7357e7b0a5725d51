using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Unicode;

namespace Hems.Grid.Eebus.Ship;

/// <summary>
/// A part of a message. SHIP's JSON mirrors XML: below the top, an object is an ordered array of one-key objects. What
/// is missing or of another kind reads as null or empty, so no message makes a reader throw.
/// </summary>
internal readonly struct Element(JsonElement json)
{
    /// <summary>A device's description is about 30 levels deep, since each object counts twice.</summary>
    public const int MostDepth = 48;

    public bool Exists => json.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    public string? Text => json.ValueKind == JsonValueKind.String ? json.GetString() : null;

    public long? Whole => json.ValueKind == JsonValueKind.Number && json.TryGetInt64(out var whole) ? whole : null;

    public bool? Flag => json.ValueKind is JsonValueKind.True or JsonValueKind.False ? json.GetBoolean() : null;

    public IEnumerable<Element> Items =>
        json.ValueKind == JsonValueKind.Array ? json.EnumerateArray().Select(item => new Element(item)) : [];

    public Element this[string name]
    {
        get
        {
            if (json.ValueKind != JsonValueKind.Array)
            {
                return Member(json, name);
            }

            foreach (var item in json.EnumerateArray())
            {
                if (Member(item, name) is { Exists: true } found)
                {
                    return found;
                }
            }

            return default;
        }
    }

    /// <returns>Null unless this is JSON within the limit on depth, and all its texts can be read.</returns>
    public static Element? Parse(ReadOnlySpan<byte> bytes)
    {
        // One charger ends its messages with a zero byte.
        bytes = bytes.TrimEnd((byte)0);
        try
        {
            var reader = new Utf8JsonReader(bytes, new JsonReaderOptions { MaxDepth = MostDepth });
            while (reader.Read())
            {
                _ = reader.ValueIsEscaped ? reader.GetString() : null;
            }

            return Utf8.IsValid(bytes) ? new Element(JsonElement.Parse(bytes)) : null;
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    /// <summary>An object to be sent, without the members that are null.</summary>
    public static JsonArray Fields(params (string Name, JsonNode? Value)[] members) =>
        new([
            .. members
                .Where(member => member.Value is not null)
                .Select(JsonNode (member) => new JsonObject { [member.Name] = member.Value }),
        ]);

    /// <returns>Null without items, since an empty list would read as an empty object.</returns>
    public static JsonArray? List(params JsonNode?[] items) =>
        items.Where(item => item is not null).ToArray() is [_, ..] some ? new JsonArray(some) : null;

    /// <summary>To be sent back as it came.</summary>
    public JsonNode? Copy() => Exists ? JsonNode.Parse(json.GetRawText()) : null;

    private static Element Member(JsonElement of, string name) =>
        of.ValueKind == JsonValueKind.Object && of.TryGetProperty(name, out var value) ? new(value) : default;
}
