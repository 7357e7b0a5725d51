namespace Hems.Model;

internal static class Decay
{
    /// <summary>The integral of exp(-rate t) from 0 to <paramref name="hours"/>, also for a rate of zero.</summary>
    public static double Integral(double ratePerHour, double hours)
    {
        var x = ratePerHour * hours;
        return x < 1e-4 ? hours * (1 - (x / 2) + (x * x / 6)) : (1 - Math.Exp(-x)) / ratePerHour;
    }
}
