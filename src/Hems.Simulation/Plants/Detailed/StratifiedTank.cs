using Hems.Model.Heating;

namespace Hems.Simulation.Plants.Detailed;

/// <summary>Ten layers, counted from the bottom, with a coil in the lowest four and one sensor just above it.</summary>
internal sealed class StratifiedTank(HotWaterTank tank, double hours)
{
    private const int Layers = 10;
    private const int CoilLayers = 4;

    /// <summary>Through the water, the wall and the coil, between neighbouring layers.</summary>
    private const double ConductionKwPerK = 0.004;

    private readonly double[] t = [.. Enumerable.Repeat(tank.StartC, Layers)];
    private readonly double layerKwhPerK = tank.VolumeL * 1.163e-3 / Layers;

    public double SensorC => t[CoilLayers];

    public double CoilC => (t[0] + t[1] + t[2] + t[3]) / CoilLayers;

    public double BottomC => (t[0] + t[1]) / 2;

    public double MeanC => t.Average();

    public double StoredKwh => t.Sum() * layerKwhPerK;

    public double LostKwh { get; private set; }

    /// <summary>Heat from the collectors' coil, or from the lower part of a combined tank.</summary>
    public void WarmBottom(double kw)
    {
        t[0] += kw * hours / 2 / layerKwhPerK;
        t[1] += kw * hours / 2 / layerKwhPerK;
    }

    /// <summary>The rod sits just below the sensor, so it leaves the bottom cold.</summary>
    public void WarmMiddle(double kw) => t[CoilLayers - 1] += kw * hours / layerKwhPerK;

    /// <returns>The heat that reached the taps.</returns>
    public double Advance(double heatKw, double wantedKw)
    {
        var drawnKwh = Draw(wantedKw * hours);
        var conduction = Math.Min(0.25, ConductionKwPerK * hours / layerKwhPerK);
        for (var i = 0; i < Layers; i++)
        {
            var lostKwh = tank.LossWPerK / 1000 / Layers * (t[i] - tank.AmbientC) * hours;
            LostKwh += lostKwh;
            t[i] += ((i < CoilLayers ? heatKw * hours / CoilLayers : 0) - lostKwh) / layerKwhPerK;
            if (i > 0)
            {
                var sinking = (t[i] - t[i - 1]) * conduction;
                (t[i], t[i - 1]) = (t[i] - sinking, t[i - 1] + sinking);
            }
        }

        MixWarmWaterUp();
        return drawnKwh / hours;
    }

    /// <summary>
    /// A valve mixes down to the tap temperature. From a colder tank, the taps get their volume and less heat.
    /// </summary>
    private double Draw(double wantedKwh)
    {
        var drawnKwh = 0.0;
        while (wantedKwh > 1e-12)
        {
            var kwhPerLayer = (Math.Max(t[^1], HotWaterTank.TapC) - HotWaterTank.MainsC) * layerKwhPerK;
            var share = Math.Min(1, wantedKwh / kwhPerLayer);
            drawnKwh += share * (t[^1] - HotWaterTank.MainsC) * layerKwhPerK;
            wantedKwh -= share * kwhPerLayer;
            for (var i = Layers - 1; i >= 0; i--)
            {
                t[i] += share * ((i > 0 ? t[i - 1] : HotWaterTank.MainsC) - t[i]);
            }
        }

        return drawnKwh;
    }

    private void MixWarmWaterUp()
    {
        for (var top = 1; top < Layers; top++)
        {
            var (bottom, sum) = (top, t[top]);
            while (bottom > 0 && t[bottom - 1] * (top - bottom + 1) > sum)
            {
                sum += t[--bottom];
            }

            t.AsSpan(bottom..(top + 1)).Fill(sum / (top - bottom + 1));
        }
    }
}
