using System.CommandLine;
using Hems.Files;
using Hems.Forecast.Files;
using Hems.Model;
using NodaTime;

namespace Hems.Controller.Commands;

/// <summary>
/// Options are taken as text and read here, so that a wrong one gets the same kind of message as a wrong file.
/// </summary>
internal static class Options
{
    public static Option<string> Text(
        this Command command,
        string name,
        string value,
        string help,
        bool required = false
    )
    {
        var option = new Option<string>(name)
        {
            HelpName = value,
            Description = help,
            Required = required,
        };
        command.Add(option);
        return option;
    }

    public static Func<ParseResult, bool> Flag(this Command command, string name, string help)
    {
        var option = new Option<bool>(name) { Description = help };
        command.Add(option);
        return parsed => parsed.GetValue(option);
    }

    public static Func<ParseResult, Instant?> Time(
        this Command command,
        string name,
        string help,
        bool required = false
    )
    {
        var option = command.Text(name, "time", help, required);
        return parsed =>
            parsed.GetValue(option) is { } text
                ? Stamps.Parse(text) ?? throw Wrong(name, text, "a time such as 2024-01-31T06:00Z")
                : null;
    }

    public static Func<ParseResult, double?> Number(
        this Command command,
        string name,
        double least,
        double most,
        string help
    )
    {
        var option = command.Text(name, "number", help);
        return parsed =>
            parsed.GetValue(option) is not { } text ? null
            : Typed.Number(text) is { } number && number >= least && number <= most ? number
            : throw Wrong(name, text, $"a number from {least} to {most}");
    }

    /// <summary>The enum's first value is the default.</summary>
    public static Func<ParseResult, T> Choice<T>(this Command command, string name, string help)
        where T : struct, Enum
    {
        var words = Enum.GetValues<T>().Select(Spelling.Word).ToList();
        var option = command.Text(name, string.Join('|', words), $"{help} The default is {words[0]}.");
        return parsed => parsed.GetValue(option) is { } text ? Word<T>(name, text) : default;
    }

    public static T Word<T>(string name, string text)
        where T : struct, Enum
    {
        var values = Enum.GetValues<T>().ToDictionary(Spelling.Word, StringComparer.OrdinalIgnoreCase);
        return values.TryGetValue(text.Trim(), out var value)
            ? value
            : throw Wrong(name, text, string.Join(" or ", values.Keys));
    }

    public static InputException Wrong(string name, string text, string expected) =>
        new(name, $"{Typed.Quote(text)} is not valid; expected {expected}.");
}
