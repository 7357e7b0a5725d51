namespace Hems.Model.Solar;

/// <summary>Sky light on a tilted surface, after Perez et al. (1990), with their coefficients for all sites.</summary>
internal static class Perez
{
    private static readonly SkyClass[] Classes =
    [
        new(1.065, -0.008, 0.588, -0.062, -0.060, 0.072, -0.022),
        new(1.230, 0.130, 0.683, -0.151, -0.019, 0.066, -0.029),
        new(1.500, 0.330, 0.487, -0.221, 0.055, -0.064, -0.026),
        new(1.950, 0.568, 0.187, -0.295, 0.109, -0.152, -0.014),
        new(2.800, 0.873, -0.392, -0.362, 0.226, -0.462, 0.001),
        new(4.500, 1.132, -1.237, -0.412, 0.288, -0.823, 0.056),
        new(6.200, 1.060, -1.600, -0.359, 0.264, -1.127, 0.131),
        new(double.PositiveInfinity, 0.678, -0.327, -0.250, 0.156, -1.377, 0.251),
    ];

    public static double DiffuseWM2(SunPosition sun, double dniWM2, double dhiWM2, double tiltDeg, double cosIncidence)
    {
        var skyView = (1 + Degrees.Cos(tiltDeg)) / 2;
        if (dhiWM2 <= 0 || sun.ElevationDeg <= 0)
        {
            return dhiWM2 * skyView;
        }

        var zenith = double.DegreesToRadians(90 - sun.ElevationDeg);
        var cubic = 1.041 * zenith * zenith * zenith;
        var clearness = (((dhiWM2 + dniWM2) / dhiWM2) + cubic) / (1 + cubic);
        var cosZenith = sun.CosZenith;
        var airMass = 1 / (cosZenith + (0.50572 * Math.Pow(sun.ElevationDeg + 6.07995, -1.6364)));
        var brightness = dhiWM2 * airMass / sun.OutsideAirWM2;
        var f = Classes[0];
        for (var i = 1; clearness > f.MostClearness; i++)
        {
            f = Classes[i];
        }

        var aroundSun = Math.Max(0, f.F11 + (f.F12 * brightness) + (f.F13 * zenith));
        var horizon = f.F21 + (f.F22 * brightness) + (f.F23 * zenith);
        var share =
            ((1 - aroundSun) * skyView)
            + (aroundSun * cosIncidence / Math.Max(Degrees.Cos(85), cosZenith))
            + (horizon * Degrees.Sin(tiltDeg));
        return dhiWM2 * Math.Max(0, share);
    }

    private sealed record SkyClass(
        double MostClearness,
        double F11,
        double F12,
        double F13,
        double F21,
        double F22,
        double F23
    );
}
