using System.Text.RegularExpressions;

namespace Hems.Forecast.Files.Tables;

/// <summary>A column's header, and the cell of the units row below it.</summary>
internal sealed partial record Heading(string Text, string Below = "")
{
    /// <summary>In lower case, with one underscore between words, and without what stands in brackets.</summary>
    public string Key { get; } = KeyOf(Bracket().Replace(Text, " "));

    public static string KeyOf(string text) =>
        NotAWord().Replace(text.ToLowerInvariant().Replace('²', '2'), "_").Trim('_');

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
        Remarks.Select(remark => Unit.Find(quantity.Units, remark)).FirstOrDefault(unit => unit is not null);

    public Unit? UnitInName(Quantity quantity) =>
        Splits().Select(split => Unit.Find(quantity.Units, split.Unit)).LastOrDefault(unit => unit is not null);

    private static bool IsAlias(Quantity quantity, string name) => Regex.IsMatch(name, $"^({quantity.Aliases})$");

    [GeneratedRegex(@"[(\[]([^()\[\]]*)[)\]]")]
    private static partial Regex Bracket();

    [GeneratedRegex(@"[^\p{L}\p{N}€£$%]+")]
    private static partial Regex NotAWord();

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
