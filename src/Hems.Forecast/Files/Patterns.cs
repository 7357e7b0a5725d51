using System.Collections.Concurrent;
using System.Text.RegularExpressions;

namespace Hems.Forecast.Files;

/// <summary>The spellings of units and quantities. There are more of them than .NET's own cache keeps.</summary>
internal static class Patterns
{
    private static readonly ConcurrentDictionary<string, Regex> Known = [];

    public static bool Spell(string pattern, string text) =>
        Known.GetOrAdd(pattern, each => new Regex($"^({each})$")).IsMatch(text);
}
