using Hems.Forecast;
using Hems.Model.Buildings;
using Hems.Model.Control;
using NodaTime;

namespace Hems.Simulation.Plants.Detailed;

/// <summary>A house that is not the planner's model: other equations, other figures, imperfect sensors.</summary>
internal sealed class DetailedPlant : IPlant
{
    private const double Hours = 1.0 / 60;
    private const double Deviation = 0.2;
    private const double SensorNoiseK = 0.05;
    private const double MeterNoise = 0.02;
    private const double UsualWindMS = 3.5;

    /// <summary>The share of the floor that has no thermostat, such as the bathroom.</summary>
    private const double AlwaysOpen = 0.25;

    private readonly Scenario scenario;
    private readonly Conditions conditions;
    private readonly Machine machine;
    private readonly UnitController unit;
    private readonly Inverter inverter;
    private readonly Occupants occupants;
    private readonly Noise noise;
    private readonly double spreadKPerKw;
    private PlantCycle last;
    private Instant now;
    private double flowC;
    private bool circuitsOpen = true;

    public DetailedPlant(Scenario scenario, Conditions conditions, double curveLevelK)
    {
        (this.scenario, this.conditions, now) = (scenario, conditions, conditions.Start);
        var (site, zone) = (scenario.Site, scenario.Site.Zones[0]);
        var truth = new Noise(scenario.Seed, Noise.Use.House);
        double Off(double stated) => stated * truth.Between(1 - Deviation, 1 + Deviation);
        House = zone with
        {
            LossWPerK = Off(zone.LossWPerK),
            RoomCapacityKwhPerK = Off(zone.RoomCapacityKwhPerK),
            SlabCapacityKwhPerK = Off(zone.SlabCapacityKwhPerK),
        };
        Building = new Building(House, Hours);
        Tank = site.HotWater is null ? null : new StratifiedTank(site.HotWater, Hours);

        // The circulation pump is sized for 8 K between flow and return at full output.
        spreadKPerKw = 8 / site.HeatPump.MaxHeatKw;
        machine = new Machine(site.HeatPump, Hours);
        unit = new UnitController(site, new HeatingCurve(House, FloorKPerKw, curveLevelK), FloorKPerKw, now);
        inverter = new Inverter(site);
        occupants = new Occupants(site, scenario.Seed);
        noise = new Noise(scenario.Seed, Noise.Use.Sensors);
        flowC = Building.PipeLayerC;
    }

    public Duration Cycle { get; } = Duration.FromMinutes(1);

    public Zone House { get; }

    public Building Building { get; }

    public StratifiedTank? Tank { get; }

    /// <summary>All heat from sun and occupants so far.</summary>
    public double GainedKwh { get; private set; }

    private double FloorKPerKw =>
        (1000 / House.WaterToSlabWPerK / (circuitsOpen ? 1 : AlwaysOpen)) + (spreadKPerKw / 2);

    public Readings Read() =>
        new(now)
        {
            OutdoorC = Thermometer(conditions.Exposure.OutdoorC[conditions.IndexOf(now)]),
            Zones =
            [
                new(
                    House.Name,
                    new ZoneReadings(
                        Thermometer(Building.RoomC),
                        scenario.SlabSensor ? Thermometer(Building.SlabC) : null
                    )
                ),
            ],
            WindMS =
                scenario.Anemometer && now > conditions.Start && conditions.Exposure.WindMS is [_, ..] wind
                    ? Meter(wind[conditions.IndexOf(now - Cycle)])
                    : null,
            TankC = Tank is null ? null : Thermometer(Tank.SensorC),
            FlowC = Thermometer(flowC),
            HeatKw = Meter(last.HeatKw),
            HotWaterKw = Meter(last.HotWaterKw),
            HeatPumpKw = Meter(last.HeatPumpKw),
            CompressorRunning = last.CompressorRunning,
            HouseholdKw = Meter(last.HouseholdKw),
            PvKw = Meter(last.Inverter.PvKw),
            BatteryKw = Meter(last.Inverter.BatteryKw),
            GridKw = Meter(last.MeterKw(scenario.Site)),
            Soc = inverter.Soc is { } soc ? Math.Round(soc, 2) : null,
        };

    public PlantCycle Advance(Command command)
    {
        var (i, exposure) = (conditions.IndexOf(now), conditions.Exposure);
        var outdoorC = exposure.OutdoorC[i];
        circuitsOpen = !scenario.RoomThermostats || Building.RoomC < House.Comfort.SetpointC + (circuitsOpen ? 1 : 0.7);
        var sensors = new UnitSensors(
            now,
            outdoorC,
            Building.RoomC,
            Building.PipeLayerC,
            Tank?.SensorC,
            last.HeatKw,
            circuitsOpen
        );
        var demand = unit.Decide(command.HeatPump, sensors, Hours);

        // The coil needs 2 K, and 8 K more at full output.
        var output =
            demand.Duty == Duty.HotWater
                ? machine.Run(demand, outdoorC, Tank!.CoilC + 2, spreadKPerKw)
                : machine.Run(demand, outdoorC, Building.PipeLayerC, FloorKPerKw);
        var hotWaterKw = demand.Duty == Duty.HotWater ? Math.Max(0, output.HeatKw) : 0;
        var heatKw = output.HeatKw - hotWaterKw;
        var (gainKw, windowOpen) = occupants.At(now);
        var windMS = exposure.WindMS.Length > 0 ? exposure.WindMS[i] : UsualWindMS;
        Building.Advance(heatKw, exposure.SolarGainKw[i], gainKw, outdoorC, windMS, windowOpen);
        GainedKwh += (exposure.SolarGainKw[i] + gainKw) * Hours;
        var drawKw = Tank?.Advance(hotWaterKw, conditions.DrawKw[i]) ?? 0;

        (now, flowC) = (now + Cycle, output.FlowC);
        return last = new PlantCycle
        {
            Zones = [new(Building.RoomC, Building.SlabC, heatKw)],
            RoomC = Building.RoomC,
            SlabC = Building.SlabC,
            TankC = Tank?.MeanC,
            HeatKw = heatKw,
            HotWaterKw = hotWaterKw,
            HeatPumpKw = output.ElectricKw,
            CompressorRunning = demand.Duty != Duty.Off,
            DrawKw = drawKw,
            ShortfallKw = Math.Max(0, conditions.DrawKw[i] - drawKw),
            HouseholdKw = conditions.HouseholdKw[i],
            Inverter = inverter.Advance(
                command,
                exposure.PvKw[i],
                conditions.HouseholdKw[i] + (scenario.Site.Tariff.HeatPump is null ? output.ElectricKw : 0),
                Hours
            ),
        };
    }

    /// <summary>Even noise with a standard deviation of one.</summary>
    private double Jitter() => noise.Between(-Math.Sqrt(3), Math.Sqrt(3));

    private double Thermometer(double trueC) => Math.Round((trueC + (SensorNoiseK * Jitter())) * 10) / 10;

    private double Meter(double trueKw) => trueKw * (1 + (MeterNoise * Jitter()));
}
