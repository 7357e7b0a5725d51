using Hems.Model.Heating;

namespace Hems.Simulation.Plants.Detailed;

/// <param name="HeatKw">Negative while cooling or defrosting.</param>
internal readonly record struct MachineOutput(double HeatKw, double ElectricKw, double FlowC);

/// <summary>The heat pump's hardware: compressor, evaporator and backup heater.</summary>
internal sealed class Machine(HeatPump pump, double hours, Cooling? cooling = null)
{
    private const double StandbyKw = 0.015;
    private const double CapacityPerK = 0.025;
    private const double CoolingCapacityPerK = 0.012;
    private const double RatedOutdoorC = 35;
    private const double WarmUpHours = 2.5 / 60;

    /// <summary>Full-load hours at the worst temperature until the evaporator is iced up.</summary>
    private const double IcingHours = 0.8;

    private const double DefrostHours = 4.0 / 60;
    private const double HeaterShare = 0.6;
    private const double HeaterBelowC = -5;
    private const double HeaterDelayHours = 1;

    private readonly double carnotShare =
        pump.Rated.Cop * Math.Max(15, pump.Rated.FlowC - pump.Rated.SourceC) / (pump.Rated.FlowC + 273.15);

    private readonly double warmUp = 1 - Math.Exp(-hours / WarmUpHours);
    private double warmth;
    private double ice;
    private double defrostLeftHours;
    private double overloadedHours;

    /// <param name="sinkC">The flow temperature at no heat.</param>
    /// <param name="flowKPerKw">Its rise for each kW.</param>
    public MachineOutput Run(Demand demand, double outdoorC, double sinkC, double flowKPerKw)
    {
        if (demand.Duty == Duty.Off)
        {
            (warmth, overloadedHours) = (warmth * (1 - (warmUp / 4)), 0);
            ice = outdoorC > 3 ? Math.Max(0, ice - hours) : ice;
            return new MachineOutput(0, StandbyKw, sinkC);
        }

        if (demand.MostColdKw is { } mostKw)
        {
            return Cool(demand, mostKw, outdoorC, sinkC, flowKPerKw);
        }

        var sourceC = pump.Source == HeatSource.Air ? outdoorC : pump.GroundC;
        var capacityKw = pump.MaxHeatKw * Math.Clamp(1 + (CapacityPerK * (sourceC - pump.Rated.SourceC)), 0.5, 1.2);
        var leastKw = Math.Min(capacityKw, pump.MinLoad * pump.MaxHeatKw);
        var heatKw = Math.Clamp(demand.HeatKw, leastKw, capacityKw);
        for (var i = 0; i < 5 && demand.ElectricKw is { } allowedKw; i++)
        {
            heatKw = Math.Clamp(allowedKw * Cop(sourceC, sinkC + (heatKw * flowKPerKw)), leastKw, capacityKw);
        }

        heatKw = Math.Max(heatKw, Math.Min(demand.InsistsOnKw, capacityKw));
        for (var i = 0; i < 5 && demand.LimitKw is { } limitKw; i++)
        {
            heatKw = Math.Clamp((limitKw - StandbyKw) * Cop(sourceC, sinkC + (heatKw * flowKPerKw)), leastKw, heatKw);
        }

        var flowC = sinkC + (heatKw * flowKPerKw);
        var electricKw = StandbyKw + (heatKw / Cop(sourceC, flowC));
        if (Defrosts(outdoorC, heatKw / pump.MaxHeatKw))
        {
            return new MachineOutput(-0.3 * pump.MaxHeatKw, electricKw, sinkC);
        }

        overloadedHours = demand.HeatKw > capacityKw ? overloadedHours + hours : 0;
        var heaterKw =
            !demand.HeaterAllowed ? 0
            : demand.Duty == Duty.HotWater ? HeaterShare * pump.MaxHeatKw
            : overloadedHours > HeaterDelayHours && outdoorC < HeaterBelowC
                ? Math.Min(demand.HeatKw - capacityKw, HeaterShare * pump.MaxHeatKw)
            : 0;
        warmth += (1 - warmth) * warmUp;
        return new MachineOutput((heatKw * warmth) + heaterKw, electricKw + heaterKw, flowC);
    }

    private MachineOutput Cool(Demand demand, double mostKw, double outdoorC, double sinkC, double flowKPerKw)
    {
        double Eer(double kw) => (cooling ?? new()).Eer(pump, outdoorC, sinkC - (kw * flowKPerKw));

        // Hot air takes less heat from the condenser.
        var hotterK = pump.Source == HeatSource.Air ? Math.Max(0, outdoorC - RatedOutdoorC) : 0;
        var capacityKw = Math.Min(mostKw, pump.MaxHeatKw * Math.Max(0.5, 1 - (CoolingCapacityPerK * hotterK)));
        var leastKw = Math.Min(capacityKw, pump.MinHeatKw);
        var coldKw = Math.Clamp(demand.HeatKw, leastKw, capacityKw);
        for (var i = 0; i < 5; i++)
        {
            coldKw = Math.Clamp(demand.ElectricKw * Eer(coldKw) ?? coldKw, leastKw, capacityKw);
            coldKw = Math.Clamp((demand.LimitKw - StandbyKw) * Eer(coldKw) ?? coldKw, leastKw, coldKw);
        }

        warmth += (1 - warmth) * warmUp;
        return new MachineOutput(-coldKw * warmth, StandbyKw + (coldKw / Eer(coldKw)), sinkC - (coldKw * flowKPerKw));
    }

    private double Cop(double sourceC, double flowC) =>
        pump.ConstantCop ?? Math.Max(1, carnotShare * (flowC + 273.15) / Math.Max(15, flowC - sourceC));

    /// <summary>
    /// Ice forms fastest just above freezing; colder air is too dry, and from 7 °C the evaporator stays wet.
    /// </summary>
    private bool Defrosts(double outdoorC, double load)
    {
        var icing =
            pump.Source == HeatSource.Ground ? 0
            : outdoorC > 2 ? Math.Max(0, (7 - outdoorC) / 5)
            : Math.Max(0.3, 1 + ((outdoorC - 2) / 20));
        ice += icing * load * hours;
        if (ice >= IcingHours)
        {
            (ice, defrostLeftHours) = (0, DefrostHours);
        }

        defrostLeftHours -= hours;
        return defrostLeftHours > -hours / 2;
    }
}
