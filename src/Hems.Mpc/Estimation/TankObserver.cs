using Hems.Model.Heating;

namespace Hems.Mpc.Estimation;

/// <summary>
/// Tells a tank's heat from its one sensor. In a layered tank the sensor misses the cold water below it and the hot
/// water above, so a few layers are kept, and water is drawn from them until the middle one agrees with the sensor. The
/// tank counts as layered only once it has shown it: heat went in after a draw, and the sensor lagged behind it.
/// </summary>
internal sealed class TankObserver(HotWaterTank tank, double firstC)
{
    private const int Layers = 8;
    private const int Sensor = 3;
    private const int Upper = 6;
    private const double NoiseK = 0.3;
    private const double ColdBottomK = 5;

    /// <summary>Over longer cycles, a draw could hide the rise of a mixed tank.</summary>
    private const double BriskHours = 5.01 / 60;

    /// <summary>The evidence fades over this much heating, in kelvin of the whole tank.</summary>
    private const double EvidenceK = 15;

    /// <summary>The share of a layered tank that may be cold at its minimum temperature.</summary>
    private const double ColdShare = 0.3;

    /// <summary>The slack fades while the water near the top cools from the first temperature to the second.</summary>
    private const double HotTopC = HotWaterTank.TapC + 7;
    private const double SpentTopC = HotWaterTank.TapC + 3;

    private readonly double[] t = [.. Enumerable.Repeat(firstC, Layers)];
    private double sensorC = firstC;

    /// <summary>The sensor's rise over that of a mixed tank, while the bottom should be cold.</summary>
    private double mixing = 1;

    public double MeanC => IsLayered ? t.Average() : sensorC;

    /// <summary>How far the mean may fall below the tank's minimum, since the taps are served from the top.</summary>
    public double SlackK =>
        IsLayered
            ? ColdShare
                * (tank.MinC - HotWaterTank.MainsC)
                * Math.Clamp((t[Upper] - SpentTopC) / (HotTopC - SpentTopC), 0, 1)
            : 0;

    /// <summary>Null unless it is layered.</summary>
    public double? TopC => IsLayered ? t[Upper] : null;

    private bool IsLayered { get; set; }

    public void Observe(double readingC, double heatKw, double hours)
    {
        var riseK = Math.Max(0, heatKw) * hours / tank.CapacityKwhPerK;
        if (hours <= BriskHours && t[0] < readingC - ColdBottomK && readingC > sensorC - NoiseK)
        {
            mixing += riseK > 0 ? (readingC - sensorC - (mixing * riseK)) / Math.Max(EvidenceK, riseK) : 0;
            IsLayered = mixing < (IsLayered ? 0.95 : 0.75);
        }

        sensorC = readingC;
        var retention = tank.Retention(hours);
        for (var i = 0; i < Layers; i++)
        {
            t[i] = double.Lerp(tank.AmbientC, t[i], retention);
        }

        HeatFromBelow(riseK * Layers);
        for (var tenths = 0; t[Sensor] > readingC + NoiseK && tenths < 10 * Layers; tenths++)
        {
            for (var i = Layers - 1; i >= 0; i--)
            {
                t[i] += 0.1 * ((i > 0 ? t[i - 1] : Math.Min(readingC - 1, HotWaterTank.MainsC)) - t[i]);
            }
        }

        // Heat that the sensor shows and the layers lack has come up from the coil, through all that lies below.
        var lackK = riseK > 0 ? Math.Max(0, readingC - NoiseK - t[Sensor]) : 0;
        for (var i = 0; i < Layers; i++)
        {
            t[i] = i < Sensor ? t[i] + lackK : Math.Max(t[i], readingC - NoiseK);
        }
    }

    /// <summary>
    /// The coil warms the layers below the sensor, and any that gets warmer than the next mixes with it.
    /// </summary>
    private void HeatFromBelow(double layerKelvins)
    {
        for (var top = 0; top < Layers; top++)
        {
            var (bottom, sum) = (top, t[top] + (top < Sensor ? layerKelvins / Sensor : 0));
            while (bottom > 0 && t[bottom - 1] * (top - bottom + 1) > sum)
            {
                sum += t[--bottom];
            }

            t.AsSpan(bottom..(top + 1)).Fill(sum / (top - bottom + 1));
        }
    }
}
