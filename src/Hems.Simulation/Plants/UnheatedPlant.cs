using Hems.Forecast;
using Hems.Model.Control;
using Hems.Simulation.Loads;
using NodaTime;

namespace Hems.Simulation.Plants;

/// <summary>A home without a heat pump. As the detailed plant, it goes by minutes and its meters err.</summary>
internal sealed class UnheatedPlant(Scenario scenario, Conditions conditions) : IPlant
{
    private const double MeterNoise = 0.02;

    private readonly Inverter inverter = new(scenario.Site);
    private readonly SimulatedLoads loads = new(scenario);
    private readonly Noise noise = new(scenario.Seed, Noise.Use.Sensors);
    private readonly bool isExact = scenario.Plant == PlantKind.Model;
    private PlantCycle last;
    private Instant now = conditions.Start;

    public Duration Cycle => isExact ? conditions.Step : Duration.FromMinutes(1);

    public Readings Read()
    {
        var readings = new Readings(now)
        {
            HeatPumpKw = 0,
            HouseholdKw = Meter(last.HouseholdKw),
            PvKw = Meter(last.Inverter.PvKw),
            BatteryKw = Meter(last.Inverter.BatteryKw),
            GridKw = Meter(last.GridKw),
        };
        return inverter.Read(loads.Read(readings), last.Inverter, Meter, soc => isExact ? soc : Math.Round(soc, 2));
    }

    public PlantCycle Advance(Command command)
    {
        var i = conditions.IndexOf(now);
        var taken = loads.Advance(command, now, Cycle);
        var supplied = inverter.Advance(
            command,
            conditions.Exposure.PvKw[i],
            conditions.HouseholdKw[i] + taken.Kw,
            Cycle.TotalHours
        );
        now += Cycle;
        return last = new PlantCycle
        {
            Zones = [],
            HouseholdKw = conditions.HouseholdKw[i] - supplied.UnservedKw,
            UnservedKw = supplied.UnservedKw,
            Inverter = supplied,
            Loads = taken,
        };
    }

    private double Meter(double trueKw) =>
        isExact ? trueKw : trueKw * (1 + (MeterNoise * noise.Between(-Math.Sqrt(3), Math.Sqrt(3))));
}
