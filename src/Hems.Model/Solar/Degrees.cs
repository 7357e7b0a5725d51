namespace Hems.Model.Solar;

internal static class Degrees
{
    /// <summary>Roofs and windows mostly stand at whole degrees, and are asked for at every step of every forecast.</summary>
    private static readonly (double Sin, double Cos)[] Whole =
    [
        .. Enumerable.Range(0, 91).Select(degrees => Math.SinCos(double.DegreesToRadians(degrees))),
    ];

    public static double Sin(double degrees) =>
        IsListed(degrees) ? Whole[(int)degrees].Sin : Math.Sin(double.DegreesToRadians(degrees));

    public static double Cos(double degrees) =>
        IsListed(degrees) ? Whole[(int)degrees].Cos : Math.Cos(double.DegreesToRadians(degrees));

    public static double Tan(double degrees) => Math.Tan(double.DegreesToRadians(degrees));

    public static double Asin(double sine) => double.RadiansToDegrees(Math.Asin(sine));

    public static double Atan2(double y, double x) => double.RadiansToDegrees(Math.Atan2(y, x));

    private static bool IsListed(double degrees) => degrees is >= 0 and <= 90 && double.IsInteger(degrees);
}
