using System.Globalization;
using Hems.Model;

namespace Hems.Runtime.Diagnosis;

internal static class Sentence
{
    private static readonly NumberFormatInfo Comma = new() { NumberDecimalSeparator = "," };

    /// <summary>Figures get a decimal comma in German.</summary>
    public static Words Say(FormattableString english, FormattableString german) =>
        new(english.ToString(CultureInfo.InvariantCulture), german.ToString(Comma));

    public static Words And(this Words first, Words second) =>
        new($"{first.English} {second.English}", $"{first.German} {second.German}");
}
