namespace Hems.Model.Heating;

/// <summary>
/// The compressor's most heat against the source's temperature, as a share of the site's <c>max_heat_kw</c>.
/// </summary>
/// <param name="Share">At the rated source.</param>
/// <param name="PerK">Its rise for each kelvin that the source is warmer.</param>
internal readonly record struct CapacityLine(double Share, double PerK)
{
    public const double LeastShare = 0.3;
    public const double MostShare = 1.6;

    /// <summary>Of air-source units, by their data sheets.</summary>
    public const double UsualPerK = 0.025;

    public double At(double aboveRatedK) => Math.Clamp(Share + (PerK * aboveRatedK), LeastShare, MostShare);
}
