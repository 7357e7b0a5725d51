using Hems.Model.Heating;
using Hems.Simulation.Plants.Units;

namespace Hems.Simulation.Plants.Detailed;

/// <param name="HeatKw">Negative while cooling or defrosting.</param>
internal readonly record struct MachineOutput(double HeatKw, double ElectricKw, double FlowC);

/// <summary>The heat pump's hardware: compressor, evaporator and backup heater.</summary>
/// <param name="unit">It decides how the machine heats. No certificate covers its cooling.</param>
internal sealed class Machine(HeatPump pump, double hours, Cooling? cooling = null, CertifiedUnit? unit = null)
{
    private const double StandbyKw = CarnotCompressor.StandbyKw;
    private const double CoolingCapacityPerK = 0.012;
    private const double RatedOutdoorC = 35;
    private const double WarmUpHours = 2.5 / 60;

    /// <summary>Full-load hours at the worst temperature until the evaporator is iced up.</summary>
    private const double IcingHours = 0.8;

    private const double DefrostHours = 4.0 / 60;

    /// <summary>The heat that defrosting takes from the water, as a share of the rated output.</summary>
    private const double DefrostShare = 0.3;

    /// <summary>After this long without heating the rooms, it goes to standby.</summary>
    private const double StandbyAfterHours = 24;

    private const double HeaterShare = 0.6;
    private const double HeaterBelowC = -5;
    private const double HeaterDelayHours = 1;

    private readonly ICompressor compressor = unit is null
        ? new CarnotCompressor(pump)
        : new CertifiedCompressor(unit, pump);

    private readonly double fullHeaterKw = pump.BackupHeaterKw > 0 ? pump.BackupHeaterKw : HeaterShare * pump.MaxHeatKw;
    private readonly double warmUp = 1 - Math.Exp(-hours / WarmUpHours);
    private double warmth;
    private double ice;
    private double defrostLeftHours;
    private double overloadedHours;
    private double unheatedHours;

    public double LeastElectricKw(double outdoorC, double flowC) => compressor.LeastElectricKw(outdoorC, flowC);

    /// <param name="sinkC">The flow temperature at no heat.</param>
    /// <param name="flowKPerKw">Its rise for each kW.</param>
    public MachineOutput Run(Demand demand, double outdoorC, double sinkC, double flowKPerKw)
    {
        unheatedHours = demand is { Duty: Duty.Space, MostColdKw: null } ? 0 : unheatedHours + hours;
        if (demand.Duty == Duty.Off)
        {
            (warmth, overloadedHours) = (warmth * (1 - (warmUp / 4)), 0);
            ice = outdoorC > 3 ? Math.Max(0, ice - hours) : ice;
            return new MachineOutput(0, compressor.IdleKw(unheatedHours < StandbyAfterHours), sinkC);
        }

        if (demand.MostColdKw is { } mostKw)
        {
            return Cool(demand, mostKw, outdoorC, sinkC, flowKPerKw);
        }

        var (heatKw, electricKw, capacityKw) = compressor.Heat(demand, outdoorC, sinkC, flowKPerKw);
        var icing = Icing(outdoorC) * (heatKw / pump.MaxHeatKw);
        var defrostKw = DefrostShare * pump.MaxHeatKw;
        if (Defrosts(icing))
        {
            return new MachineOutput(-defrostKw, electricKw, sinkC);
        }

        if (compressor.IncludesDefrosting)
        {
            // Between defrosts it gives more than its mean, by as much as they take.
            var defrosting = icing * DefrostHours / IcingHours;
            heatKw = (heatKw + (defrosting * defrostKw)) / (1 - defrosting);
        }

        overloadedHours = demand.HeatKw > capacityKw ? overloadedHours + hours : 0;
        var heaterKw =
            !demand.HeaterAllowed ? 0
            : demand.Duty == Duty.HotWater ? fullHeaterKw
            : overloadedHours > HeaterDelayHours && outdoorC < HeaterBelowC
                ? Math.Min(demand.HeatKw - capacityKw, fullHeaterKw)
            : 0;
        warmth += (1 - warmth) * warmUp;
        return new MachineOutput((heatKw * warmth) + heaterKw, electricKw + heaterKw, sinkC + (heatKw * flowKPerKw));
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

    /// <summary>
    /// Ice forms fastest just above freezing; colder air is too dry, and from 7 °C the evaporator stays wet.
    /// </summary>
    private double Icing(double outdoorC) =>
        pump.Source == HeatSource.Ground ? 0
        : outdoorC > 2 ? Math.Max(0, (7 - outdoorC) / 5)
        : Math.Max(0.3, 1 + ((outdoorC - 2) / 20));

    private bool Defrosts(double icing)
    {
        ice += icing * hours;
        if (ice >= IcingHours)
        {
            (ice, defrostLeftHours) = (0, DefrostHours);
        }

        defrostLeftHours -= hours;
        return defrostLeftHours > -hours / 2;
    }
}
