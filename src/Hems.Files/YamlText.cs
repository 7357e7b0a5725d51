using System.Text.RegularExpressions;
using Hems.Model;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Hems.Files;

/// <summary>Parses one YAML document within limits that no honest file comes near.</summary>
public sealed partial class YamlText
{
    private const int MostDepth = 16;

    /// <summary>A flat with its windows, walls, sensors, valve and account takes 80 to 200.</summary>
    private const int MostNodes = 60_000;

    private readonly Parser parser;
    private readonly Func<long, string> place;
    private readonly Dictionary<AnchorName, YamlNode> anchors = [];
    private int nodes;

    private YamlText(string text, Func<long, string> place)
    {
        parser = new Parser(new StringReader(Tidy(text)));
        this.place = place;
    }

    public static YamlNode Load(string path) => Parse(TextFile.Read(path, limitMegabytes: 1), line => $"{path}:{line}");

    /// <param name="place">Names a line in messages.</param>
    public static YamlNode Parse(string text, Func<long, string> place)
    {
        var reader = new YamlText(text, place);
        try
        {
            return reader.Document();
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException)
        {
            var line = (error as YamlException)?.Start.Line ?? reader.parser.Current?.End.Line ?? 1;
            var cause = error is YamlException ? error.Message.Split("): ")[^1] : "It ends too early.";
            throw new InputException(
                place(line),
                $"this is not valid YAML. {cause} Check indents, colons and brackets."
            );
        }
    }

    /// <summary>
    /// Undoes what editors do to YAML: tabs for indents, no-break spaces, and curly quotes around a value.
    /// </summary>
    internal static string Tidy(string text) =>
        CurlyQuoted()
            .Replace(
                LeadingTabs()
                    .Replace(text.Replace('\u00A0', ' '), tabs =>
                        tabs.Value.Replace("\t", "  ", StringComparison.Ordinal)
                    ),
                "\"$1\""
            );

    [GeneratedRegex(@"^[ \t]+", RegexOptions.Multiline)]
    private static partial Regex LeadingTabs();

    [GeneratedRegex("(?<=[:\\[,-] ?)[“„]([^“”„\"\n]{0,200})[”“]")]
    private static partial Regex CurlyQuoted();

    private YamlNode Document()
    {
        parser.Consume<StreamStart>();
        if (!parser.TryConsume<DocumentStart>(out _))
        {
            return new YamlNode(place(1));
        }

        var root = Node(0);
        parser.Consume<DocumentEnd>();
        return parser.TryConsume<DocumentStart>(out var second) && !Node(0).IsNull
            ? throw new InputException(
                place(second.Start.Line),
                "a second document starts here. Remove the line with ---."
            )
            : root;
    }

    private YamlNode Node(int depth)
    {
        var start = parser.Consume<ParsingEvent>();
        var where = place(start.Start.Line);
        Count(depth, where);
        var node = start switch
        {
            AnchorAlias alias => anchors.TryGetValue(alias.Value, out var original)
                ? Copy(original, depth)
                : throw new InputException(where, "a value that starts with * names no anchor. Put it in quotes."),
            Scalar { Style: ScalarStyle.Plain, Value: "" or "~" or "null" or "Null" or "NULL" } => new YamlNode(where),
            Scalar scalar => new YamlNode(where) { Text = scalar.Value },
            SequenceStart => new YamlNode(where) { Items = Items(depth) },
            _ => new YamlNode(where) { Keys = Keys(depth) },
        };
        if (start is NodeEvent { Anchor.IsEmpty: false } anchored)
        {
            anchors[anchored.Anchor] = node;
        }

        return node;
    }

    private List<YamlNode> Items(int depth)
    {
        var items = new List<YamlNode>();
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(Node(depth + 1));
        }

        return items;
    }

    private OrderedDictionary<string, YamlNode> Keys(int depth)
    {
        var keys = new OrderedDictionary<string, YamlNode>();
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            var (key, value) = (Node(depth + 1), Node(depth + 1));
            var name = key.Text ?? throw new InputException(key.Where, "a key must be a word. Check the colons here.");
            if (
                value.IsNull
                && name.All(char.IsAsciiDigit)
                && keys.Count > 0
                && keys.GetAt(keys.Count - 1).Value is { Text: { } whole } before
                && int.TryParse(whole, out _)
            )
            {
                // Between braces, YAML takes a decimal comma for the end of the value.
                keys.SetAt(keys.Count - 1, new YamlNode(before.Where) { Text = $"{whole},{name}" });
                continue;
            }

            value.Where = key.Where;
            if (!keys.TryAdd(name, value))
            {
                throw new InputException(
                    key.Where,
                    $"{Typed.Quote(name)} is also set at {keys[name].Where}. Keep one."
                );
            }
        }

        return keys;
    }

    private YamlNode Copy(YamlNode node, int depth)
    {
        Count(depth, node.Where);
        return new YamlNode(node.Where)
        {
            Text = node.Text,
            Items = node.Items?.Select(item => Copy(item, depth + 1)).ToList(),
            Keys = node.Keys is null
                ? null
                : new(node.Keys.Select(k => KeyValuePair.Create(k.Key, Copy(k.Value, depth + 1)))),
        };
    }

    private void Count(int depth, string where)
    {
        if (depth > MostDepth || ++nodes > MostNodes)
        {
            throw new InputException(
                where,
                $"there are over {MostNodes} values or {MostDepth} levels. Is it the right file?"
            );
        }
    }
}
