using Hems.Files;

namespace Hems.Controller.Commissioning;

/// <summary>Something that an installer knows. Its name is also its flag.</summary>
/// <param name="Take">The answer in its plain form, or null for one that is not valid.</param>
/// <param name="Usual">The default after the answers so far, or null if there must be an answer.</param>
internal sealed record Question(
    string Name,
    string Text,
    string Expected,
    Func<string, string?> Take,
    Func<Answers, object?> Usual
)
{
    public const string None = "none";

    /// <summary>Otherwise it takes its default unasked.</summary>
    public Func<Answers, bool> IsAsked { get; init; } = _ => true;

    /// <summary>Whether a valid answer also goes with those before it.</summary>
    public Func<Answers, string, bool> Fits { get; init; } = (_, _) => true;

    public static Question Number(string name, string text, double least, double most, Func<Answers, object?> usual) =>
        new(
            name,
            text,
            $"a number from {least} to {most}",
            answer => Typed.Number(answer) is { } number && number >= least && number <= most ? $"{number}" : null,
            usual
        );

    public static Question Word(string name, string text, params string[] words) =>
        new(
            name,
            $"{text} ({string.Join(", ", words)})",
            string.Join(" or ", words),
            answer => Array.Find(words, word => word.Equals(answer, StringComparison.OrdinalIgnoreCase)),
            _ => words[0]
        );

    public static Question Pattern(string name, string text, string expected, string pattern, string usual) =>
        new(
            name,
            text,
            expected,
            answer => System.Text.RegularExpressions.Regex.IsMatch(answer, $@"^({pattern})\z") ? answer : null,
            _ => usual
        );

    public Question If(Func<Answers, bool> asked) => this with { IsAsked = asked };

    /// <summary>A home without a heat pump is not asked this.</summary>
    public Question ForHeating() =>
        this with
        {
            IsAsked = a => a.HasHeating && IsAsked(a),
            Usual = a => a.HasHeating ? Usual(a) : 0,
        };

    public Question OrZero() =>
        this with
        {
            Expected = $"0 or {Expected}",
            Take = answer => Typed.Number(answer) == 0 ? "0" : Take(answer),
        };
}

internal sealed class Answers
{
    public Dictionary<string, string> Texts { get; init; } = [];

    /// <summary>Until a floor area or a heat pump of 0 says otherwise.</summary>
    public bool HasHeating =>
        Texts.GetValueOrDefault("floor-area-m2") != "0" && Texts.GetValueOrDefault("heat-pump-kw") != "0";

    public double this[string name] => Typed.Number(Texts[name])!.Value;

    public bool Has(string name) => Texts[name] is not (Question.None or "0");
}
