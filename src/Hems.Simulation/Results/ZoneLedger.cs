using Hems.Model.Buildings;
using Hems.Model.Planning;
using Hems.Simulation.Plants;

namespace Hems.Simulation.Results;

/// <summary>One zone's part in the outcome of a simulation.</summary>
/// <param name="Cost">Its share of what heating and cooling have cost, by the energy that it got.</param>
public sealed record ZoneIndicators(
    string Name,
    double HeatKwh,
    double CoolingKwh,
    double Cost,
    double ColdKh,
    double WarmKh,
    double RoomMeanC
);

/// <summary>Sums one zone's cycles.</summary>
/// <param name="summerBand">The site can cool, so warmth counts from the top of the summer's band.</param>
internal sealed class ZoneLedger(Zone zone, bool summerBand, double hours)
{
    private double lowC;
    private double highC;
    private double stepKw;
    private double roomSumC;
    private int cycles;

    public double HeatKwh { get; private set; }

    public double CoolingKwh { get; private set; }

    public double ColdKh { get; private set; }

    public double WarmKh { get; private set; }

    public double RoomMeanC => roomSumC / cycles;

    /// <param name="weight">The cycle's share of a step.</param>
    /// <returns>How far the room is below and above its band.</returns>
    public (double ColdK, double WarmK) Add(ZoneCycle cycle, Comfort comfort, bool cools, double weight)
    {
        lowC = comfort.LowC;
        highC = comfort.HighC + (summerBand ? comfort.SummerExtraK : 0);
        var (coldK, warmK) = (Math.Max(0, lowC - cycle.RoomC), Math.Max(0, cycle.RoomC - highC));
        stepKw += cycle.HeatKw * weight;
        HeatKwh += cools ? 0 : cycle.HeatKw * hours;
        CoolingKwh -= cools ? cycle.HeatKw * hours : 0;
        ColdKh += coldK * hours;
        WarmKh += warmK * hours;
        roomSumC += cycle.RoomC;
        cycles++;
        return (coldK, warmK);
    }

    /// <summary>Ends a step, and starts the next.</summary>
    public ZoneStep Close(ZoneCycle end, double solarGainKw)
    {
        var step = new ZoneStep(end.RoomC, end.SlabC, stepKw, solarGainKw) { LowC = lowC, HighC = highC };
        stepKw = 0;
        return step;
    }

    /// <summary>All zones pay the same for a kWh, whichever hours the controller has picked for them.</summary>
    public ZoneIndicators Indicators(double heatPrice, double coolingPrice) =>
        new(
            zone.Name,
            HeatKwh,
            CoolingKwh,
            (HeatKwh * heatPrice) + (CoolingKwh * coolingPrice),
            ColdKh,
            WarmKh,
            RoomMeanC
        );
}
