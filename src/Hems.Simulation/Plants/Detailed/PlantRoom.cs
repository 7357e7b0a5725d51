using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Simulation.Plants.Units;

namespace Hems.Simulation.Plants.Detailed;

/// <param name="Flows">The plant room's part of the truth.</param>
/// <param name="RoomsKw">What leaves for the zones. Cooling is negative.</param>
/// <param name="RoomsFlowC">The water that takes it there.</param>
internal readonly record struct PlantRoomCycle(PlantCycle Flows, double RoomsKw, double RoomsFlowC);

/// <summary>The heat pump with its stores and the sources beside it.</summary>
internal sealed class PlantRoom(Site site, double hours, UnitController unit, CertifiedUnit? certified)
{
    /// <summary>The share of the floor that has no thermostat, such as the bathroom.</summary>
    private const double AlwaysOpen = 0.25;

    /// <summary>The brine's distance from the ground's temperature: at no load, and what full load adds.</summary>
    private const double BrineK = 1;
    private const double BrineAtFullLoadK = 3;

    /// <summary>Of a cooler's electricity at full load, what its pumps or fans take whenever it runs.</summary>
    private const double IdleShare = 0.05;

    private readonly Machine machine = new(site.HeatPump, hours, site.Cooling, certified);

    /// <summary>The circulation pump is sized for 8 K between flow and return at full output.</summary>
    private readonly double spreadKPerKw = 8 / site.HeatPump.MaxHeatKw;

    private double spaceKw;
    private double passiveKw;

    public StratifiedTank? Tank { get; } = site.HotWater is null ? null : new StratifiedTank(site.HotWater, hours);

    public LayeredStore? Buffer { get; } = site.Buffer is null ? null : new LayeredStore(site.Buffer, 1, hours);

    public LayeredStore? ColdStore { get; } =
        site.ColdStore is null ? null : new LayeredStore(site.ColdStore, -1, hours);

    /// <summary>Of the heat pump.</summary>
    public double? FlowC { get; private set; }

    /// <summary>The electricity of a split unit or of passive cooling.</summary>
    public double CoolerKw { get; private set; }

    public double FloorKPerKw(Circuit circuit, double openShare) =>
        circuit.ActsOnAir
            ? circuit.KPerKw(circuit.Whole) / openShare
            : (1000 / circuit.Whole.WaterToSlabWPerK / openShare) + (spreadKPerKw / 2);

    /// <param name="circuitsOpen">Room thermostats have not shut the floor.</param>
    public PlantRoomCycle Advance(
        Command command,
        in Settings own,
        Manifold manifold,
        bool circuitsOpen,
        in Surroundings around
    )
    {
        var circuit = own.Circuit;
        var (store, floorKPerKw) = (
            circuit.Cools ? ColdStore : Buffer,
            FloorKPerKw(circuit, circuitsOpen ? manifold.Share : AlwaysOpen)
        );
        var sensors = store is null
            ? new UnitSensors(around.Time, manifold.SinkC, floorKPerKw, Tank?.SensorC, spaceKw, circuitsOpen)
            : new UnitSensors(
                around.Time,
                store.SensorC,
                WaterStore.ApproachK / circuit.MostKw,
                Tank?.SensorC,
                spaceKw
            );
        var (duty, output) = RunHeatPump(command.HeatPump, own, sensors, around);
        var hotWaterKw = duty == Duty.HotWater ? Math.Max(0, output.HeatKw) : 0;
        var heatKw = output.HeatKw - hotWaterKw;
        (spaceKw, FlowC) = (circuit.Sign * heatKw, output.FlowC);
        var leftKw = Math.Max(0, around.LeftKw - output.ElectricKw ?? double.PositiveInfinity);
        var (coldKw, coolerFlowC) = RunCooler(own, manifold, floorKPerKw, around.OutdoorC, leftKw);
        var second = RunSecondSources(command, own, around, leftKw - CoolerKw);
        var fedKw = second.SourcesKw.ForRooms();
        var (roomsKw, roomsFlowC) =
            store is not null ? (circuitsOpen ? manifold.Mixed(own, store.OutletC, floorKPerKw) : (0, manifold.SinkC))
            : !circuit.UsesCompressor ? (coldKw, coolerFlowC)
            : (spaceKw + fedKw, duty == Duty.Space ? output.FlowC : manifold.SinkC);
        var coilKw = fedKw + second.CollectorToBufferKw - second.UpwardKw;
        Buffer?.Advance(circuit.Cools ? 0 : spaceKw, coilKw, circuit.Cools ? 0 : roomsKw, manifold.SinkC);
        ColdStore?.Advance(circuit.Cools ? spaceKw : 0, 0, circuit.Cools ? roomsKw : 0, manifold.SinkC);
        Tank?.WarmBottom(second.CollectorToTankKw + second.UpwardKw);
        Tank?.WarmMiddle(second.SourcesKw.ForTank());
        var drawKw = Tank?.Advance(hotWaterKw, around.DrawKw) ?? 0;
        var flows = new PlantCycle
        {
            TankC = Tank?.MeanC,
            BufferC = Buffer?.MeanC,
            ColdStoreC = ColdStore?.MeanC,
            Cools = circuit.Cools,
            HeatKw = heatKw - coldKw,
            HotWaterKw = hotWaterKw,
            Second = second,
            HeatPumpKw = output.ElectricKw + CoolerKw + second.SourcesKw.Electric(),
            HotWaterElectricKw = (duty == Duty.HotWater ? output.ElectricKw : 0) + second.SourcesKw.ForTank(),
            CoolingElectricKw = (duty == Duty.Space && circuit.Cools ? output.ElectricKw : 0) + CoolerKw,
            CompressorRunning = duty != Duty.Off,
            DrawKw = drawKw,
            ShortfallKw = Math.Max(0, around.DrawKw - drawKw),
        };
        return new PlantRoomCycle(flows, circuit.Sign * roomsKw, roomsFlowC);
    }

    private (Duty Duty, MachineOutput Output) RunHeatPump(
        HeatPumpCommand command,
        in Settings own,
        in UnitSensors sensors,
        in Surroundings around
    )
    {
        // An island's inverter sheds the heat pump before the household.
        var flowC = command is { HeatKw: > 0, HotWaterKw: 0 } ? 35 : 55;
        var shed =
            around.LeftKw is { } freeKw && freeKw < Math.Max(0.1, machine.LeastElectricKw(around.OutdoorC, flowC));
        var demand = unit.Decide(shed ? command with { SgReady = SgReady.Blocked } : command, own, sensors, hours);
        if (around.LeftKw is { } leftKw)
        {
            demand = demand with { LimitKw = GridOrders.Least(demand.LimitKw, leftKw), HeaterAllowed = false };
        }

        // The coil needs 2 K, and 8 K more at full output.
        var output =
            demand.Duty == Duty.HotWater
                ? machine.Run(demand, around.OutdoorC, Tank!.CoilC + 2, spreadKPerKw)
                : machine.Run(demand, around.OutdoorC, sensors.SinkC, sensors.FlowKPerKw);
        return (
            demand.Duty,
            output with
            {
                ElectricKw = Math.Min(output.ElectricKw, around.LeftKw ?? output.ElectricKw),
            }
        );
    }

    private (double ColdKw, double FlowC) RunCooler(
        in Settings own,
        Manifold manifold,
        double floorKPerKw,
        double outdoorC,
        double leftKw
    )
    {
        var (circuit, cooling) = (own.Circuit, site.Cooling);
        var brineC = cooling.GroundC + BrineK + (BrineAtFullLoadK * passiveKw / circuit.MostKw);
        var (coldKw, flowC) =
            circuit.UsesCompressor ? default
            : cooling.Kind == CoolingKind.Split ? (manifold.SplitKw(own), Cooling.CoilC)
            : manifold.Mixed(own, brineC, floorKPerKw);
        coldKw = Math.Min(coldKw, circuit.MostKw);
        CoolerKw =
            coldKw > 0 ? double.Lerp(coldKw, circuit.MostKw, IdleShare) / circuit.Cop(outdoorC, Cooling.CoilC) : 0;
        (coldKw, CoolerKw) = CoolerKw > leftKw ? default : (coldKw, CoolerKw);
        passiveKw = double.Lerp(passiveKw, coldKw, hours);
        return (coldKw, flowC);
    }

    private SecondHeat RunSecondSources(Command command, in Settings own, in Surroundings around, double leftKw)
    {
        var (tankRoomKw, bufferRoomKw) = (
            Tank?.SensorC < site.HotWater?.MaxC ? double.PositiveInfinity : 0,
            Buffer?.SensorC >= site.Buffer?.MaxC ? 0 : double.PositiveInfinity
        );
        var (toTankKw, toBufferKw) =
            around.CollectorWM2 > 0
                ? SolarStation.Run(
                    site,
                    command,
                    (around.CollectorWM2, around.OutdoorC),
                    Tank is null ? null : (Tank.BottomC, tankRoomKw),
                    Buffer is null || own.Circuit.Cools ? null : (Buffer.ReturnC, bufferRoomKw)
                )
                : default;
        return new SecondHeat
        {
            SourcesKw = SimulatedSources.Run(
                site,
                command,
                own,
                Tank?.SensorC,
                (double.PositiveInfinity, bufferRoomKw),
                leftKw
            ),
            CollectorToTankKw = toTankKw,
            CollectorToBufferKw = toBufferKw,
            UpwardKw = Tank is null
                ? 0
                : site.Buffer?.Combined?.UpwardKw(Buffer!.OutletC, Tank.SensorC, around.DrawKw) ?? 0,
        };
    }
}
