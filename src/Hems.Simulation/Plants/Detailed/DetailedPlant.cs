using System.Collections.Immutable;
using Hems.Forecast;
using Hems.Model.Assets;
using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Simulation.Loads;
using NodaTime;

namespace Hems.Simulation.Plants.Detailed;

/// <summary>A house that is not the planner's model: other equations, other figures, imperfect sensors.</summary>
internal sealed class DetailedPlant : IPlant
{
    private const double Hours = 1.0 / 60;
    private const double SensorNoiseK = 0.05;
    private const double MeterNoise = 0.02;

    private readonly Scenario scenario;
    private readonly Site site;
    private readonly Conditions conditions;
    private readonly OwnControls controls;
    private readonly Inverter inverter;
    private readonly SimulatedLoads loads;
    private readonly Noise noise;
    private PlantCycle last;
    private Instant now;
    private double slabC;
    private bool circuitsOpen = true;

    public DetailedPlant(Scenario scenario, Conditions conditions, double curveLevelK)
    {
        (this.scenario, site, this.conditions, now) = (scenario, scenario.Site, conditions, conditions.Start);
        Flats = new Flats(site, scenario.Seed, Hours);
        var unit = new UnitController(site, now)
        {
            PowerIsAdvice = !scenario.PowerBinds,
            TakesSettings = scenario.UnitTakesSettings,
        };
        PlantRoom = new PlantRoom(site, Hours, unit, scenario.Unit);
        var heating = Circuit.Of(site with { Zones = Flats.Houses }, cools: false);
        controls = new OwnControls(
            site,
            new HeatingCurve(heating.Whole, PlantRoom.FloorKPerKw(heating, 1), curveLevelK),
            curveLevelK
        );
        inverter = new Inverter(site);
        loads = new SimulatedLoads(scenario);
        noise = new Noise(scenario.Seed, Noise.Use.Sensors);
        slabC = Building.PipeLayerC;
    }

    public Duration Cycle { get; } = Duration.FromMinutes(1);

    public Flats Flats { get; }

    public PlantRoom PlantRoom { get; }

    /// <summary>The first zone.</summary>
    public Zone House => Flats.Houses[0];

    public Building Building => Flats.Buildings[0];

    public StratifiedTank? Tank => PlantRoom.Tank;

    public double GainedKwh => Flats.GainedKwh;

    public Readings Read() => inverter.Read(loads.Read(ReadMeters()), last.Inverter, Meter, soc => Math.Round(soc, 2));

    public PlantCycle Advance(Command command)
    {
        var (i, exposure) = (conditions.IndexOf(now), conditions.Exposure);
        var sensors = new OwnSensors(now, exposure.OutdoorC[i], Flats.RoomsC, slabC)
        {
            DewPointC = scenario.HumiditySensor ? Flats.DewPointC : null,
            ColdStoreC = PlantRoom.ColdStore?.SensorC,
        };
        var own = controls.Settle(command, sensors, Hours);
        circuitsOpen =
            !scenario.RoomThermostats
            || own.Circuit is not { Cools: false, Zones.Length: 1 }
            || Building.RoomC < House.Comfort.SetpointC + (circuitsOpen ? 1 : 0.7);
        var manifold = Manifold.Of(own, own.Circuit.ActsOnAir ? Flats.RoomsC : Flats.PipesC);
        var taken = loads.Advance(command, now, Cycle);
        var around = new Surroundings(
            now,
            exposure.OutdoorC[i],
            exposure.CollectorWM2 is [] ? 0 : exposure.CollectorWM2[i],
            conditions.DrawKw[i],
            inverter.LeftKw(exposure.PvKw[i], conditions.HouseholdKw[i] + taken.Kw, Hours)
        );
        var (flows, roomsKw, flowC) = PlantRoom.Advance(command, own, manifold, circuitsOpen, around);
        var zones = Flats.Advance(now, exposure, i, own, manifold, roomsKw);
        var loadKw = conditions.HouseholdKw[i] + taken.Kw + (site.Tariff.HeatPump is null ? flows.HeatPumpKw : 0);
        var supplied = inverter.Advance(command, exposure.PvKw[i], loadKw, Hours);
        (now, slabC) = (now + Cycle, Manifold.Of(own, Flats.PipesC).SinkC);
        return last = flows with
        {
            Zones = zones,
            RoomC = zones[0].RoomC,
            SlabC = zones[0].SlabC,
            DewPointC = Flats.DewPointC,
            BelowDewPointK = own.Circuit.CoolsSlab ? BelowDewPointK(roomsKw < 0 ? flowC : double.PositiveInfinity) : 0,
            HouseholdKw = conditions.HouseholdKw[i] - supplied.UnservedKw,
            UnservedKw = supplied.UnservedKw,
            Inverter = supplied,
            Loads = taken,
        };
    }

    private Readings ReadMeters() =>
        new(now)
        {
            OutdoorC = Thermometer(conditions.Exposure.OutdoorC[conditions.IndexOf(now)]),
            Zones = ReadZones(),
            WindMS =
                scenario.Anemometer && now > conditions.Start && conditions.Exposure.WindMS is [_, ..] wind
                    ? Meter(wind[conditions.IndexOf(now - Cycle)])
                    : null,
            TankC = Thermometer(Tank?.SensorC),
            FlowC = Thermometer(PlantRoom.FlowC ?? slabC),
            HeatKw = Meter(last.HeatKw),
            HotWaterKw = Meter(last.HotWaterKw),
            HeatPumpKw = Meter(last.HeatPumpKw - last.Second.SourcesKw.Electric() - PlantRoom.CoolerKw),
            CompressorRunning = last.CompressorRunning,
            HouseholdKw = Meter(last.HouseholdKw),
            PvKw = Meter(last.Inverter.PvKw),
            BatteryKw = Meter(last.Inverter.BatteryKw),
            GridKw = Meter(last.MeterKw(site)),
            BufferC = Thermometer(PlantRoom.Buffer?.SensorC),
            ColdStoreC = Thermometer(PlantRoom.ColdStore?.SensorC),
            DewPointC = scenario.HumiditySensor ? Thermometer(Flats.DewPointC) : null,
            AssetsKw = SimulatedSources.Read(site, last.Second, Meter),
            CoolerKw = site.Cooling.UsesCompressor ? null : Meter(PlantRoom.CoolerKw),
        };

    private double BelowDewPointK(double flowC) =>
        Math.Max(0, Flats.DewPointC - Math.Min(flowC, Flats.Buildings.Min(building => building.SurfaceC)) ?? 0);

    private ImmutableDictionary<string, ZoneReadings> ReadZones()
    {
        var zones = ImmutableDictionary<string, ZoneReadings>.Empty;
        for (var i = 0; i < Flats.Buildings.Length; i++)
        {
            var roomC = Thermometer(Flats.Buildings[i].RoomC);
            var slabC = scenario.SlabSensor ? Thermometer(Flats.Buildings[i].SlabC) : null;
            zones = zones.Add(Flats.Houses[i].Name, new ZoneReadings(roomC, slabC));
        }

        return zones;
    }

    /// <summary>Even noise with a standard deviation of one.</summary>
    private double Jitter() => noise.Between(-Math.Sqrt(3), Math.Sqrt(3));

    private double? Thermometer(double? trueC) =>
        trueC is { } c ? Math.Round((c + (SensorNoiseK * Jitter())) * 10) / 10 : null;

    private double Meter(double trueKw) => trueKw * (1 + (MeterNoise * Jitter()));
}
