using Hems.Forecast;
using Hems.Model.Assets;
using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Simulation.Loads;
using NodaTime;

namespace Hems.Simulation.Plants;

/// <summary>
/// The planner's own equations as the plant, with exact sensors and a heat pump that does as it is told.
/// </summary>
internal sealed class ModelPlant : IPlant
{
    private readonly Site site;
    private readonly Conditions conditions;
    private readonly OwnControls controls;
    private readonly ModelPlantRoom plantRoom;
    private readonly Inverter inverter;
    private readonly ZoneTemperatures[] temperatures;
    private readonly Dictionary<Circuit, Block> blocks = [];
    private PlantCycle last;
    private int index;

    public ModelPlant(Site site, Conditions conditions, double curveLevelK, bool takesSettings = false)
    {
        (this.site, this.conditions) = (site, conditions);
        var whole = Circuit.Of(site, cools: false).Whole;
        controls = new OwnControls(
            site,
            new HeatingCurve(whole, 1000 / whole.WaterToSlabWPerK, curveLevelK),
            curveLevelK
        );
        plantRoom = new ModelPlantRoom(site, Cycle.TotalHours, conditions.Start, takesSettings);
        inverter = new Inverter(site);
        temperatures =
        [
            .. site.Zones.Select(zone => new ZoneTemperatures(zone.Comfort.SetpointC, zone.Comfort.SetpointC)),
        ];
        last = new PlantCycle
        {
            TankC = site.HotWater?.StartC,
            BufferC = site.Buffer?.StartC,
            ColdStoreC = site.ColdStore?.StartC,
        };
    }

    public Duration Cycle => conditions.Step;

    /// <summary>Null for a site without any.</summary>
    public SimulatedLoads? Loads { get; init; }

    private Instant Now => conditions.Start + (Cycle * index);

    private double? DewPointC =>
        site.Control.Season != Season.Heating && conditions.Exposure.DewPointC is [_, ..] outdoors
            ? outdoors[index] + DewPoint.IndoorExcessK
            : null;

    public Readings Read() =>
        inverter.Read(Loads?.Read(ReadMeters()) ?? ReadMeters(), last.Inverter, kw => kw, soc => soc);

    public PlantCycle Advance(Command command)
    {
        var (hours, exposure, householdKw) = (Cycle.TotalHours, conditions.Exposure, conditions.HouseholdKw[index]);
        var (roomsC, slabsC) = (
            Array.ConvertAll(temperatures, t => t.RoomC),
            Array.ConvertAll(temperatures, t => t.SlabC)
        );
        var sensors = new OwnSensors(Now, exposure.OutdoorC[index], roomsC, slabsC.Average())
        {
            DewPointC = DewPointC,
            ColdStoreC = last.ColdStoreC,
        };
        var own = controls.Settle(command, sensors, hours);
        var manifold = Manifold.Of(own, own.Circuit.ActsOnAir ? roomsC : slabsC);
        var taken = Loads?.Advance(command, Now, Cycle) ?? default;
        var around = new Surroundings(
            Now,
            exposure.OutdoorC[index],
            exposure.CollectorWM2 is [] ? 0 : exposure.CollectorWM2[index],
            conditions.DrawKw[index],
            inverter.LeftKw(exposure.PvKw[index], householdKw + taken.Kw, hours)
        );
        var (flows, roomsKw) = plantRoom.Deliver(command, own, manifold, around, last);
        var zones = AdvanceZones(own, manifold, roomsKw);
        var slabC = Manifold.Of(own, Array.ConvertAll(temperatures, t => t.SlabC)).SinkC;
        flows = plantRoom.WithElectricity(flows, own.Circuit, (manifold.SinkC + slabC) / 2, around, last);
        var loadKw = householdKw + taken.Kw + (site.Tariff.HeatPump is null ? flows.HeatPumpKw : 0);
        var supplied = inverter.Advance(command, exposure.PvKw[index], loadKw, hours);
        var flowC = own.Circuit.FlowC(slabC, -roomsKw / manifold.Share);
        last = flows with
        {
            Zones = zones,
            RoomC = zones[0].RoomC,
            SlabC = zones[0].SlabC,
            DewPointC = DewPointC,
            BelowDewPointK = own.Circuit.CoolsSlab ? Math.Max(0, DewPointC - flowC ?? 0) : 0,
            HouseholdKw = householdKw - supplied.UnservedKw,
            UnservedKw = supplied.UnservedKw,
            Inverter = supplied,
            Loads = taken,
        };
        index++;
        return last;
    }

    private Readings ReadMeters() =>
        new(Now)
        {
            OutdoorC = conditions.Exposure.OutdoorC[Math.Max(0, index - 1)],
            Zones =
            [
                .. site.Zones.Zip(
                    temperatures,
                    (zone, t) => KeyValuePair.Create(zone.Name, new ZoneReadings(t.RoomC, t.SlabC))
                ),
            ],
            TankC = last.TankC,
            BufferC = last.BufferC,
            ColdStoreC = last.ColdStoreC,
            DewPointC = DewPointC,
            HeatKw = last.HeatKw,
            HotWaterKw = last.HotWaterKw,
            HeatPumpKw = last.HeatPumpKw - last.Second.SourcesKw.Electric() - plantRoom.CoolerKw,
            AssetsKw = SimulatedSources.Read(site, last.Second, kw => kw),
            CoolerKw = site.Cooling.UsesCompressor ? null : plantRoom.CoolerKw,
            HouseholdKw = last.HouseholdKw,
            PvKw = last.Inverter.PvKw,
            BatteryKw = last.Inverter.BatteryKw,
            GridKw = last.MeterKw(site),
        };

    private ZoneCycle[] AdvanceZones(Settings own, Manifold manifold, double roomsKw)
    {
        // A step is too long to hold the heat that passes from one slab to another, so each gets just its share.
        var heatKw = temperatures.Select((_, i) => manifold.HeatKwOf(own, i, manifold.SinkC, roomsKw)).ToArray();
        var solarKw = temperatures.Select((_, i) => conditions.Exposure.GainKwOf(i)[index]).ToArray();
        var block =
            blocks.GetValueOrDefault(own.Circuit)
            ?? (blocks[own.Circuit] = new Block(own.Circuit.Zones, site.Walls, own.Circuit.ActsOnAir));
        block.Advance(temperatures, Cycle.TotalHours, conditions.Exposure.OutdoorC[index], solarKw, heatKw);
        return [.. temperatures.Select((t, i) => new ZoneCycle(t.RoomC, t.SlabC, heatKw[i]))];
    }
}
