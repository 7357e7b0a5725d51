using System.Text.RegularExpressions;
using Hems.Files;
using Hems.Model;

namespace Hems.Controller.Commissioning;

/// <summary>The parts of the installer's page, in their order.</summary>
internal enum SetupStep
{
    Place,
    Building,
    Heating,
    Equipment,
    Tariff,
    Devices,
    Access,
}

internal enum AnswerKind
{
    Text,
    Number,
    Choice,
    Table,

    /// <summary>It goes into a file of its own, and the answer is that file's name.</summary>
    Secret,
}

/// <summary>When <c>hems init</c> asks a question. Scripts pipe in their answers, so new ones go last.</summary>
internal enum Turn
{
    InPlace,
    Last,

    /// <summary>It is only an option there.</summary>
    Never,
}

/// <param name="Note">What the installer must know once this is chosen.</param>
internal sealed record Choice(string Value, Words Label, string? Note = null);

/// <summary>Something that an installer knows. Its name is also its option of <c>hems init</c>.</summary>
/// <param name="Take">The answer in its plain form, or null for one that is not valid.</param>
/// <param name="Usual">The default, given the other answers. Null or NaN if there is none.</param>
internal sealed record Question(
    string Name,
    Words Text,
    Words Expected,
    Func<string, string?> Take,
    Func<Answers, object?> Usual
)
{
    public const string None = "none";

    /// <summary>Otherwise it takes its default unasked.</summary>
    public Func<Answers, bool> IsAsked { get; init; } = _ => true;

    /// <summary>Whether a valid answer also goes with the others.</summary>
    public Func<Answers, string, bool> Fits { get; init; } = (_, _) => true;

    /// <summary>What is expected, where the other answers narrow that down.</summary>
    public Func<Answers, Words?> ExpectedWith { get; init; } = _ => null;

    public AnswerKind Kind { get; init; }

    public IReadOnlyList<Choice> Choices { get; init; } = [];

    public SetupStep Step { get; init; }

    public Turn Turn { get; init; }

    /// <summary>On the page, it starts a group of questions.</summary>
    public Words? Heading { get; init; }

    /// <summary>In a terminal, which shows no list to choose from.</summary>
    public string Prompt
    {
        get =>
            field
            ?? (
                Choices is []
                    ? Text.English
                    : $"{Text.English} ({string.Join(", ", Choices.Select(each => each.Value))})"
            );
        init;
    }

    public static Question Number(string name, Words text, double least, double most, Func<Answers, object?> usual)
    {
        var number = Figure(name, text, (least, most), usual, isAmount: false);
        return TypedNumber.CanBeAmbiguous(least, most)
            ? number.Expecting(
                "without a thousands mark and with at most two decimals",
                "ohne Tausenderpunkt und mit höchstens zwei Nachkommastellen"
            )
            : number;
    }

    /// <summary>Litres, or a year's kWh. A mark before three digits is a thousands mark.</summary>
    public static Question Amount(string name, Words text, double least, double most, Func<Answers, object?> usual) =>
        Figure(name, text, (least, most), usual, isAmount: true);

    /// <param name="choices">The first is the default.</param>
    public static Question Word(string name, Words text, params Choice[] choices) =>
        new(
            name,
            text,
            new(string.Join(" or ", choices.Select(each => each.Value)), "ein Eintrag der Liste"),
            answer => Array.Find(choices, each => each.Value.Equals(answer, StringComparison.OrdinalIgnoreCase))?.Value,
            _ => choices[0].Value
        )
        {
            Kind = AnswerKind.Choice,
            Choices = choices,
        };

    public static Question YesOrNo(string name, Words text) =>
        Word(name, text, new("no", new("No", "Nein")), new("yes", new("Yes", "Ja")));

    public static Question Pattern(string name, Words text, Words expected, string pattern, string? usual) =>
        new(name, text, expected, answer => Regex.IsMatch(answer, $@"^({pattern})\z") ? answer : null, _ => usual);

    /// <summary>A name for people to read.</summary>
    public static Question Label(string name, Words text) =>
        Pattern(
                name,
                text,
                new($"up to {Labels.MostCharacters} characters", $"bis zu {Labels.MostCharacters} Zeichen"),
                $@"\P{{Cc}}{{1,{Labels.MostCharacters}}}",
                None
            )
            .Later();

    public static Question Secret(string name, Words text) =>
        Pattern(
            name,
            text,
            new("one line of up to 1000 characters", "eine Zeile mit bis zu 1000 Zeichen"),
            @"\P{C}{1,1000}",
            None
        ) with
        {
            Kind = AnswerKind.Secret,
            Turn = Turn.Last,
        };

    /// <summary>Takes an answer from the site file, whose numbers have no thousands marks.</summary>
    public string? TakeStored(string text) =>
        Take(Kind == AnswerKind.Number && Typed.Number(text) is { } number ? $"{number:E16}" : text);

    public Question Expecting(string english, string german) =>
        this with
        {
            Expected = new($"{Expected.English}, {english}", $"{Expected.German}, {german}"),
        };

    public Question If(Func<Answers, bool> asked) => this with { IsAsked = a => IsAsked(a) && asked(a) };

    public Question Later() => this with { Turn = Turn.Last };

    public Question Under(string english, string german) => this with { Heading = new(english, german) };

    /// <summary>A home without a heat pump is not asked this.</summary>
    public Question ForHeating() => If(a => a.HasHeating) with { Usual = a => a.HasHeating ? Usual(a) : 0 };

    public Question Whole() =>
        Expecting("without decimals", "ohne Nachkommastellen") with
        {
            Take = answer => Take(answer) is { } taken && double.IsInteger(Typed.Number(taken)!.Value) ? taken : null,
        };

    public Question OrZero() =>
        this with
        {
            Expected = new($"0 or {Expected.English}", $"0 oder {Expected.German}"),
            Take = answer => Typed.Number(answer) == 0 ? "0" : Take(answer),
        };

    private static Question Figure(
        string name,
        Words text,
        (double Least, double Most) range,
        Func<Answers, object?> usual,
        bool isAmount
    ) =>
        new(
            name,
            text,
            new(
                $"a number from {range.Least} to {range.Most}",
                $"eine Zahl von {range.Least} bis {range.Most}".Replace('.', ',')
            ),
            answer => TypedNumber.Read(answer, range.Least, range.Most, isAmount) is { } number ? $"{number}" : null,
            usual
        )
        {
            Kind = AnswerKind.Number,
        };
}
