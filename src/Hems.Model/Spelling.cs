using System.Text.Json;
using NodaTime;
using NodaTime.Text;

namespace Hems.Model;

/// <summary>How figures, times and words look in all the files and messages that the product writes.</summary>
internal static class Spelling
{
    /// <summary>Fine enough for balances to close, and coarse enough to hide the solver's residue.</summary>
    private const int Decimals = 6;

    /// <summary>Rounded, never a negative zero, and null for what is unknown or not finite.</summary>
    public static double? Figure(double? value) =>
        value is { } known && double.IsFinite(known) ? Math.Round(known, Decimals) + 0.0 : null;

    public static string Time(Instant time) => InstantPattern.General.Format(time);

    /// <summary>The name as users write it: <c>LimitCharge</c> is <c>limit-charge</c>.</summary>
    public static string Word<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());
}
