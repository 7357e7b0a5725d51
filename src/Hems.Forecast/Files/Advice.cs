namespace Hems.Forecast.Files;

/// <summary>The parts of a message that a person copies to the command line.</summary>
internal static class Advice
{
    private const int MostListed = 30;

    /// <summary>With the quotes that a shell needs.</summary>
    public static string Option(string name, string value)
    {
        value = OneLine(value);
        if (value.All(letter => char.IsLetterOrDigit(letter) || "_=+-.:/".Contains(letter)))
        {
            return $"{name} {value}";
        }

        return value.AsSpan().ContainsAny("$`\\!\"")
            ? $"{name} '{value.Replace("'", @"'\''", StringComparison.Ordinal)}'"
            : $"{name} \"{value}\"";
    }

    /// <summary>Not cut short, since a header has to be typed as it is.</summary>
    public static string Whole(string text) => $"\"{OneLine(text)}\"";

    public static string Listed(IEnumerable<string> texts)
    {
        var all = texts.Where(text => text != "").ToList();
        var rest = all.Count > MostListed ? $" and {all.Count - MostListed} more" : "";
        return string.Join(", ", all.Take(MostListed).Select(Whole)) + rest;
    }

    private static string OneLine(string text) =>
        string.Concat(text.Take(600).Select(letter => char.IsControl(letter) ? ' ' : letter));
}
