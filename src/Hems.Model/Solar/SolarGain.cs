using Hems.Model.Buildings;

namespace Hems.Model.Solar;

/// <summary>The sun's heat that enters a zone.</summary>
public static class SolarGain
{
    /// <summary>How fast double glazing loses transmittance with the angle.</summary>
    private const double GlazingB0 = 0.15;

    public static double SolarGainKw(this Zone zone, Sky sky) =>
        (zone.SolarApertureM2 * sky.GhiWM2 ?? ThroughWindowsW(zone, sky)) * zone.SolarFactor / 1000;

    private static double ThroughWindowsW(Zone zone, Sky sky)
    {
        var watts = 0.0;
        for (var i = 0; i < zone.Windows.Count; i++)
        {
            var window = zone.Windows[i];
            watts += window.AreaM2 * window.Unshaded * PassingWM2(window, zone.SolarModel, sky);
        }

        return watts;
    }

    private static double PassingWM2(Window window, SolarModel model, Sky sky)
    {
        if (model == SolarModel.Irradiance)
        {
            var plane = sky.On(window.TiltDeg, window.AzimuthDeg);
            return (plane.BeamThroughGlassWM2(GlazingB0) * window.GDirect) + (plane.DiffuseWM2 * window.GDiffuse);
        }

        var facing = Math.Max(0, sky.Sun.CosIncidence(window.TiltDeg, window.AzimuthDeg));
        var direct = sky.Sun.ElevationDeg >= 10 ? 900 * facing * (1 - sky.Cloud) : 0;
        var diffuse = sky.Sun.ElevationDeg >= 5 ? 100 : 0;
        return (direct * window.GDirect) + (diffuse * window.GDiffuse);
    }
}
