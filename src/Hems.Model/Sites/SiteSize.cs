namespace Hems.Model.Sites;

/// <summary>
/// The upper limits of shared equipment and its readings catch a wrong unit, so they grow only where a block needs it.
/// </summary>
internal static class SiteSize
{
    /// <summary>The usual limits serve this many zones.</summary>
    public const int UsualZones = 64;

    public const int LargeFactor = 4;

    public static int Factor(int zones) => zones > UsualZones ? LargeFactor : 1;

    public static int SizeFactor(this Site site) => Factor(site.Zones.Count);
}
