using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;

namespace Hems.Simulation.Controllers;

/// <summary>
/// Each zone switches on and off around the edge of its band. As in Nytsch-Geusen's study, a cold store has a thermostat of
/// its own, and on an island the compressor rests while the battery is in its reserve. Hot water is left to the unit.
/// </summary>
/// <param name="hysteresisK">From switching on to switching off.</param>
internal sealed class ThermostatController(Site site, double hysteresisK, Func<Wishes>? wishes = null) : IController
{
    /// <summary>The charge above the reserve from which it runs again.</summary>
    private const double RestartSoc = 0.05;

    /// <summary>A buffer is charged to this far above the flow that the rooms get.</summary>
    private const double BufferK = 5;

    private readonly RuleSensors sensors = new(site, wishes);
    private readonly bool[] calling = new bool[site.Zones.Count];
    private bool charging;
    private bool spent;
    private bool running;

    public Command Decide(Readings readings)
    {
        sensors.Observe(readings);
        var (circuit, outdoorC) = (sensors.Circuit, readings.OutdoorC!.Value);
        for (var i = 0; i < calling.Length; i++)
        {
            var (roomC, comfort) = sensors.Rooms[i];
            calling[i] =
                (circuit.Cools ? roomC - comfort.HighC : comfort.LowC - roomC)
                > (calling[i] ? -1 : 1) * hysteresisK / 2;
        }

        spent = site.Grid.IsIsland && readings.Soc < site.Battery?.ReserveSoc + (spent ? RestartSoc : 0);
        var (called, (roomsKw, flowC)) = (calling.Contains(true), RoomsDemand(circuit));
        charging = circuit.Store switch
        {
            ColdStore store => readings.ColdStoreC > (charging ? store.MinC : store.RechargeC),
            HeatingBuffer buffer => (called || charging)
                && readings.BufferC < Math.Min(buffer.MaxC, flowC + BufferK) - (charging ? 0 : BufferK),
            _ => called && circuit.UsesCompressor,
        };
        running = !spent && (charging ? sensors.MayRun : running && !sensors.MayStop);
        var heatKw =
            !running ? 0
            : circuit.Store is null ? roomsKw
            : circuit.MostKw;
        var sourceC = circuit.Store is null ? flowC : circuit.SourceFlowC(0, readings.BufferC, heatKw);
        sourceC = circuit.Store is ColdStore cold ? cold.MinC - WaterStore.ApproachK : sourceC;
        var pump = new HeatPumpCommand(SgReady.Normal)
        {
            Cools = circuit.Cools,
            HeatKw = heatKw,
            ElectricKw = heatKw / circuit.Cop(outdoorC, sourceC),
            FlowC = running ? sourceC : null,
            TankC = spent ? HotWaterTank.MainsC : null,
        };
        var isSplit = circuit.Cools && site.Cooling.Kind == CoolingKind.Split;
        return new Command(pump, BatteryCommand.Auto)
        {
            Valves = calling.Length > 1 && called ? [.. calling] : null,
            Circuit =
                circuit.IsDirect ? null
                : !called || (spent && !circuit.UsesCompressor) ? new CircuitCommand(0)
                : isSplit ? new CircuitCommand(roomsKw) { RoomC = Cooling.CoilC }
                : new CircuitCommand(roomsKw, flowC),
        };
    }

    /// <summary>All that the calling zones can take: down to the coldest flow, or up to the warmest slab.</summary>
    private (double Kw, double FlowC) RoomsDemand(Circuit circuit)
    {
        var whole = circuit.Whole;
        var share = circuit.Zones.Where((_, i) => calling[i]).Sum(circuit.ShareOf) is > 0 and var open ? open : 1;
        var liftK = circuit.Cools
            ? sensors.Rooms.Average(room => room.RoomC) - sensors.LowestFlowC
            : whole.SlabMaxC - whole.Comfort.LowC;
        var fullKw = share * liftK / (circuit.Cools ? circuit.RoomsKPerKw : 1000 / whole.SlabToRoomWPerK);
        var kw = circuit.Store is null ? Math.Clamp(fullKw, circuit.LeastKw, circuit.MostKw) : Math.Max(0, fullKw);
        var slabC = whole.Comfort.LowC + (Math.Min(kw, circuit.MostKw) / share * 1000 / whole.SlabToRoomWPerK);
        return (kw, circuit.Cools ? sensors.LowestFlowC : circuit.FlowC(slabC, Math.Min(kw, circuit.MostKw) / share));
    }
}
