using Hems.Model.Sites;
using NodaTime;

namespace Hems.Model.Solar;

/// <param name="ElevationDeg">As seen, with refraction.</param>
/// <param name="OutsideAirWM2">Irradiance above the atmosphere, which follows the distance to the sun.</param>
public readonly record struct SunPosition(double ElevationDeg, double AzimuthDeg, double OutsideAirWM2)
{
    private const double SolarConstantWM2 = 1361;

    private static readonly Instant J2000 = Instant.FromUtc(2000, 1, 1, 12, 0);

    public double CosZenith => Degrees.Sin(ElevationDeg);

    /// <summary>
    /// The low-precision solar coordinates of Meeus, Astronomical Algorithms, chapters 12, 13 and 25.
    /// </summary>
    public static SunPosition At(Instant time, Location location)
    {
        var days = (time - J2000).TotalDays;
        var centuries = days / 36525;
        var anomaly = 357.52911 + (35999.05029 * centuries);
        var centre =
            ((1.914602 - (0.004817 * centuries)) * Degrees.Sin(anomaly)) + (0.019993 * Degrees.Sin(2 * anomaly));
        var longitude = 280.46646 + (36000.76983 * centuries) + centre - 0.00569;
        var obliquity = 23.439291 - (0.0130042 * centuries);
        var ascension = Degrees.Atan2(Degrees.Cos(obliquity) * Degrees.Sin(longitude), Degrees.Cos(longitude));
        var declination = Degrees.Asin(Degrees.Sin(obliquity) * Degrees.Sin(longitude));
        var hourAngle = 280.46061837 + (360.98564736629 * days) + location.Longitude - ascension;

        var (sinLatitude, cosLatitude) = (Degrees.Sin(location.Latitude), Degrees.Cos(location.Latitude));
        var towardsMeridian = Degrees.Cos(declination) * Degrees.Cos(hourAngle);
        var up = (sinLatitude * Degrees.Sin(declination)) + (cosLatitude * towardsMeridian);
        var north = (cosLatitude * Degrees.Sin(declination)) - (sinLatitude * towardsMeridian);
        var east = -Degrees.Cos(declination) * Degrees.Sin(hourAngle);
        var elevation = Degrees.Asin(Math.Clamp(up, -1, 1));
        var distance = 1.00014 - (0.01671 * Degrees.Cos(anomaly));
        return new SunPosition(
            elevation + RefractionDeg(elevation),
            (Degrees.Atan2(east, north) + 360) % 360,
            SolarConstantWM2 / (distance * distance)
        );
    }

    /// <summary>Negative when the sun is behind the surface.</summary>
    public double CosIncidence(double tiltDeg, double azimuthDeg) =>
        (CosZenith * Degrees.Cos(tiltDeg))
        + (Degrees.Cos(ElevationDeg) * Degrees.Sin(tiltDeg) * Degrees.Cos(AzimuthDeg - azimuthDeg));

    /// <summary>Sæmundsson's formula, for as long as the sun's upper edge can be seen.</summary>
    private static double RefractionDeg(double elevationDeg) =>
        elevationDeg < -0.8334 ? 0 : 1.02 / 60 / Degrees.Tan(elevationDeg + (10.3 / (elevationDeg + 5.11)));
}
