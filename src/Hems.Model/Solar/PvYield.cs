using Hems.Model.Electricity;

namespace Hems.Model.Solar;

public static class PvYield
{
    private const double CoverGlassB0 = 0.05;

    /// <summary>The nominal operating cell temperature holds at 800 W/m² in air of 20 °C.</summary>
    private const double UsualNoctC = 45;

    public static double AcKw(this PvArray array, Sky sky, double airC)
    {
        var plane = sky.On(array.TiltDeg, array.AzimuthDeg);
        var cellC = airC + (plane.TotalWM2 * (((array.Module?.Sheet.NoctC ?? UsualNoctC) - 20) / 800));
        var suns = (plane.BeamThroughGlassWM2(CoverGlassB0) + plane.DiffuseWM2) / 1000;
        var modulesKw = array.Module is { } module
            ? array.PeakKw * module.Peak(suns, cellC).PowerW / module.Sheet.PmaxW
            : array.PeakKw * suns * (1 + (array.TemperatureCoefficientPerK * (cellC - 25)));
        var dcKw = modulesKw * (1 - array.Losses);
        return Math.Clamp(dcKw * array.InverterEfficiency, 0, array.InverterKw ?? array.PeakKw);
    }
}
