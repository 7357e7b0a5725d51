using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Simulation.Plants;

/// <summary>The model plant's heat pump, stores and second sources. Each store is one node.</summary>
internal sealed class ModelPlantRoom(Site site, double hours, Instant start, bool takesSettings)
{
    /// <summary>An island's limit on electricity becomes one on heat by a COP that any run reaches.</summary>
    private const double SureCop = 1.8;

    private readonly UnitController unit = new(site, start) { TakesSettings = takesSettings };

    /// <summary>The electricity of a split unit or of passive cooling.</summary>
    public double CoolerKw { get; private set; }

    /// <returns>The heat that flows, and what of it leaves for the zones. Cooling is negative.</returns>
    public (PlantCycle Flows, double RoomsKw) Deliver(
        Command command,
        in Settings own,
        Manifold manifold,
        in Surroundings around,
        in PlantCycle last
    )
    {
        var circuit = own.Circuit;
        var storeC = circuit.Cools ? last.ColdStoreC : last.BufferC;
        var floorKPerKw = circuit.KPerKw(circuit.Whole) / manifold.Share;
        var sinkKPerKw = storeC is null ? floorKPerKw : WaterStore.ApproachK / circuit.MostKw;
        var sensors = new UnitSensors(
            around.Time,
            storeC ?? manifold.SinkC,
            sinkKPerKw,
            last.TankC,
            circuit.Sign * last.HeatKw
        );
        var (spaceKw, hotWaterKw) = Heat(command.HeatPump, own, sensors, around);
        var leftKw = around.LeftKw ?? double.PositiveInfinity;
        var scale = Math.Min(1, leftKw * SureCop / Math.Max(1e-9, spaceKw + hotWaterKw));
        (spaceKw, hotWaterKw) = (scale * spaceKw, scale * hotWaterKw);
        leftKw = Math.Max(0, leftKw - ((spaceKw + hotWaterKw) / SureCop));
        var circuitKw = circuit.IsDirect ? 0 : CircuitKw(command, own, manifold, storeC, floorKPerKw);
        var coldKw = circuit.UsesCompressor ? 0 : Math.Min(Math.Min(circuitKw, circuit.MostKw), leftKw * SureCop);
        var second = SecondSources(command, own, around, last, leftKw - (coldKw / SureCop));
        var fedKw = spaceKw + coldKw + second.SourcesKw.ForRooms();
        var roomsKw = storeC is null ? fedKw : circuitKw;
        var (tankC, drawKw) = Tank(
            last.TankC,
            hotWaterKw + second.SourcesKw.ForTank() + second.CollectorToTankKw + second.UpwardKw,
            around.DrawKw
        );
        var intoBufferKw = (circuit.Cools ? 0 : fedKw - roomsKw) + second.CollectorToBufferKw - second.UpwardKw;
        var flows = new PlantCycle
        {
            TankC = tankC,
            BufferC = site.Buffer?.Advance(last.BufferC!.Value, intoBufferKw, hours),
            ColdStoreC = site.ColdStore?.Advance(last.ColdStoreC!.Value, circuit.Cools ? roomsKw - fedKw : 0, hours),
            Cools = circuit.Cools,
            HeatKw = circuit.Sign * (spaceKw + coldKw),
            HotWaterKw = hotWaterKw,
            Second = second,
            CompressorRunning = spaceKw + hotWaterKw > 0,
            DrawKw = drawKw,
            ShortfallKw = around.DrawKw - drawKw,
        };
        return (flows, circuit.Sign * roomsKw);
    }

    /// <param name="slabC">The mean over the step.</param>
    public PlantCycle WithElectricity(
        in PlantCycle flows,
        Circuit circuit,
        double slabC,
        in Surroundings around,
        in PlantCycle last
    )
    {
        var storeC = (circuit.Cools ? last.ColdStoreC + flows.ColdStoreC : last.BufferC + flows.BufferC) / 2;
        var spaceKw = circuit.Sign * flows.HeatKw;
        var flowC = circuit.SourceFlowC(slabC, storeC, Math.Max(spaceKw, circuit.LeastKw));
        var pump = site.HeatPump;
        var backupKw = circuit.Cools
            ? 0
            : Math.Clamp(spaceKw + flows.HotWaterKw - pump.MostHeatKw(around.OutdoorC), 0, spaceKw);
        var forSpaceKw = circuit.ElectricKw(spaceKw - backupKw, around.OutdoorC, flowC) + backupKw;
        var forWaterKw = (last.TankC + flows.TankC) / 2 is { } tankC
            ? pump.ElectricKw(flows.HotWaterKw, around.OutdoorC, tankC + HotWaterTank.ApproachK)
            : 0;
        forWaterKw -= spaceKw > backupKw && flows.HotWaterKw > 0 ? circuit.RunningKw : 0;
        var standbyKw = forWaterKw > 0 || (circuit.UsesCompressor && spaceKw > 0) ? 0 : pump.StandbyKw;
        CoolerKw = circuit.UsesCompressor ? 0 : forSpaceKw;
        return flows with
        {
            HeatPumpKw = standbyKw + forSpaceKw + forWaterKw + flows.Second.SourcesKw.Electric(),
            HotWaterElectricKw = forWaterKw + flows.Second.SourcesKw.ForTank(),
            CoolingElectricKw = circuit.Cools ? forSpaceKw : 0,
        };
    }

    private double CircuitKw(Command command, in Settings own, Manifold manifold, double? storeC, double floorKPerKw)
    {
        var (circuit, supplyC) = (own.Circuit, storeC ?? site.Cooling.GroundC);

        // Over a whole step, neither the store nor the slabs can give or take more than their difference holds.
        var holdsKwh = Math.Min(
            circuit.Store?.CapacityKwhPerK ?? double.PositiveInfinity,
            circuit.Whole.SlabCapacityKwhPerK
        );
        var ownKw =
            circuit.Cools && site.Cooling.Kind == CoolingKind.Split
                ? manifold.SplitKw(own)
                : manifold.Mixed(own, supplyC, Math.Max(floorKPerKw, circuit.ActsOnAir ? 0 : hours / holdsKwh / 2)).Kw;
        return command.Circuit?.Kw ?? ownKw;
    }

    private SecondHeat SecondSources(
        Command command,
        in Settings own,
        in Surroundings around,
        in PlantCycle last,
        double leftKw
    )
    {
        var (tank, buffer) = (site.HotWater, own.Circuit.Cools ? null : site.Buffer);
        var tankRoomKw = Math.Max(0, (tank?.MaxC - last.TankC) / tank?.KelvinPerKw(hours) ?? 0) + around.DrawKw;
        var bufferRoomKw = (buffer?.MaxC - last.BufferC) / buffer?.KelvinPerKw(hours) ?? 0;
        var (toTankKw, toBufferKw) = SolarStation.Run(
            site,
            command,
            (around.CollectorWM2, around.OutdoorC),
            last.TankC is { } tankC ? (tankC, tankRoomKw) : null,
            buffer is null ? null : (last.BufferC!.Value, bufferRoomKw)
        );
        var upwardKw = last is { TankC: { } upperC, BufferC: { } lowerC }
            ? site.Buffer?.Combined?.UpwardKw(lowerC, upperC, around.DrawKw) ?? 0
            : 0;
        return new SecondHeat
        {
            SourcesKw = SimulatedSources.Run(site, command, own, last.TankC, (tankRoomKw, double.PositiveInfinity), leftKw),
            CollectorToTankKw = toTankKw,
            CollectorToBufferKw = toBufferKw,
            UpwardKw = upwardKw,
        };
    }

    private (double? TankC, double DrawKw) Tank(double? beforeC, double heatKw, double wantedKw)
    {
        if (site.HotWater is not { } tank || beforeC is not { } fromC)
        {
            return default;
        }

        var warmth = Math.Clamp((fromC - HotWaterTank.MainsC) / (HotWaterTank.TapC - HotWaterTank.MainsC), 0, 1);
        var drawKw = Math.Min(
            wantedKw * warmth,
            Math.Max(0, heatKw) + (Math.Max(0, fromC - HotWaterTank.MainsC) / tank.KelvinPerKw(hours))
        );
        return (tank.Advance(fromC, heatKw - drawKw, hours), drawKw);
    }

    private (double SpaceKw, double HotWaterKw) Heat(
        HeatPumpCommand command,
        in Settings own,
        in UnitSensors sensors,
        in Surroundings around
    )
    {
        var pump = site.HeatPump;
        var fullKw = own.Circuit.Cools ? pump.MaxHeatKw : pump.MostHeatKw(around.OutdoorC);
        var demand = unit.Decide(command, own, sensors, hours);

        // A rule that gives no setpoint leaves the tank to the unit.
        if (command.HeatKw is { } heatKw && !(demand.Duty == Duty.HotWater && command is { HotWaterKw: null }))
        {
            var hotWaterKw = site.HotWater is null ? 0 : Math.Min(command.HotWaterKw ?? 0, fullKw);
            var backupKw = own.Circuit.Cools || command.LimitKw is not null ? 0 : pump.BackupHeaterKw;
            var mostKw = own.Circuit.Cools
                ? Math.Max(0, (sensors.SinkC - command.FlowC) / sensors.FlowKPerKw ?? 0)
                : fullKw + backupKw;
            return (Math.Min(Math.Min(heatKw, mostKw), fullKw + backupKw - hotWaterKw), hotWaterKw);
        }

        var electricKw = takesSettings ? GridOrders.Least(demand.LimitKw, demand.ElectricKw) : demand.LimitKw;
        var limitKw = electricKw * pump.Cop(around.OutdoorC, demand.Duty == Duty.HotWater ? 65 : 40) ?? fullKw;
        var ownKw = Math.Clamp(Math.Min(demand.HeatKw, limitKw), Math.Min(pump.MinHeatKw, fullKw), fullKw);
        if (demand.Duty == Duty.HotWater && site.HotWater is { } tank)
        {
            var topC = Math.Max(tank.MaxC, HotWaterTank.DisinfectionC);
            var fillKw =
                ((topC - tank.Advance(sensors.TankC!.Value, 0, hours)) / tank.KelvinPerKw(hours)) + around.DrawKw;
            return (0, Math.Clamp(fillKw, 0, ownKw));
        }

        if (demand is { HeaterAllowed: true, MostColdKw: null })
        {
            ownKw += Math.Clamp(demand.HeatKw - fullKw, 0, pump.BackupHeaterKw);
        }

        return (demand.Duty == Duty.Space ? Math.Min(ownKw, demand.MostColdKw ?? ownKw) : 0, 0);
    }
}
