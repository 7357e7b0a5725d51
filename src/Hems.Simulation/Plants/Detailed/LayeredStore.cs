using Hems.Model.Heating;

namespace Hems.Simulation.Plants.Detailed;

/// <summary>
/// A buffer or a cold store in five layers, through which the water of source and circuit moves as a plug. Levels are
/// temperatures, with the sign turned for cold, and the last layer is the fullest.
/// </summary>
internal sealed class LayeredStore(WaterStore store, int sign, double hours)
{
    private const int Layers = 5;

    /// <summary>By which the heat pump lifts the water that it takes from the emptiest layer.</summary>
    private const double SpreadK = 3;

    private readonly double[] levels = [.. Enumerable.Repeat(sign * store.StartC, Layers)];
    private readonly double layerKwhPerK = store.CapacityKwhPerK / Layers;

    /// <summary>The mean of two sensors.</summary>
    public double SensorC => sign * (levels[1] + levels[3]) / 2;

    /// <summary>What the circuit gets.</summary>
    public double OutletC => sign * levels[^1];

    /// <summary>What the sources get.</summary>
    public double ReturnC => sign * levels[0];

    public double MeanC => sign * levels.Average();

    public double StoredKwh => MeanC * store.CapacityKwhPerK;

    /// <summary>Heat, so that of a cold store is negative.</summary>
    public double LostKwh { get; private set; }

    /// <param name="chargeKw">From the heat pump. Like the other powers, it is cold in a cold store.</param>
    /// <param name="coilKw">From sources that reach the emptiest layers through a coil.</param>
    /// <param name="returnC">Of the circuit.</param>
    public void Advance(double chargeKw, double coilKw, double drawKw, double returnC)
    {
        Charge(Math.Max(0, chargeKw) * hours);
        Draw(drawKw * hours, sign * returnC);
        for (var i = 0; i < Layers; i++)
        {
            var lostKwh = store.LossWPerK / 1000 / Layers * (levels[i] - (sign * store.AmbientC)) * hours;
            LostKwh += sign * lostKwh;
            levels[i] += ((i < 2 ? (coilKw + Math.Min(0, chargeKw)) * hours / 2 : 0) - lostKwh) / layerKwhPerK;
        }

        for (var top = 1; top < Layers; top++)
        {
            var (bottom, sum) = (top, levels[top]);
            while (bottom > 0 && levels[bottom - 1] * (top - bottom + 1) > sum)
            {
                sum += levels[--bottom];
            }

            levels.AsSpan(bottom..(top + 1)).Fill(sum / (top - bottom + 1));
        }
    }

    private void Charge(double kwh)
    {
        for (var left = kwh / SpreadK / layerKwhPerK; left > 0; left--)
        {
            var (share, inlet) = (Math.Min(1, left), levels[0] + SpreadK);
            for (var i = 0; i < Layers; i++)
            {
                levels[i] += share * ((i + 1 < Layers ? levels[i + 1] : inlet) - levels[i]);
            }
        }
    }

    private void Draw(double kwh, double returnLevel)
    {
        while (kwh > 1e-12)
        {
            var inlet = Math.Min(returnLevel, levels[^1] - 1);
            var share = Math.Min(1, kwh / (levels[^1] - inlet) / layerKwhPerK);
            kwh -= share * (levels[^1] - inlet) * layerKwhPerK;
            for (var i = Layers - 1; i >= 0; i--)
            {
                levels[i] += share * ((i > 0 ? levels[i - 1] : inlet) - levels[i]);
            }
        }
    }
}
