using System.Text.Json;
using Hems.Files;
using Hems.Forecast.Files.Tables;
using Hems.Model;
using NodaTime;

namespace Hems.Forecast.Files.Replies;

/// <summary>Recognises what a service has sent, fresh or saved, from its content.</summary>
internal static class Reply
{
    public const int MostDepth = 16;

    /// <returns>Null for text that is neither JSON nor XML.</returns>
    public static RawTable? Read(string path, string text, Quantity[] quantities, ReadOptions options)
    {
        var start = text.AsSpan().TrimStart();
        var table =
            start is ['<', ..] ? EntsoeDocument.Read(path, text.TrimStart())
            : start is ['{', ..] || (start is ['[', .. var rest] && rest.TrimStart() is ['{' or '[' or ']', ..])
                ? Json(path, text, quantities, options)
            : null;
        return table is { IsReply: true } && HeldBy(table) != quantities
            ? throw new InputException(
                path,
                $"this is a reply of {table.Format}, and holds no {quantities[0].Name}. Check which file goes where."
            )
            : table;
    }

    /// <summary>Null for a member that is absent or null.</summary>
    public static JsonElement? Member(this JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object
        && parent.TryGetProperty(name, out var member)
        && member.ValueKind != JsonValueKind.Null
            ? member
            : null;

    /// <summary>NaN stands for null.</summary>
    public static double Number(this JsonElement? value) =>
        value switch
        {
            { ValueKind: JsonValueKind.Number } number => number.GetDouble(),
            { ValueKind: JsonValueKind.String } text => Typed.Number(text.GetString()) ?? throw new FormatException(),
            null or { ValueKind: JsonValueKind.Null } => double.NaN,
            _ => throw new FormatException(),
        };

    public static List<double> Numbers(this JsonElement array) =>
        [.. array.EnumerateArray().Select(item => Number(item))];

    /// <summary>Of Unix seconds, or of a time as text.</summary>
    /// <param name="offset">In seconds, for a time that has none.</param>
    public static long Seconds(this JsonElement time, int offset = 0) =>
        time.ValueKind == JsonValueKind.Number ? InRange(time.GetInt64())
        : ClockText.Parse(time.GetString()) is { MaySwap: false, LocalSeconds: { } local } clock
            ? local - (clock.Offset ?? offset)
        : throw new FormatException();

    public static long InRange(long seconds) =>
        Instant.FromUnixTimeSeconds(seconds).InUtc().Year is >= 1900 and < 2300 ? seconds : throw new FormatException();

    public static InputException Error(string path, string? said) =>
        new(
            path,
            $"the service sent an error and no data: {Typed.Quote(said ?? "")}. Check the request, and try again."
        );

    /// <summary>Reads a service's JSON. Whatever does not fit the reader is refused in one message.</summary>
    public static T Parse<T>(string path, byte[] content, Func<JsonElement, T> read) =>
        Parse(path, TextFile.Decode(path, content), read);

    private static RawTable Json(string path, string text, Quantity[] quantities, ReadOptions options) =>
        Parse(path, text, root =>
            WeatherReplies.Read(path, root)
            ?? EmissionReplies.Read(path, root)
            ?? MarketReplies.Read(path, root, options)
            ?? PriceAttributes.Recognise(path, root, options)
            ?? PriceReplies.Read(path, root)
            ?? (
                root.ValueKind == JsonValueKind.Array
                    ? Table.Read(path, AsTable(root), quantities, options)
                    : throw new FormatException()
            )
        );

    private static Quantity[] HeldBy(RawTable reply) =>
        reply.Columns switch
        {
            [{ Unit: { } unit }] when unit == Unit.Emissions[0] => Quantity.OfCo2,
            [_] => Quantity.OfPrices,
            _ => Quantity.OfWeather,
        };

    private static T Parse<T>(string path, string text, Func<JsonElement, T> read)
    {
        try
        {
            using var document = JsonDocument.Parse(
                text,
                new JsonDocumentOptions
                {
                    MaxDepth = MostDepth,
                    AllowTrailingCommas = true,
                    CommentHandling = JsonCommentHandling.Skip,
                }
            );
            var root = document.RootElement;
            if (
                (
                    root.Member("reason")
                    ?? root.Member("detail")
                    ?? root.Member("error")?.Member("message")
                    ?? root.Member("errors")?.EnumerateArray().FirstOrDefault().Member("message")
                ) is
                { } said
            )
            {
                throw Error(path, said.ToString());
            }

            return read(root);
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{path}:{error.LineNumber + 1}",
                $"this JSON is broken, cut short, or nested over {MostDepth} deep. Save or fetch it again."
            );
        }
        catch (Exception error)
            when (error
                    is KeyNotFoundException
                        or InvalidOperationException
                        or FormatException
                        or ArgumentException
                        or OverflowException
            )
        {
            throw new InputException(
                path,
                "this JSON is in the form of no known provider. Use a reply as it came, or a list of objects with the canonical names."
            );
        }
    }

    /// <summary>A list of objects is a table whose header is the keys of the first.</summary>
    private static string AsTable(JsonElement rows)
    {
        var keys = rows.EnumerateArray().First().EnumerateObject().Select(member => member.Name).Take(50).ToList();
        static string Line(IEnumerable<string?> cells) =>
            string.Join(
                '\t',
                cells.Select(cell => string.Concat((cell ?? "").Where(c => !char.IsControl(c) && c != '"')))
            );
        static string? Cell(JsonElement? value) =>
            value is { ValueKind: JsonValueKind.Number } number && number.GetRawText() is [.., '.', _, _, _] text
                ? $"{text}0"
                : value?.ToString();
        return string.Join(
            '\n',
            rows.EnumerateArray().Select(row => Line(keys.Select(key => Cell(row.Member(key))))).Prepend(Line(keys))
        );
    }
}
