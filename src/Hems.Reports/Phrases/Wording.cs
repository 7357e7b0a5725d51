using System.Globalization;
using NodaTime;

namespace Hems.Reports.Phrases;

internal enum Language
{
    En,
    De,
}

/// <summary>Sentences, numbers and dates in one language. The program ships without the system's cultures.</summary>
internal sealed record Wording(Language Language)
{
    private static readonly NumberFormatInfo GermanNumbers = new()
    {
        NumberDecimalSeparator = ",",
        NumberGroupSeparator = ".",
    };

    private static readonly string[] GermanMonths =
        "Januar Februar März April Mai Juni Juli August September Oktober November Dezember".Split(' ');

    public static Wording English { get; } = new(Language.En);

    private NumberFormatInfo Numbers => Language == Language.De ? GermanNumbers : NumberFormatInfo.InvariantInfo;

    public string Say(string english, string german) => Language == Language.De ? german : english;

    /// <summary>Adding zero turns the negative zero of a small rounded loss into a plain one.</summary>
    public string Number(double value, int decimals) =>
        (Math.Round(value, decimals) + 0.0).ToString($"N{decimals}", Numbers);

    /// <summary>With the decimals that it has, up to three.</summary>
    public string Number(double value) => value.ToString("#,0.###", Numbers);

    public string Percent(double share) => $"{Number(100 * share, 0)} %";

    public string Date(LocalDate date) =>
        Say(
            date.ToString("d MMMM uuuu", CultureInfo.InvariantCulture),
            $"{date.Day}. {GermanMonths[date.Month - 1]} {date.Year}"
        );

    public string List(IReadOnlyList<string> items) =>
        items.Count > 1 ? $"{string.Join(", ", items.SkipLast(1))} {Say("and", "und")} {items[^1]}" : items[0];

    public static string Capital(string text) => char.ToUpperInvariant(text[0]) + text[1..];
}
