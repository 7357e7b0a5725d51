using Hems.Model.Control;
using Hems.Model.Heating;

namespace Hems.Mpc.Safety;

/// <summary>
/// Finds a heat meter that reads far too high, with which the model would count on heat that never came. It takes two
/// signs, since a wrong rating or a wrong meter for electricity would each give one of them.
/// </summary>
internal sealed class HighMeterWatch
{
    /// <summary>No unit gives this many times its rated heat, even in mild weather.</summary>
    private const double MostLoad = 1.3;

    // Shares of the heat that the electricity makes at the expected COP.
    private const double DoubtShare = 2;
    private const double TrustShare = 1.5;

    /// <summary>Assumed without a sensor. Its high COP gives the meter the benefit of the doubt.</summary>
    private const double LowFlowC = 30;

    private const double DoubtHours = 10.0 / 60;
    private const double TrustHours = 1;

    private double contraryHours;

    public bool ReadsHigh { get; private set; }

    /// <returns>The readings, without those of a heat meter that reads far too high.</returns>
    public Readings Check(Readings readings, HeatPump pump, double hours, double outdoorC)
    {
        var meteredKw = (readings.HeatKw ?? readings.ThermalKw) + (readings.HotWaterKw ?? 0);
        var madeKw = readings.HeatPumpKw * pump.Cop(outdoorC, readings.FlowC ?? LowFlowC);
        var isContrary = ReadsHigh
            ? meteredKw > pump.MinHeatKw / 2 && meteredKw < TrustShare * madeKw
            : meteredKw > MostLoad * pump.MaxHeatKw && meteredKw > DoubtShare * madeKw;

        // One reading is never enough, however long ago the last one was.
        var neededHours = ReadsHigh ? TrustHours : DoubtHours;
        contraryHours = isContrary ? contraryHours + Math.Min(hours, neededHours / 2) : 0;
        if (contraryHours >= neededHours)
        {
            ReadsHigh = !ReadsHigh;
            contraryHours = 0;
        }

        return ReadsHigh ? readings with { HeatKw = null, HotWaterKw = null, ThermalKw = null } : readings;
    }
}
