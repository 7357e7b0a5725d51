namespace Hems.Model.Solar;

internal static class Degrees
{
    public static double Sin(double degrees) => Math.Sin(double.DegreesToRadians(degrees));

    public static double Cos(double degrees) => Math.Cos(double.DegreesToRadians(degrees));

    public static double Tan(double degrees) => Math.Tan(double.DegreesToRadians(degrees));

    public static double Asin(double sine) => double.RadiansToDegrees(Math.Asin(sine));

    public static double Atan2(double y, double x) => double.RadiansToDegrees(Math.Atan2(y, x));
}
