using System.Text.Json;
using NodaTime;

namespace Hems.Grid.OpenAdr;

/// <summary>Collects the events of one poll. Where they are too many, those furthest from now give way.</summary>
internal sealed class NearestEvents
{
    public const int Most = 2000;
    public const int MostMegabytes = 16;

    private readonly HashSet<string> ids = [];

    /// <summary>The furthest comes out first, and of equally far ones the last that was added.</summary>
    private readonly PriorityQueue<(string Text, int Number), (Duration, int)> kept = new();
    private long characters;

    public bool LacksSome => kept.Count < ids.Count;

    /// <summary>In the server's order.</summary>
    public List<JsonElement> All =>
        [.. kept.UnorderedItems.OrderBy(each => each.Element.Number).Select(each => JsonElement.Parse(each.Element.Text))];

    public void Add(JsonElement json, Duration distance)
    {
        if (!ids.Add(VtnEvent.IdOf(json)!))
        {
            return;
        }

        // A copy, which does not keep the rest of its page in memory.
        var text = json.GetRawText();
        kept.Enqueue((text, ids.Count), (-distance, -ids.Count));
        characters += text.Length;
        while (kept.Count > Most || characters > MostMegabytes << 20)
        {
            characters -= kept.Dequeue().Text.Length;
        }
    }
}
