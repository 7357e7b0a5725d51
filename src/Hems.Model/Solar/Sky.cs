namespace Hems.Model.Solar;

/// <summary>Irradiance on a tilted surface. The diffuse part includes what the ground reflects.</summary>
public readonly record struct PlaneIrradiance(double BeamWM2, double DiffuseWM2, double CosIncidence)
{
    public double TotalWM2 => BeamWM2 + DiffuseWM2;

    /// <summary>The beam that passes glass, relative to normal incidence (ASHRAE's modifier).</summary>
    public double BeamThroughGlassWM2(double b0) =>
        CosIncidence <= 0 ? 0 : BeamWM2 * Math.Max(0, 1 - (b0 * ((1 / CosIncidence) - 1)));
}

/// <summary>The light of one moment, on the horizontal.</summary>
/// <param name="Cloud">From 0 to 1.</param>
public readonly record struct Sky(SunPosition Sun, double GhiWM2, double DhiWM2, double Cloud)
{
    private const double Albedo = 0.2;

    /// <summary>Below about 3°, dividing by the sun's height would turn small errors into a strong beam.</summary>
    private const double LowestCosZenith = 0.05;

    /// <summary>Fills in what a source lacks: GHI from cloud cover or the reverse, and the diffuse share.</summary>
    public static Sky From(SunPosition sun, double? ghiWM2, double? dhiWM2, double? cloud)
    {
        // Kasten and Czeplak (1980) link cloud cover and GHI. With neither given there is no sun to count on.
        var clear = ClearGhiWM2(sun);
        var ghi = Math.Max(0, ghiWM2 ?? (cloud is { } c ? clear * (1 - (0.75 * Math.Pow(c, 3.4))) : 0));
        var cover = cloud ?? (clear > 0 ? Math.Pow(Math.Clamp((1 - (ghi / clear)) / 0.75, 0, 1), 1 / 3.4) : 1);
        var dhi = sun.CosZenith < LowestCosZenith ? ghi : dhiWM2 ?? (ghi * DiffuseShare(sun, ghi));
        return new Sky(sun, ghi, Math.Clamp(dhi, 0, ghi), cover);
    }

    /// <summary>Haurwitz (1945).</summary>
    public static double ClearGhiWM2(SunPosition sun) =>
        sun.CosZenith > 0 ? 1098 * sun.CosZenith * Math.Exp(-0.057 / sun.CosZenith) : 0;

    public PlaneIrradiance On(double tiltDeg, double azimuthDeg)
    {
        if (GhiWM2 <= 0)
        {
            return default;
        }

        var cosIncidence = Math.Max(0, Sun.CosIncidence(tiltDeg, azimuthDeg));
        var dni = Math.Min(Sun.OutsideAirWM2, (GhiWM2 - DhiWM2) / Math.Max(Sun.CosZenith, LowestCosZenith));
        var ground = GhiWM2 * Albedo * (1 - Degrees.Cos(tiltDeg)) / 2;
        var diffuse = Perez.DiffuseWM2(Sun, dni, DhiWM2, tiltDeg, cosIncidence);
        return new PlaneIrradiance(dni * cosIncidence, diffuse + ground, cosIncidence);
    }

    /// <summary>Erbs, Klein and Duffie (1982).</summary>
    private static double DiffuseShare(SunPosition sun, double ghiWM2) =>
        (ghiWM2 / (sun.OutsideAirWM2 * sun.CosZenith)) switch
        {
            <= 0.22 and var kt => 1 - (0.09 * kt),
            <= 0.8 and var kt => 0.9511 + (kt * (-0.1604 + (kt * (4.388 + (kt * (-16.638 + (kt * 12.336))))))),
            _ => 0.165,
        };
}
