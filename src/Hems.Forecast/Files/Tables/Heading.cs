using System.Text.RegularExpressions;

namespace Hems.Forecast.Files.Tables;

/// <summary>A column's header, and the cell of the units row below it.</summary>
internal sealed partial record Heading(string Text, string Below = "")
{
    /// <summary>In lower case, with one underscore between words, and without what stands in brackets.</summary>
    public string Key { get; } = KeyOf(Bracket().Replace(Text, " "));

    public static string KeyOf(string text) =>
        NotAWord().Replace(text.ToLowerInvariant().Replace('²', '2'), "_").Trim('_');

    /// <summary>As <see cref="KeyOf"/>, with a word for each capital of BeginDate.</summary>
    public static string WordsOf(string text) => KeyOf(Hump().Replace(text, "_"));

    /// <summary>Whether it is nothing but a unit, as the cells of a units row are.</summary>
    public bool IsUnit =>
        Key == "" || Unit.Find(Quantity.All.SelectMany(quantity => quantity.Units).Distinct(), Text) is not null;

    /// <summary>What stands in brackets, here or in the units row, and that row's cell itself.</summary>
    public IEnumerable<string> Remarks =>
        Bracket()
            .Matches($"{Text} {Below}")
            .SelectMany(match => match.Groups[1].Value.Split(','))
            .Append(Below.Trim('[', ']'))
            .Select(remark => remark.Trim())
            .Where(remark => remark is not ("" or "-"));

    /// <summary>Whether this names the quantity, perhaps with a unit after it, as <c>temp_f</c> does.</summary>
    public bool Names(Quantity quantity) =>
        Splits()
            .Any(split =>
                IsAlias(quantity, split.Name) && (split.Unit == "" || Unit.Find(quantity.Units, split.Unit) is not null)
            );

    public Unit? StatedUnit(Quantity quantity) =>
        Remarks
            .Select(remark =>
                Unit.Find(quantity.Units, remark.StartsWith("in ", StringComparison.Ordinal) ? remark[3..] : remark)
            )
            .FirstOrDefault(unit => unit is not null);

    /// <summary>In brackets, at the end, as the whole header, or for a power or an energy as any word of it.</summary>
    public Unit? AnyUnit(Quantity quantity) =>
        StatedUnit(quantity)
        ?? (
            quantity.Units == Unit.Powers && Text.Contains("kWh/h", StringComparison.OrdinalIgnoreCase)
                ? Unit.Powers[0]
                : null
        )
        ?? UnitInName(quantity)
        ?? (Text.Length > 1 || quantity.Units == Unit.Powers ? Unit.Find(quantity.Units, Text) : null)
        ?? (quantity.Units == Unit.Powers ? PowerAmongWords() : null);

    private Unit? UnitInName(Quantity quantity) =>
        Splits().Select(split => Unit.Find(quantity.Units, split.Unit)).LastOrDefault(unit => unit is not null);

    private static bool IsAlias(Quantity quantity, string name) =>
        Patterns.Spell(quantity.Aliases, name.EndsWith("_in", StringComparison.Ordinal) ? name[..^3] : name);

    [GeneratedRegex(@"(?<=\p{Ll})(?=\p{Lu}\p{Ll}{2})")]
    private static partial Regex Hump();

    /// <summary>A unit after a slash is a price's.</summary>
    [GeneratedRegex(
        @"(?<![\p{L}/])(?i:k?wh|kw|watts?)(?![\p{L}\d])|(?<=\p{Ll})([kK][wW]|W)h\b|(?<=[ (\[]|^)W(?=[ )\]]|$)"
    )]
    private static partial Regex PowerWord();

    [GeneratedRegex(@"[(\[]([^()\[\]]*)[)\]]")]
    private static partial Regex Bracket();

    [GeneratedRegex(@"[^\p{L}\p{N}€£$%]+")]
    private static partial Regex NotAWord();

    private Unit? PowerAmongWords() =>
        PowerWord().Matches($"{Text} {Below}").Select(word => Unit.Find(Unit.Powers, word.Value)).Distinct().ToList()
            is [var only]
            ? only
            : null;

    /// <summary>The key, cut before each of its last three words.</summary>
    private IEnumerable<(string Name, string Unit)> Splits()
    {
        var words = Key.Split('_');
        for (var kept = words.Length; kept >= Math.Max(1, words.Length - 3); kept--)
        {
            yield return (string.Join('_', words[..kept]), string.Join('_', words[kept..]));
        }
    }
}
