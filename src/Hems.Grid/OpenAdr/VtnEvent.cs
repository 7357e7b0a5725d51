using System.Text.Json;
using Hems.Files;
using NodaTime;

namespace Hems.Grid.OpenAdr;

/// <summary>One value of one payload, and when it holds.</summary>
internal sealed record EventValue(string Type, Instant Start, Instant End, double Value);

/// <summary>An OpenADR event. Whatever cannot be read of it is left out, and noted in <see cref="Troubles"/>.</summary>
internal sealed class VtnEvent
{
    private const int MostValues = 20_000;

    /// <param name="firstSeen">What a start of "now" means if the event does not say when it was made.</param>
    /// <param name="seed">For the home's own random shift.</param>
    public VtnEvent(JsonElement json, Instant firstSeen, int seed, bool is31)
    {
        Json = json;
        FirstSeen = firstSeen;
        Id = IdOf(json) ?? "";
        Timing = new EventTiming(json, firstSeen, seed, is31);
        if (Timing.Trouble is { } trouble)
        {
            Note(trouble);
        }
    }

    public JsonElement Json { get; }

    public string Id { get; }

    public Instant FirstSeen { get; }

    public EventTiming Timing { get; }

    /// <summary>Why it is not followed in full.</summary>
    public List<string> Troubles { get; } = [];

    public string? ProgramId => Text(Json, "programID");

    /// <summary>0 is the highest, and none the lowest.</summary>
    public double Priority => Typed.Number(Text(Json, "priority")) ?? double.PositiveInfinity;

    public JsonElement[] ReportRequests => Items(Json, "reportDescriptors");

    public static string? IdOf(JsonElement json) => Text(json, "id") is { Length: > 0 and <= 128 } id ? id : null;

    /// <summary>Strings in 3.1, and lists of values in 3.0.</summary>
    public static IEnumerable<string> TargetsOf(JsonElement json) =>
        Items(json, "targets")
            .SelectMany(target => target.ValueKind == JsonValueKind.Object ? Items(target, "values") : [target])
            .Select(value => value.ToString());

    public static JsonElement? Field(JsonElement? parent, string name) =>
        parent is { ValueKind: JsonValueKind.Object } known
        && known.TryGetProperty(name, out var value)
        && value.ValueKind != JsonValueKind.Null
            ? value
            : null;

    public static string? Text(JsonElement? parent, string name) => Field(parent, name)?.ToString();

    /// <summary>A single value counts as a list of one.</summary>
    public static JsonElement[] Items(JsonElement parent, string name) =>
        Field(parent, name) switch
        {
            null => [],
            { ValueKind: JsonValueKind.Array } list => [.. list.EnumerateArray()],
            { } single => [single],
        };

    public void Note(string trouble)
    {
        if (!Troubles.Contains(trouble))
        {
            Troubles.Add(trouble);
        }
    }

    public string? Described(string type, string name) =>
        Text(Items(Json, "payloadDescriptors").FirstOrDefault(each => Text(each, "payloadType") == type), name);

    /// <summary>Several values divide their interval evenly.</summary>
    /// <param name="isUsable">Asked for each payload, with its interval and its type.</param>
    public List<EventValue> Values(Interval wanted, Func<EventInterval, string, bool> isUsable)
    {
        var found = new List<EventValue>();
        foreach (var interval in Timing.Within(wanted))
        {
            foreach (var payload in interval.Payloads)
            {
                var type = Text(payload, "type") ?? "";
                var values = isUsable(interval, type) ? Items(payload, "values") : [];
                if (found.Count + values.Length > MostValues)
                {
                    Note($"it has over {MostValues} values in the next days, and the later ones wait");
                    return found;
                }

                found.AddRange(Divided(interval, type, values));
            }
        }

        return found;
    }

    private IEnumerable<EventValue> Divided(EventInterval interval, string type, JsonElement[] values)
    {
        var length = interval.FullLength / Math.Max(1, values.Length);
        for (var i = 0; i < values.Length && interval.Start + (length * i) < interval.End; i++)
        {
            if (Typed.Number(values[i].ToString()) is not { } value)
            {
                Note($"a value of its {type} is not a number");
                continue;
            }

            var end = i == values.Length - 1 ? interval.End : interval.Start + (length * (i + 1));
            yield return new EventValue(type, interval.Start + (length * i), Instant.Min(end, interval.End), value);
        }
    }
}
