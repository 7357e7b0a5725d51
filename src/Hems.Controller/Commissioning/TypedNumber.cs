using System.Text.RegularExpressions;
using Hems.Files;

namespace Hems.Controller.Commissioning;

/// <summary>A number as an installer types it, in English or German, with or without thousands marks.</summary>
internal static partial class TypedNumber
{
    /// <param name="isAmount">Nobody gives it to three decimals, so 4.500 is 4500.</param>
    /// <returns>Null unless exactly one reading is within the range.</returns>
    public static double? Read(string text, double least, double most, bool isAmount)
    {
        var match = Grouped().Match(text.Trim());
        var grouped = match.Success ? Typed.Number(match.Value.Replace(match.Groups["mark"].Value, "")) : null;
        double?[] readings = [grouped, isAmount && match.Success ? null : Typed.Number(text)];
        return Array.FindAll(readings, number => number >= least && number <= most) is [var only] ? only : null;
    }

    /// <summary>Whether some text has two readings within the range.</summary>
    public static bool CanBeAmbiguous(double least, double most) => 1000 * Math.Max(1, least) <= most;

    [GeneratedRegex(@"^[1-9][0-9]{0,2}(?<mark>[.,'’\p{Zs}])[0-9]{3}(\k<mark>[0-9]{3})*((?!\k<mark>)[.,][0-9]+)?\z")]
    private static partial Regex Grouped();
}
