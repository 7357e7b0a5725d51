namespace Hems.Model;

/// <summary>What people call a home, a zone or a load. Topics, routes and files keep the ids.</summary>
internal static class Labels
{
    public const int MostCharacters = 60;

    /// <summary>For the ids that examples and the set-up suggest.</summary>
    private static readonly Dictionary<string, string> German = new(StringComparer.OrdinalIgnoreCase)
    {
        ["home"] = "Zuhause",
        ["house"] = "Haus",
        ["family house"] = "Einfamilienhaus",
        ["flat"] = "Wohnung",
        ["car"] = "Auto",
        ["dishwasher"] = "Geschirrspüler",
    };

    /// <summary>Without a label from the site file, <c>flat-1</c> is "Flat 1", or "Wohnung 1".</summary>
    public static Words Of(string? given, string id)
    {
        if (given is not null)
        {
            return new(given, given);
        }

        var spaced = string.Join(' ', id.Split(['-', '_'], StringSplitOptions.RemoveEmptyEntries));
        var english = spaced.Length == 0 ? id : char.ToUpperInvariant(spaced[0]) + spaced[1..];
        var noun = english.TrimEnd("0123456789 ".ToCharArray());
        return new(english, German.TryGetValue(noun, out var german) ? german + english[noun.Length..] : english);
    }
}
