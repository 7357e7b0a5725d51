namespace Hems.Mpc.Estimation;

/// <summary>
/// Forecast errors, airing and pauses of the compressor take the room below its plan, by more in some houses than in
/// others. This margin grows while the room is colder than it may be on average, and shrinks again.
/// </summary>
internal readonly record struct ComfortMargin(double K)
{
    /// <summary>About 100 Kh in a heating season.</summary>
    private const double AllowedK = 0.018;

    /// <summary>A margin in summer is mostly cooled on spare sun, so less is allowed.</summary>
    private const double AllowedInSummerK = 0.005;

    /// <summary>A larger deficit is a raised setpoint or a fault, which says nothing about the house.</summary>
    private const double TellingK = 0.6;

    private const double GainPerHour = 0.02;
    private const double MostK = 0.4;

    /// <param name="deficitK">In the cooling season, the excess.</param>
    public ComfortMargin After(double hours, double deficitK, bool cools = false)
    {
        var beyondK = Math.Max(0, deficitK) - (cools ? AllowedInSummerK : AllowedK);
        return deficitK > TellingK
            ? this
            : new(Math.Clamp(K + (GainPerHour * Math.Clamp(hours, 0, 1) * beyondK), 0, MostK));
    }
}
