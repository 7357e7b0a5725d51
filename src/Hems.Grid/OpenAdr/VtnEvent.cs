using System.Text.Json;
using System.Xml;
using Hems.Forecast.Files;
using NodaTime;

namespace Hems.Grid.OpenAdr;

/// <summary>One value of one payload, and when it holds.</summary>
internal sealed record EventValue(string Type, Instant Start, Instant End, double Value);

internal sealed record EventInterval(int Id, Instant Start, Instant End, JsonElement[] Payloads);

/// <summary>An OpenADR event with its timing worked out.</summary>
internal sealed class VtnEvent
{
    private const int MostIntervals = 3000;

    /// <summary>Stands for the endless duration, which no date can hold.</summary>
    private static readonly Duration Endless = Duration.FromDays(36_500);

    private readonly JsonElement json;

    /// <param name="firstSeen">What a start of "now" means if the event does not say when it was made.</param>
    /// <param name="seed">For the home's own random shift.</param>
    /// <param name="wanted">Repeats outside this are left out.</param>
    /// <exception cref="FormatException">The timing is incomplete or malformed.</exception>
    public VtnEvent(JsonElement json, Func<string, Instant> firstSeen, int seed, Interval wanted)
    {
        this.json = json;
        Id = Text(json, "id") is { Length: > 0 and <= 128 } id ? id : throw new FormatException("it has no id");
        var common = Field(json, "intervalPeriod");
        var now = Stamps.Parse(Text(json, "createdDateTime")) ?? firstSeen(Id);
        var at = Text(common, "start") is { } first ? Time(first) ?? now : default(Instant?);
        var spread = Length(
            Text(common, "randomizeStart")
                ?? Text(Field(Items(json, "intervals").FirstOrDefault(), "intervalPeriod"), "randomizeStart")
        ) ?? Duration.Zero;
        var shift = Duration.FromSeconds(
            Math.Round(
                spread.TotalSeconds
                    * ((2 * new Random(Id.Aggregate(seed, (hash, c) => (hash * 31) + c)).NextDouble()) - 1)
            )
        );
        var once = new List<EventInterval>();
        foreach (var interval in Items(json, "intervals"))
        {
            var own = Field(interval, "intervalPeriod");
            var start = Text(own, "start") is { } text
                ? Time(text) ?? at ?? now
                : at ?? throw new FormatException("an interval has no start");
            at =
                start
                + (
                    Length(Text(own, "duration") ?? Text(common, "duration"))
                    ?? throw new FormatException("an interval has no duration")
                );
            once.Add(
                once.Count < MostIntervals
                    ? new EventInterval(
                        Field(interval, "id")?.GetInt32() ?? 0,
                        start + shift,
                        at.Value + shift,
                        Items(interval, "payloads")
                    )
                    : throw new FormatException($"it has over {MostIntervals} intervals")
            );
        }

        Intervals =
        [
            .. Repeated(
                    [.. once.Where(interval => interval.End > interval.Start)],
                    Length(Text(json, "duration")),
                    wanted
                )
                .Take(MostIntervals),
        ];
    }

    public string Id { get; }

    public IReadOnlyList<EventInterval> Intervals { get; }

    public string? ProgramId => Text(json, "programID");

    /// <summary>0 is the highest, and none the lowest.</summary>
    public long Priority => Field(json, "priority")?.GetInt64() ?? long.MaxValue;

    public JsonElement[] ReportRequests => Items(json, "reportDescriptors");

    /// <summary>Strings in 3.1, and lists of values in 3.0.</summary>
    public IEnumerable<string> Targets =>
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

    public string? Described(string type, string name) =>
        Text(Items(json, "payloadDescriptors").FirstOrDefault(each => Text(each, "payloadType") == type), name);

    /// <summary>Several values divide their interval evenly.</summary>
    public IEnumerable<EventValue> Values(string type) =>
        from interval in Intervals
        from payload in interval.Payloads
        where Text(payload, "type") == type
        let values = Items(payload, "values")
        from i in Enumerable.Range(0, values.Length)
        let length = (interval.End - interval.Start) / values.Length
        select new EventValue(
            type,
            interval.Start + (length * i),
            interval.Start + (length * (i + 1)),
            values[i].GetDouble()
        );

    private static JsonElement[] Items(JsonElement parent, string name) =>
        [.. Field(parent, name)?.EnumerateArray() ?? Enumerable.Empty<JsonElement>()];

    /// <returns>Null for "now".</returns>
    private static Instant? Time(string text) =>
        text.StartsWith("0001-01-01", StringComparison.Ordinal) || text.StartsWith("0000", StringComparison.Ordinal)
            ? null
            : Stamps.Parse(text) ?? throw new FormatException("a start is not a time");

    private static Duration? Length(string? text) =>
        text is null ? null
        : text.StartsWith("P9999Y", StringComparison.Ordinal) ? Endless
        : text.EndsWith('W') && int.TryParse(text.AsSpan()[1..^1], out var weeks)
            ? Duration.FromDays(7.0 * Math.Clamp(weeks, 0, 5000))
        : Duration.Min(Endless, Duration.FromTimeSpan(XmlConvert.ToTimeSpan(text)));

    /// <summary>An event's own duration loops or cuts its intervals.</summary>
    private static IEnumerable<EventInterval> Repeated(List<EventInterval> once, Duration? total, Interval wanted)
    {
        if (total is null || once.Count == 0 || once[^1].End - once[0].Start < Duration.FromSeconds(1))
        {
            return once;
        }

        var (cycle, end) = (once[^1].End - once[0].Start, once[0].Start + total.Value);
        var first = Math.Max(0, Math.Floor((Instant.Min(wanted.Start, end) - once[0].Start) / cycle) - 1);
        return Enumerable
            .Range(0, MostIntervals)
            .SelectMany(round =>
                once.Select(each =>
                    each with
                    {
                        Start = each.Start + (cycle * (first + round)),
                        End = Instant.Min(end, each.End + (cycle * (first + round))),
                    }
                )
            )
            .TakeWhile(each => each.Start < Instant.Min(end, wanted.End));
    }
}
