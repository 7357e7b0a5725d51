using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Hems.Files;

/// <summary>
/// The way to one value in a JSON document: <c>a.b</c>, an item of a list as <c>a.1</c> or <c>a[1]</c>, and a key
/// that holds dots as <c>SML.16.7.0</c> or <c>SML["16.7.0"]</c>. It may start with <c>$.</c>, and <c>$</c> alone is
/// the whole document.
/// </summary>
internal static partial class FieldPath
{
    public const int MostCharacters = 256;

    /// <summary>Keys that hold dots can be matched in very many ways, so a search gives up after this many.</summary>
    private const int MostSteps = 512;

    private const int MostListedCharacters = 400;

    public static bool IsValid(string path) =>
        path.Length <= MostCharacters && !path.Any(char.IsControl) && WholePath().IsMatch(path);

    /// <returns>Null if the document has nothing there. Where a path fits in two ways, the shorter key wins.</returns>
    public static JsonElement? Find(JsonElement root, string path)
    {
        try
        {
            var stepsLeft = MostSteps;
            return ByPlainKeys(root, path) ?? Follow(root, FromRoot(path), ref stepsLeft);
        }
        catch (InvalidOperationException)
        {
            // A key of the document is not valid Unicode.
            return null;
        }
    }

    /// <summary>The paths of the document's values, on one short line, for a message.</summary>
    public static string Fields(JsonElement root)
    {
        var listed = new List<string>();
        var length = 0;
        try
        {
            foreach (var path in Leaves(root, "").Select(path => path.TrimStart('.')).Where(IsValid))
            {
                length += path.Length + ", ".Length;
                if (length > MostListedCharacters)
                {
                    listed.Add("…");
                    break;
                }

                listed.Add(path);
            }
        }
        catch (InvalidOperationException)
        {
            listed.Add("…");
        }

        return listed.Count == 0 ? "none" : string.Join(", ", listed);
    }

    /// <summary>Takes whatever stands between dots as a key, even if it holds brackets or is a dollar sign.</summary>
    private static JsonElement? ByPlainKeys(JsonElement element, string path)
    {
        foreach (var key in path.Split('.'))
        {
            if (element.ValueKind != JsonValueKind.Object || !element.TryGetProperty(key, out element))
            {
                return null;
            }
        }

        return element;
    }

    /// <returns>The path in the form in which each step starts with a dot or a bracket.</returns>
    private static string FromRoot(string path) =>
        path switch
        {
            "$" or ['$', '.' or '[', ..] => path[1..],
            ['[', ..] => path,
            _ => $".{path}",
        };

    private static JsonElement? Follow(JsonElement element, string path, ref int stepsLeft)
    {
        if (path.Length == 0)
        {
            return element;
        }

        foreach (var (key, rest) in FirstSteps(path))
        {
            if (stepsLeft-- <= 0)
            {
                break;
            }

            if (Child(element, key) is { } child && Follow(child, rest, ref stepsLeft) is { } found)
            {
                return found;
            }
        }

        return null;
    }

    /// <summary>Each key that the path may start with, the shortest first, and what follows it.</summary>
    private static IEnumerable<(string Key, string After)> FirstSteps(string path)
    {
        if (BracketStep().Match(path) is { Success: true } step)
        {
            yield return (Escape().Replace(step.Groups["key"].Value, "$1"), path[step.Length..]);
        }

        for (var end = 2; path[0] == '.' && end <= path.Length; end++)
        {
            if (end == path.Length || path[end] is '.' or '[')
            {
                yield return (path[1..end], path[end..]);
            }
        }
    }

    private static JsonElement? Child(JsonElement parent, string key) =>
        parent.ValueKind switch
        {
            JsonValueKind.Object when parent.TryGetProperty(key, out var value) => value,
            JsonValueKind.Array
                when int.TryParse(key, NumberStyles.None, CultureInfo.InvariantCulture, out var index)
                    && index < parent.GetArrayLength() => parent[index],
            _ => null,
        };

    private static IEnumerable<string> Leaves(JsonElement element, string path) =>
        element.ValueKind switch
        {
            _ when path.Length > MostCharacters => [],
            JsonValueKind.Object => element
                .EnumerateObject()
                .SelectMany(field => Leaves(field.Value, path + Step(element, field.Name))),
            JsonValueKind.Array => element.EnumerateArray().SelectMany((item, at) => Leaves(item, $"{path}.{at}")),
            _ => [path],
        };

    /// <summary>Brackets need quotes in YAML, so they are used only where a key could be misread without them.</summary>
    private static string Step(JsonElement parent, string key)
    {
        var isPlain =
            key.Length <= MostCharacters
            && PlainKey().IsMatch(key)
            && !Enumerable.Range(0, key.Length).Any(at => key[at] == '.' && parent.TryGetProperty(key[..at], out _));
        return isPlain ? $".{key}" : $"[\"{NeedsEscape().Replace(key, @"\$0")}\"]";
    }

    /// <summary>A dot stands between two steps, and each bracket is closed.</summary>
    [GeneratedRegex("""^(?!\.)(\.?([^.\[\]]|\[("([^"\\]|\\.)*"|'([^'\\]|\\.)*'|[^\[\]"']+)\]))+\z""")]
    private static partial Regex WholePath();

    [GeneratedRegex("""^\.?\[("(?<key>([^"\\]|\\.)*)"|'(?<key>([^'\\]|\\.)*)'|(?<key>[0-9]+))\]""")]
    private static partial Regex BracketStep();

    [GeneratedRegex(@"^(?!\$)[^.,\[\]]+(\.[^.,\[\]]+)*\z")]
    private static partial Regex PlainKey();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escape();

    [GeneratedRegex("""["\\]""")]
    private static partial Regex NeedsEscape();
}
