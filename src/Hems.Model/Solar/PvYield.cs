using Hems.Model.Electricity;

namespace Hems.Model.Solar;

public static class PvYield
{
    private const double CoverGlassB0 = 0.05;

    /// <summary>From a nominal operating cell temperature of 45 °C, at 800 W/m² in air of 20 °C.</summary>
    private const double CellKelvinPerWM2 = 25.0 / 800;

    public static double AcKw(this PvArray array, Sky sky, double airC)
    {
        var plane = sky.On(array.TiltDeg, array.AzimuthDeg);
        var cellC = airC + (plane.TotalWM2 * CellKelvinPerWM2);
        var suns = (plane.BeamThroughGlassWM2(CoverGlassB0) + plane.DiffuseWM2) / 1000;
        var dcKw = array.PeakKw * suns * (1 + (array.TemperatureCoefficientPerK * (cellC - 25))) * (1 - array.Losses);
        return Math.Clamp(dcKw * array.InverterEfficiency, 0, array.InverterKw ?? array.PeakKw);
    }
}
