using Hems.Configuration;

namespace Hems.Controller.Commissioning;

/// <summary>The heat that rooms need in a place's usual year, month by month, from their loss and their gains.</summary>
internal sealed class UsualYear
{
    private const double DegreeDayBaseC = 15;
    private const double DaysPerMonth = 365.0 / 12;

    /// <summary>How far the coldest month lies below the year's mean.</summary>
    private const double SwingK = 8.5;

    /// <summary>Hitchin's constant, for days that scatter by 3.5 K around their month's mean.</summary>
    private const double HitchinPerK = 0.71;

    // Round figures for central Europe: the sun on a house's windows, over day and night.
    private const double MeanSunWM2 = 75;
    private const double SunSwingWM2 = 50;

    private readonly double meanC;

    public UsualYear(WinterClimate climate)
    {
        meanC = Solve(mean => -DegreeDays(mean, _ => DegreeDayBaseC), -climate.DegreeDays, -30, 40);
    }

    /// <summary>The loss at which the rooms need this much heat in a year.</summary>
    /// <param name="apertureM2">The windows' area, times the share of the sun that gets in.</param>
    public double LossWPerK(double heatKwh, double roomC, double internalGainW, double apertureM2)
    {
        double GainW(int month) => internalGainW + (apertureM2 * (MeanSunWM2 - (SunSwingWM2 * Winter(month + 0.8))));
        double HeatKwh(double loss) => loss * 24 / 1000 * DegreeDays(meanC, month => roomC - (GainW(month) / loss));
        return double.IsNaN(heatKwh + meanC + GainW(0)) ? double.NaN : Solve(HeatKwh, heatKwh, 1, 1e5);
    }

    /// <summary>1 in the middle of January, and -1 half a year later.</summary>
    private static double Winter(double month) => Math.Cos(Math.Tau * month / 12);

    private static double DegreeDays(double meanC, Func<int, double> baseC) =>
        Enumerable
            .Range(0, 12)
            .Select(month => baseC(month) - (meanC - (SwingK * Winter(month))))
            .Sum(k => DaysPerMonth * (Math.Abs(k) < 1e-6 ? 1 / HitchinPerK : k / (1 - Math.Exp(-HitchinPerK * k))));

    private static double Solve(Func<double, double> rising, double wanted, double low, double high)
    {
        while (high - low > 1e-4)
        {
            var middle = (low + high) / 2;
            (low, high) = rising(middle) < wanted ? (middle, high) : (low, middle);
        }

        return double.IsNaN(wanted) ? double.NaN : high;
    }
}
