using System.Globalization;

namespace Hems.Files;

/// <summary>Values as people type them, and as messages quote them.</summary>
public static class Typed
{
    /// <summary>A finite number with a decimal point or a decimal comma.</summary>
    public static double? Number(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        if (text.ContainsAny(',', '\u2212'))
        {
            text = text.ToString().Replace(',', '.').Replace('\u2212', '-');
        }

        return
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number)
            ? number
            : null;
    }

    public static bool? Flag(string text) =>
        text.Trim().ToUpperInvariant() switch
        {
            "TRUE" or "YES" or "ON" => true,
            "FALSE" or "NO" or "OFF" => false,
            _ => null,
        };

    /// <summary>Short and on one line, whatever the text holds.</summary>
    public static string Quote(string text) =>
        $"\"{string.Concat(text.Take(40).Select(c => char.IsControl(c) ? ' ' : c))}{(text.Length > 40 ? "…" : "")}\"";

    /// <summary>The candidate that the fewest edits turn the word into.</summary>
    public static string? Nearest(string word, IEnumerable<string> candidates) =>
        candidates.MinBy(candidate => Edits(word[..Math.Min(word.Length, 60)].ToLowerInvariant(), candidate));

    /// <summary>A question that names the nearest candidate, if a slip of the hand can explain the word.</summary>
    /// <param name="otherwise">A sentence for a word that is like none of them.</param>
    internal static string Hint(string word, IEnumerable<string> candidates, string otherwise) =>
        Nearest(word, candidates) is { } nearest && IsClose(word.ToLowerInvariant(), nearest.ToLowerInvariant())
            ? $"Did you mean {nearest}?"
            : otherwise;

    /// <summary>One is the other without its unit, or they have two thirds of their letters in common.</summary>
    private static bool IsClose(string word, string candidate) =>
        candidate.StartsWith($"{word}_", StringComparison.Ordinal)
        || word.StartsWith($"{candidate}_", StringComparison.Ordinal)
        || (word.Length < 4 * candidate.Length && 3 * Edits(word, candidate) <= word.Length + candidate.Length);

    private static int Edits(string from, string to)
    {
        var row = Enumerable.Range(0, to.Length + 1).ToArray();
        foreach (var letter in from)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= to.Length; j++)
            {
                var replaced = diagonal + (letter == to[j - 1] ? 0 : 2);
                (diagonal, row[j]) = (row[j], Math.Min(replaced, Math.Min(row[j], row[j - 1]) + 1));
            }
        }

        return row[^1];
    }
}
