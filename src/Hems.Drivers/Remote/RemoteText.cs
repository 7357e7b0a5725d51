using System.Globalization;
using System.Text.Json;
using Hems.Drivers.Profiles;
using Hems.Files;

namespace Hems.Drivers.Remote;

/// <summary>Values as text, in one spelling for each, so that what was written can be compared with what is read.</summary>
internal static class RemoteText
{
    public const int LongestValue = 255;

    private const int MostDepth = 16;

    public static string Of(RemotePoint point, double raw) => point.Words?.ElementAtOrDefault((int)raw) ?? Number(raw);

    /// <returns>Null for what is neither a number nor, where the point has words, a word.</returns>
    public static string? Tidy(RemotePoint point, string? text)
    {
        text = text?.Trim();
        if (text is not { Length: > 0 and <= LongestValue })
        {
            return null;
        }

        text = point.FirstCharacter ? text[..1] : text;
        if (point.Words is { } words)
        {
            // A word that we never write may still be the owner's, and must come back.
            return Array.Find(words, word => Means(word, text)) ?? text;
        }

        return Figure(text) is { } number ? Number(number) : null;
    }

    public static double? RawOf(RemotePoint point, string? text)
    {
        if (Tidy(point, text) is not { } tidy)
        {
            return null;
        }

        return point.Words is { } words
            ? (Array.IndexOf(words, tidy) is >= 0 and var index ? index : null)
            : Typed.Number(tidy);
    }

    /// <summary>The text itself, or one field of it as JSON.</summary>
    /// <exception cref="JsonException">A field is asked for, and the text is not JSON.</exception>
    public static string? Field(string document, RemotePoint point)
    {
        document = document.TrimStart('\uFEFF');
        if (point.Field is not { } field)
        {
            return document.Trim().Trim('"');
        }

        using var json = JsonDocument.Parse(document, new JsonDocumentOptions { MaxDepth = MostDepth });
        try
        {
            var found =
                FieldPath.Find(json.RootElement, field) ?? FieldPath.Find(json.RootElement, point.OtherField ?? field);
            return found is { ValueKind: not JsonValueKind.Null } value ? value.ToString() : null;
        }
        catch (InvalidOperationException error)
        {
            throw new JsonException("A text in it is not Unicode.", error);
        }
    }

    /// <summary>The request that writes a value. The value stays one value in an address and in JSON.</summary>
    public static Request Filled(RemotePoint point, string text)
    {
        var request = (text == Of(point, 0) ? point.WriteOff : null) ?? point.Write!;
        var target = Put(request.Target, RemotePoint.Value, Uri.EscapeDataString(text));
        if (request.Body is not { } body || !IsJson(body))
        {
            return request with { Target = target, Body = Put(request.Body, RemotePoint.Value, text) };
        }

        var escaped = JsonEncodedText.Encode(text).Value;
        var isLiteral = text is "true" or "false" || (Typed.Number(text) is { } number && Number(number) == text);
        var pieces = body.Split(RemotePoint.Value);
        var filled = pieces[0];
        foreach (var piece in pieces.Skip(1))
        {
            var isQuoted = filled.Replace("\\\"", "", StringComparison.Ordinal).Count('"') % 2 == 1;
            filled += (isQuoted || isLiteral ? escaped : $"\"{escaped}\"") + piece;
        }

        return request with
        {
            Target = target,
            Body = filled,
        };
    }

    private static bool IsJson(string body) =>
        body.TrimStart() is ['{' or '[', ..] start && !start.StartsWith(RemotePoint.Value, StringComparison.Ordinal);

    /// <summary>A device may be told <c>on</c>, and report <c>true</c> or 1.</summary>
    private static bool Means(string? word, string text) =>
        word is not null
        && (
            word.Equals(text, StringComparison.OrdinalIgnoreCase) || (Figure(word) is { } same && same == Figure(text))
        );

    private static double? Figure(string text) =>
        Typed.Number(text) ?? (Typed.Flag(text) is { } isOn ? Convert.ToDouble(isOn) : null);

    private static string Number(double value) =>
        (Math.Round(value, 4) + 0.0).ToString("0.####", CultureInfo.InvariantCulture);

    [return: System.Diagnostics.CodeAnalysis.NotNullIfNotNull(nameof(template))]
    private static string? Put(string? template, string mark, string text) =>
        template?.Replace(mark, text, StringComparison.Ordinal);
}
