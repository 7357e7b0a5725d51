using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Mpc.Estimation;

/// <summary>Sums up a step of the building and the heat pump.</summary>
internal sealed class HouseMeter(int zones)
{
    /// <summary>A step that was measured for less than this share of its time teaches nothing.</summary>
    private const double WholeShare = 0.8;

    private const double NoHeatKw = 0.1;

    private readonly double[] solarKwh = new double[zones];
    private readonly double[] heatKwh = new double[zones];
    private double hours;
    private double outdoorCHours;
    private double runningHours;
    private double outputKwhTimesC;

    // Each is null once a cycle of the step has lacked it.
    private double? outputKwh = 0;
    private double? electricKwh = 0;
    private double? fullOrderKwh = 0;

    /// <param name="solarKw">For each zone, by its configured windows.</param>
    /// <param name="zonesKw">What each zone got, from any source or store.</param>
    public void AddZones(double cycleHours, double outdoorC, ReadOnlySpan<double> solarKw, double[] zonesKw)
    {
        hours += cycleHours;
        outdoorCHours += outdoorC * cycleHours;
        for (var i = 0; i < zones; i++)
        {
            solarKwh[i] += solarKw[i] * cycleHours;
            heatKwh[i] += zonesKw[i] * cycleHours;
        }
    }

    /// <param name="fullOrderKw">Null unless the unit was asked for all that it has.</param>
    public void AddPump(Site site, HomeState before, Readings now, HeatSplit heat, double? fullOrderKw)
    {
        var (cycleHours, circuit) = ((now.Time - before.Time).TotalHours, Circuit.Of(site, before));
        var flowC = circuit.SourceFlowC(circuit.MeanSlabC(before.Zones), before.BufferC, Math.Abs(heat.HeatKw));
        var tankFlowC = (before.TankC ?? 50) + HotWaterTank.ApproachK;
        var outputKw = heat.HeatKw + heat.HotWaterKw;
        runningHours += Math.Abs(outputKw) > NoHeatKw ? cycleHours : 0;
        outputKwhTimesC += ((heat.HeatKw * flowC) + (heat.HotWaterKw * tankFlowC)) * cycleHours;
        outputKwh = heat.FromElectricity ? null : outputKwh + (outputKw * cycleHours);
        electricKwh += now.HeatPumpKw * cycleHours;
        fullOrderKwh += heat.HotWaterKw < NoHeatKw ? fullOrderKw * cycleHours : null;
    }

    /// <summary>Ends the step, and starts the next.</summary>
    /// <param name="readings">For each zone.</param>
    public HouseSample? Close(Instant start, Duration step, IReadOnlyList<ZoneReadings> readings)
    {
        ZoneSample Zone(int i) => new(solarKwh[i] / hours, heatKwh[i] / hours, readings[i].RoomC, readings[i].SlabC);
        var first = Zone(0);
        var sample = new HouseSample(start, step, outdoorCHours / hours, first.SolarKw, first.HeatKw)
        {
            RoomC = first.RoomC,
            SlabC = first.SlabC,
            OtherZones = zones == 1 ? null : [.. Enumerable.Range(1, zones - 1).Select(Zone)],
            OutputKw = outputKwh / hours,
            OutputC = outputKwh > 0 ? outputKwhTimesC / outputKwh : null,
            ElectricKw = electricKwh / hours,
            RunningShare = runningHours / hours,
            FullOrderKw = fullOrderKwh / hours,
        };
        var isWhole = hours >= WholeShare * step.TotalHours;
        Array.Clear(solarKwh);
        Array.Clear(heatKwh);
        hours = outdoorCHours = runningHours = outputKwhTimesC = 0;
        outputKwh = electricKwh = fullOrderKwh = 0;
        return isWhole ? sample : null;
    }
}
