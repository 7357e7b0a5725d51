using System.Text.Encodings.Web;
using System.Text.Json;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Hems.Files;

internal enum YamlShape
{
    Scalar,
    Alias,
    Mapping,
    List,
}

/// <summary>A value with its place in the text, so that it can be changed without touching what is around it.</summary>
internal sealed class YamlSpan
{
    /// <summary>The keys that tell the items of a list apart.</summary>
    private static readonly string[] Naming = ["name", "zone", "profile"];

    private string source = "";

    public YamlShape Shape { get; private init; }

    /// <summary>Its key, or in a list its name or else # and its index.</summary>
    public string Id { get; private set; } = "";

    /// <summary>Where its key starts, or the value itself if it has none.</summary>
    public int Start { get; private set; }

    public int End { get; private set; }

    public bool IsFlow { get; private init; }

    /// <summary>Of a scalar. Null for an empty one.</summary>
    public string? Text { get; private set; }

    public List<YamlSpan> Children { get; } = [];

    public bool IsNull => Shape == YamlShape.Scalar && Text is null;

    public int LineEnd => source.IndexOf('\n', End) is >= 0 and var end ? end : source.Length;

    /// <summary>With its key, and the comment that ends its last line.</summary>
    public string Lines => source[Start..LineEnd];

    /// <summary>On one line, as it can stand anywhere.</summary>
    public string Flow =>
        Shape switch
        {
            YamlShape.Mapping => $"{{{string.Join(", ", Children.Select(each => $"{Scalar(each.Id)}: {each.Flow}"))}}}",
            YamlShape.List => $"[{string.Join(", ", Children.Select(each => each.Flow))}]",
            YamlShape.Alias => Text!,
            _ => Text is null ? "null" : Scalar(Text),
        };

    public YamlSpan? this[string id] => Children.Find(child => child.Id == id);

    /// <param name="text">What <see cref="YamlText.Parse"/> has accepted, as it tidies it.</param>
    public static YamlSpan Parse(string text)
    {
        var parser = new Parser(new StringReader(text));
        parser.Consume<StreamStart>();
        return parser.TryConsume<DocumentStart>(out _) ? Read(parser, text) : new();
    }

    public static string Quoted(string text) =>
        $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";

    /// <summary>In quotes, unless it is a plain word or number.</summary>
    public static string Scalar(string text) =>
        text is not ("" or "-")
        && !text.Equals("null", StringComparison.OrdinalIgnoreCase)
        && text.All(letter => char.IsLetterOrDigit(letter) || letter is '.' or '-' or '_' or '/')
            ? text
            : Quoted(text);

    public static bool AreAlike(YamlSpan? one, YamlSpan? other) =>
        one is null || other is null
            ? one == other
            : one.Shape == other.Shape
                && (
                    one.Text == other.Text
                    || (Typed.Number(one.Text) is { } number && number == Typed.Number(other.Text))
                )
                && one.Children.Count == other.Children.Count
                && one.Children.TrueForAll(child => AreAlike(child, other[child.Id]));

    private static YamlSpan Read(Parser parser, string text)
    {
        var first = parser.Consume<ParsingEvent>();
        var span = first switch
        {
            AnchorAlias alias => new YamlSpan { Shape = YamlShape.Alias, Text = $"*{alias.Value}" },
            SequenceStart list => new() { Shape = YamlShape.List, IsFlow = list.Style == SequenceStyle.Flow },
            MappingStart mapping => new() { Shape = YamlShape.Mapping, IsFlow = mapping.Style == MappingStyle.Flow },
            Scalar { Style: ScalarStyle.Plain, Value: "" or "~" or "null" or "Null" or "NULL" } => new(),
            _ => new() { Text = ((Scalar)first).Value },
        };
        span.source = text;
        span.Start = (int)first.Start.Index;
        span.End = text.AsSpan(0, (int)first.End.Index).TrimEnd().Length;
        if (span.Shape is YamlShape.List or YamlShape.Mapping)
        {
            while (parser.Current is not (SequenceEnd or MappingEnd))
            {
                span.ReadChild(parser);
            }

            var last = (int)parser.Consume<ParsingEvent>().Start.Index;
            var isClosed = span.IsFlow && text[last] == (span.Shape == YamlShape.List ? ']' : '}');
            span.End = isClosed ? last + 1 : span.Children[^1].End;
        }

        return span;
    }

    private void ReadChild(Parser parser)
    {
        var key = Shape == YamlShape.Mapping ? Read(parser, source) : null;
        var child = Read(parser, source);
        if (key?.Text is { } digits && child.IsNull && digits.All(char.IsAsciiDigit) && Children is [.., var whole])
        {
            // Between braces, YAML takes a decimal comma for the end of the value.
            whole.Text = $"{whole.Text},{digits}";
            whole.End = key.End;
            return;
        }

        child.Id =
            key?.Text
            ?? Naming.Select(name => child[name]?.Text).FirstOrDefault(name => name is not null)
            ?? $"#{Children.Count}";
        child.Start = (key ?? child).Start;
        Children.Add(child);
    }
}
