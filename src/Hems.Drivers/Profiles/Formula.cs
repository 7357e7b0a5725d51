using Hems.Files;

namespace Hems.Drivers.Profiles;

/// <summary>
/// What an intent writes: a sum of numbers, readings and the intent's <c>value</c>, optionally over one more of them,
/// as in
/// <c>value - 4</c> or <c>-value / max_kw</c>. It is no more than that on purpose.
/// </summary>
public sealed record Formula(IReadOnlyList<(int Sign, string Term)> Terms, string Divisor)
{
    public static Formula? Parse(string text, IReadOnlyCollection<string> readings)
    {
        var parts = text.Replace(" ", "", StringComparison.Ordinal).Split('/');
        var terms = parts[0].Replace("-", "+-", StringComparison.Ordinal).TrimStart('+').Split('+');
        var formula = new Formula(
            [.. terms.Select(term => (term.StartsWith('-') ? -1 : 1, term.TrimStart('-')))],
            parts.ElementAtOrDefault(1) ?? "1"
        );
        return
            parts.Length <= 2
            && formula
                .Terms.Select(term => term.Term)
                .Append(formula.Divisor)
                .All(term => term == "value" || readings.Contains(term) || Typed.Number(term) is not null)
            ? formula
            : null;
    }

    /// <summary>Whether it follows the intent's value.</summary>
    internal bool UsesValue => Divisor == "value" || Terms.Any(term => term.Term == "value");

    /// <returns>Null if a reading is missing.</returns>
    public double? Evaluate(double value, IReadOnlyDictionary<string, double> readings)
    {
        double Of(string term) =>
            term == "value" ? value : Typed.Number(term) ?? readings.GetValueOrDefault(term, double.NaN);
        var result = Terms.Sum(term => term.Sign * Of(term.Term)) / Of(Divisor);
        return double.IsFinite(result) ? result : null;
    }
}
