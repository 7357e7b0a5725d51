using Hems.Forecast;
using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Simulation.Plants;

/// <summary>
/// The planner's own equations as the plant, with exact sensors and a heat pump that does as it is told.
/// </summary>
internal sealed class ModelPlant : IPlant
{
    private readonly Site site;
    private readonly Zone zone;
    private readonly Conditions conditions;
    private readonly ZoneDynamics dynamics;
    private readonly UnitController unit;
    private readonly Inverter inverter;
    private PlantCycle last;
    private int index;

    public ModelPlant(Site site, Conditions conditions, double curveLevelK)
    {
        (this.site, this.conditions, zone) = (site, conditions, site.Zones[0]);
        dynamics = ZoneDynamics.Over(zone, Cycle.TotalHours);
        var flowKPerKw = 1000 / zone.WaterToSlabWPerK;
        unit = new UnitController(site, new HeatingCurve(zone, flowKPerKw, curveLevelK), flowKPerKw, conditions.Start);
        inverter = new Inverter(site);
        last = new PlantCycle
        {
            RoomC = zone.Comfort.SetpointC,
            SlabC = zone.Comfort.SetpointC,
            TankC = site.HotWater?.StartC,
        };
    }

    public Duration Cycle => conditions.Step;

    private Instant Now => conditions.Start + (Cycle * index);

    public Readings Read() =>
        new(Now)
        {
            OutdoorC = conditions.Exposure.OutdoorC[Math.Max(0, index - 1)],
            Zones = [new(zone.Name, new ZoneReadings(last.RoomC, last.SlabC))],
            TankC = last.TankC,
            HeatKw = last.HeatKw,
            HotWaterKw = last.HotWaterKw,
            HeatPumpKw = last.HeatPumpKw,
            HouseholdKw = last.HouseholdKw,
            PvKw = last.Inverter.PvKw,
            BatteryKw = last.Inverter.BatteryKw,
            GridKw = last.MeterKw(site),
            Soc = inverter.Soc,
        };

    public PlantCycle Advance(Command command)
    {
        var (hours, outdoorC) = (Cycle.TotalHours, conditions.Exposure.OutdoorC[index]);
        var (heatKw, hotWaterKw) = Heat(command.HeatPump, outdoorC, hours);
        var gainKw = conditions.Exposure.SolarGainKw[index] + (zone.InternalGainW / 1000);
        var (roomC, slabC) = dynamics.Advance(new ZoneTemperatures(last.RoomC, last.SlabC), outdoorC, gainKw, heatKw);
        var flowC = zone.FlowC((last.SlabC + slabC) / 2, Math.Max(heatKw, site.HeatPump.MinHeatKw));
        var electricKw = heatKw / site.HeatPump.Cop(outdoorC, flowC);

        var (wantedKw, drawKw, tankC) = (conditions.DrawKw[index], 0.0, last.TankC);
        if (site.HotWater is { } tank && last.TankC is { } fromC)
        {
            var warmth = Math.Clamp((fromC - HotWaterTank.MainsC) / (HotWaterTank.TapC - HotWaterTank.MainsC), 0, 1);
            drawKw = Math.Min(
                wantedKw * warmth,
                hotWaterKw + (Math.Max(0, fromC - HotWaterTank.MainsC) / tank.KelvinPerKw(hours))
            );
            tankC = tank.Advance(fromC, hotWaterKw - drawKw, hours);
            electricKw +=
                hotWaterKw / site.HeatPump.Cop(outdoorC, ((fromC + tankC.Value) / 2) + HotWaterTank.ApproachK);
        }

        var householdKw = conditions.HouseholdKw[index];
        last = new PlantCycle
        {
            Zones = [new(roomC, slabC, heatKw)],
            RoomC = roomC,
            SlabC = slabC,
            TankC = tankC,
            HeatKw = heatKw,
            HotWaterKw = hotWaterKw,
            HeatPumpKw = electricKw,
            CompressorRunning = heatKw + hotWaterKw > 0,
            DrawKw = drawKw,
            ShortfallKw = wantedKw - drawKw,
            HouseholdKw = householdKw,
            Inverter = inverter.Advance(
                command,
                conditions.Exposure.PvKw[index],
                householdKw + (site.Tariff.HeatPump is null ? electricKw : 0),
                hours
            ),
        };
        index++;
        return last;
    }

    private (double HeatKw, double HotWaterKw) Heat(HeatPumpCommand command, double outdoorC, double hours)
    {
        var pump = site.HeatPump;
        var demand = unit.Decide(
            command,
            new UnitSensors(Now, outdoorC, last.RoomC, last.SlabC, last.TankC, last.HeatKw),
            hours
        );
        if (command.HeatKw is { } heatKw)
        {
            var hotWaterKw = site.HotWater is null ? 0 : Math.Min(command.HotWaterKw ?? 0, pump.MaxHeatKw);
            return (Math.Min(heatKw, pump.MaxHeatKw - hotWaterKw), hotWaterKw);
        }

        var limitKw = demand.LimitKw * pump.Cop(outdoorC, demand.Duty == Duty.HotWater ? 65 : 40) ?? pump.MaxHeatKw;
        var ownKw = Math.Clamp(Math.Min(demand.HeatKw, limitKw), pump.MinHeatKw, pump.MaxHeatKw);
        if (demand.Duty == Duty.HotWater && site.HotWater is { } tank)
        {
            var topC = Math.Max(tank.MaxC, HotWaterTank.DisinfectionC);
            var fillKw =
                ((topC - tank.Advance(last.TankC!.Value, 0, hours)) / tank.KelvinPerKw(hours))
                + conditions.DrawKw[index];
            return (0, Math.Clamp(fillKw, 0, ownKw));
        }

        return (demand.Duty == Duty.Space ? ownKw : 0, 0);
    }
}
