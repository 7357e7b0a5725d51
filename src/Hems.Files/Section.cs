using System.Text.Json;
using System.Text.RegularExpressions;
using Hems.Model;
using static System.FormattableString;

namespace Hems.Files;

/// <summary>
/// Reads the keys of one YAML mapping. The keys that its reader asks for are the known ones. A missing key or a failed
/// check is reported only when the reader is done, since a misspelt key is the likelier cause and should be named
/// first.
/// </summary>
public sealed partial class Section
{
    private const int MostItems = 256;
    private const int MostListedKeys = 12;

    private readonly YamlNode node;
    private readonly string name;
    private readonly List<string> known = [];
    private readonly KeyShape? survey;
    private InputException? pending;

    /// <param name="survey">Takes note of each key that is asked for.</param>
    internal Section(YamlNode node, string name, KeyShape? survey = null) =>
        (this.node, this.name, this.survey) = (node, name, survey);

    public string Where => node.Where;

    /// <summary>For a mapping whose keys are the user's own.</summary>
    public IEnumerable<string> Keys => node.Keys?.Keys ?? Enumerable.Empty<string>();

    /// <summary>Multiplies the upper limits of sizes, here and in the sections that are read below this one.</summary>
    internal int SizeFactor { get; set; } = 1;

    public static T Read<T>(YamlNode node, string name, Func<Section, T> read) => Read(node, name, read, 1);

    private static T Read<T>(YamlNode node, string name, Func<Section, T> read, int sizeFactor)
    {
        if (node.Keys is null && !node.IsNull)
        {
            throw new InputException(
                node.Where,
                $"{name} must hold keys with values, as in key: value. Check the indents."
            );
        }

        var section = new Section(node, name) { SizeFactor = sizeFactor };
        var value = read(section);
        if (section.Keys.FirstOrDefault(key => !section.known.Contains(key)) is { } unknown)
        {
            // A key with no space after its colon has swallowed the value, which may be a secret.
            var shown = Typed.Quote(unknown.Split(':')[0]);
            throw new InputException(
                node.Keys![unknown].Where,
                unknown.Contains(':', StringComparison.Ordinal)
                    ? $"{shown} needs a space after its colon."
                    : $"{shown} is not a key of {name}. {Typed.Hint(unknown, section.known, section.KnownKeys())}"
            );
        }

        return section.pending is null ? value : throw section.pending;
    }

    public bool Has(string key) => Find(key) is not null;

    public string WhereIs(string key) => node.Keys?.GetValueOrDefault(key)?.Where ?? Where;

    public void Check(bool holds, string key, string problem) =>
        pending ??= holds ? null : new InputException(WhereIs(key), problem);

    public T Missing<T>(string key, T standIn, string example)
    {
        Check(false, key, $"{name} has no {key}. Add it, as in {key}: {example}");
        return standIn;
    }

    public string? Text(string key) =>
        Find(Noted(key, new(KeyKind.Text))) is { } value
            ? value.Text ?? throw new InputException(value.Where, $"{key} must be a single value. Put text in quotes.")
            : null;

    /// <summary>A name that is safe in topics, paths and column headers.</summary>
    public string? Name(string key) =>
        Text(key) is not { } text ? null
        : SafeName().IsMatch(text) ? text
        : throw Wrong(key, "up to 64 letters, digits, - and _");

    public double? Number(string key, double least, double most, string hint = "")
    {
        if (Text(Noted(key, new(KeyKind.Number, least, most))) is not { } text)
        {
            return null;
        }

        var number = Typed.Number(text) ?? throw Wrong(key, "a number, without a unit");
        if (Thousands().IsMatch(text) && number * 1000 >= least && number * 1000 <= most)
        {
            throw Wrong(key, Invariant($"{number * 1000:0} or {number}, since the comma could mean either"));
        }

        return number >= least && number <= most
            ? number
            : throw new InputException(
                WhereIs(key),
                Invariant($"{key} is {number}; expected {least} to {most}. {hint}").Trim()
            );
    }

    /// <summary>A list of exactly this many numbers.</summary>
    public IReadOnlyList<double>? Numbers(string key, int count, double least, double most, string hint = "")
    {
        var texts = Texts(key);
        if (!Has(key))
        {
            return null;
        }

        double One(string text) =>
            Typed.Number(text) is { } number && number >= least && number <= most
                ? number
                : throw new InputException(
                    WhereIs(key),
                    Invariant($"{key} holds {Typed.Quote(text)}; expected {least} to {most}. {hint}").Trim()
                );
        return texts.Count == count
            ? [.. texts.Select(One)]
            : throw new InputException(
                WhereIs(key),
                $"{key} has {texts.Count} values; expected {count}, in brackets and with commas between them."
            );
    }

    public double Required(string key, double least, double most, double example, string hint = "") =>
        Number(key, least, most, hint) ?? Missing(key, example, Invariant($"{example}"));

    /// <summary>A number whose upper limit grows with the site.</summary>
    internal double? Size(string key, double least, double most, string hint = "") =>
        Number(Noted(key, new(KeyKind.Number, least, most) { Grows = true }), least, most * SizeFactor, hint);

    internal double RequiredSize(string key, double least, double most, double example, string hint = "") =>
        Size(key, least, most, hint) ?? Missing(key, example, Invariant($"{example}"));

    public double? Share(string key, double least = 0, double most = 1) =>
        Number(key, least, most, "It is a share of 1, not a percentage.");

    public int? Whole(string key, int least, int most) =>
        Number(Noted(key, new(KeyKind.Whole, least, most)), least, most) is not { } number ? null
        : double.IsInteger(number) ? (int)number
        : throw Wrong(key, "a whole number");

    public bool? Flag(string key) =>
        Text(Noted(key, new(KeyKind.Flag))) is { } text ? Typed.Flag(text) ?? throw Wrong(key, "true or false") : null;

    public string? Word(string key, params IReadOnlyCollection<string> words) =>
        Text(Noted(key, new(KeyKind.Word) { Words = words })) is { } text
            ? words.FirstOrDefault(word =>
                word.Equals(text.Trim().Replace('_', '-'), StringComparison.OrdinalIgnoreCase)
            ) ?? throw Wrong(key, string.Join(" or ", words))
            : null;

    /// <summary>An enum's value as users write it: <c>SgReady</c> is <c>sg-ready</c>.</summary>
    public T? Word<T>(string key)
        where T : struct, Enum
    {
        var values = Enum.GetValues<T>().ToDictionary(value => JsonNamingPolicy.KebabCaseLower.ConvertName($"{value}"));
        return Word(key, values.Keys) is { } word ? values[word] : null;
    }

    /// <summary>A list of an enum's values, as users write them.</summary>
    internal IReadOnlyList<T> Words<T>(string key)
        where T : struct, Enum
    {
        var values = Enum.GetValues<T>().ToDictionary(Spelling.Word, StringComparer.OrdinalIgnoreCase);
        T One(string text) =>
            values.TryGetValue(text.Trim().Replace('_', '-'), out var value)
                ? value
                : throw Wrong(key, $"a list of {string.Join(", ", values.Keys)}");
        return [.. Texts(key).Select(One)];
    }

    /// <summary>The keys of a mapping below this one, before that is read.</summary>
    internal IEnumerable<string> KeysOf(string key) => Find(key)?.Keys?.Keys ?? Enumerable.Empty<string>();

    /// <summary>The items of a list, before that is read.</summary>
    internal int CountOf(string key) => Find(key)?.Items?.Count ?? 0;

    internal bool IsList(string key) => Find(key)?.Items is not null;

    /// <summary>From <c>key</c> itself or from the file that <c>key_file</c> names. No message shows it.</summary>
    public string? Secret(string key, string folder)
    {
        var (secret, file) = (Text(key), Text($"{key}_file"));
        Check(secret is null || file is null, key, $"{key} and {key}_file are both set. Keep one.");
        try
        {
            return file is null ? secret : TextFile.Read(Path.Combine(folder, file), limitMegabytes: 1).Trim('\n');
        }
        catch (InputException error)
        {
            throw new InputException(WhereIs($"{key}_file"), error.Message);
        }
    }

    public T? Child<T>(string key, Func<Section, T> read)
        where T : class =>
        Find(Surveyed(key, KeyKind.Section, read)) is { } child ? Read(child, key, read, SizeFactor) : null;

    /// <summary>A list of mappings. One mapping alone counts as a list of one.</summary>
    public IReadOnlyList<T> Children<T>(string key, Func<Section, T> read) =>
        [
            .. Items(Surveyed(key, KeyKind.Sections, read))
                .Select(item => Read(item, $"an item of {key}", read, SizeFactor)),
        ];

    public IReadOnlyList<string> Texts(string key) =>
        [
            .. Items(Noted(key, new(KeyKind.Texts)))
                .Select(item => item.Text ?? throw new InputException(item.Where, $"{key} must list single values.")),
        ];

    public InputException Wrong(string key, string expected) =>
        new(
            WhereIs(key),
            $"{key} is {Typed.Quote(Find(key)?.Text ?? string.Join(", ", Texts(key)))}; expected {expected}."
        );

    [GeneratedRegex(@"^[\p{L}\p{Nd}_-]{1,64}\z")]
    private static partial Regex SafeName();

    [GeneratedRegex(@"^[1-9]\d{0,2},\d{3}$")]
    private static partial Regex Thousands();

    private string KnownKeys() =>
        known.Distinct().ToList() is { Count: > 0 and <= MostListedKeys } few
            ? $"It takes {string.Join(", ", few)}."
            : "Remove it, or look it up in the manual's table of keys.";

    private IEnumerable<YamlNode> Items(string key) =>
        Find(key) switch
        {
            null => [],
            { Items.Count: > MostItems } => throw new InputException(
                WhereIs(key),
                $"{key} has over {MostItems} items."
            ),
            { Items: { } items } => items.Where(item => !item.IsNull),
            var single => [single],
        };

    private string Noted(string key, KeyShape shape)
    {
        survey?.Keys.TryAdd(key, shape);
        return key;
    }

    private string Surveyed<T>(string key, KeyKind kind, Func<Section, T> read)
    {
        survey?.Keys[Noted(key, new(kind))].Survey(section => read(section));
        return key;
    }

    private YamlNode? Find(string key)
    {
        known.Add(key);
        return node.Keys?.GetValueOrDefault(key) is { IsNull: false } value ? value : null;
    }
}
