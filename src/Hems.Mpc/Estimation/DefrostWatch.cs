using Hems.Model.Heating;

namespace Hems.Mpc.Estimation;

/// <summary>
/// Tells a defrost from the flow, where the heat is known only from electricity. The compressor then draws power and
/// takes heat out of the water, so the flow falls at once, and further than its draw explains.
/// </summary>
internal sealed class DefrostWatch(HeatPump pump)
{
    /// <summary>In milder air the evaporator stays wet.</summary>
    private const double IcingC = 7;

    private const double LeastFallK = 1;
    private const double LongestHours = 10.0 / 60;

    /// <summary>The flow of these last minutes is the one to fall from.</summary>
    private const double MemoryHours = 2.0 / 60;

    /// <summary>The reversed cycle takes roughly this share of what the same draw gives in heating.</summary>
    private const double TakenShare = 0.5;

    private double? usualSinkC;
    private double defrostHours;

    /// <returns>The heat, which is negative during a defrost.</returns>
    public HeatSplit Correct(HeatSplit heat, Circuit circuit, double? flowC, double outdoorC, double hours)
    {
        var mayDefrost = pump.Source == HeatSource.Air && outdoorC < IcingC && circuit.IsPlain;
        var isSeen = heat is { FromElectricity: true, HotWaterKw: 0 } && hours < LongestHours / 2;
        if (!mayDefrost || !isSeen || heat.HeatKw < pump.MinHeatKw / 2 || flowC is not { } c)
        {
            usualSinkC = null;
            defrostHours = 0;
            return heat;
        }

        // The floor or the radiators, as flow and heat together tell of them, cannot cool within minutes.
        var liftK = heat.HeatKw * circuit.KPerKw(circuit.Whole);
        var sinkC = c - liftK;
        var hasFallen = usualSinkC - sinkC > Math.Max(LeastFallK, liftK / 2);
        if (hasFallen && defrostHours < LongestHours)
        {
            defrostHours += hours;
            return heat with { HeatKw = -TakenShare * heat.HeatKw };
        }

        usualSinkC = hasFallen ? sinkC : double.Lerp(usualSinkC ?? sinkC, sinkC, hours / (hours + MemoryHours));
        defrostHours = 0;
        return heat;
    }
}
