using System.Text;
using System.Text.Json;
using Hems.Files;
using Hems.Forecast.Files;
using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Runtime.Operators;
using Hems.Runtime.Residents;
using NodaTime;

namespace Hems.Controller.Cosim;

/// <summary>What a simulator sends for one instant.</summary>
internal sealed record CosimLine(
    Readings Readings,
    IReadOnlyList<WishLine> Wishes,
    IReadOnlyList<SignalMessage> Signals
)
{
    /// <summary>A row of a trace of 256 zones with long names fits.</summary>
    private const int LongestLine = 262_144;

    /// <returns>Null at the end of the input.</returns>
    public static string? Read(TextReader input, string where)
    {
        var line = new StringBuilder();
        int next;
        while ((next = input.Read()) is not (-1 or '\n'))
        {
            if (line.Append((char)next).Length > LongestLine)
            {
                throw new InputException(where, $"the line is over {LongestLine} characters long. Send one object a line.");
            }
        }

        return next < 0 && line.Length == 0 ? null : line.ToString().Trim().TrimStart('\uFEFF');
    }

    public static CosimLine Parse(string line, Site site, string where)
    {
        const string Example = """{"time": "2024-01-31T06:00Z", "readings": {"outdoor_c": 2.1, "room_c": 21.1}}""";
        try
        {
            var root = JsonElement.Parse(line, new JsonDocumentOptions { MaxDepth = 8 });
            var time = Stamps.Parse(root.GetProperty("time").GetString()) ?? throw new FormatException();
            return new(
                ReadingsOf(root.GetProperty("readings"), site, time, where),
                WishesOf(Optional(root, "wishes"), where),
                SignalsOf(Optional(root, "signals"), site, time, where)
            );
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InputException(where, $"the line is not JSON with a time and readings. Write it as in {Example}");
        }
    }

    private static JsonElement? Optional(JsonElement root, string name) =>
        root.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;

    private static Readings ReadingsOf(JsonElement readings, Site site, Instant time, string where)
    {
        var known = ReadingNames.Of(site).Concat(StepColumn.Of(site).Select(column => column.Name)).ToHashSet();
        var values = new Dictionary<string, double?>();
        foreach (var reading in readings.EnumerateObject())
        {
            var name = reading.Name;
            if (!known.Contains(name) && name is not ("time" or "price_estimated" or "sg_ready" or "surplus"))
            {
                var hint = Typed.Hint(name, known, "See the readings in docs/site-file.md.");
                throw new InputException(where, $"{Typed.Quote(name)} is not a reading. {hint}");
            }

            values[name] = reading.Value.ValueKind switch
            {
                JsonValueKind.True => 1,
                JsonValueKind.False => 0,
                _ => Typed.Number(reading.Value.ToString()),
            };
        }

        return ReadingNames.Assemble(site, time, values.GetValueOrDefault);
    }

    private static List<WishLine> WishesOf(JsonElement? wishes, string where) =>
        wishes switch
        {
            null => [],
            { ValueKind: JsonValueKind.Object } all =>
            [
                .. all.EnumerateObject().Select(wish => WishLine.Of(wish.Name, wish.Value, where)),
            ],
            _ => throw new InputException(where, """wishes is not an object. Write it as in {"away": "off"}"""),
        };

    private static List<SignalMessage> SignalsOf(JsonElement? signals, Site site, Instant time, string where) =>
        signals switch
        {
            null => [],
            { ValueKind: JsonValueKind.Array } all =>
            [
                .. all.EnumerateArray()
                    .Select(signal => SignalMessage.Parse(Encoding.UTF8.GetBytes(signal.GetRawText()), time, site)),
            ],
            _ => throw new InputException(where, "signals is not a list. Put even a single signal in [ ]."),
        };
}
