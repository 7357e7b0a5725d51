using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Simulation.Controllers;

/// <summary>
/// CombiVolt's rules: the heat pump modulates with the PV surplus to fill the stores in their order, and is otherwise
/// left to its heating curve. The collectors follow the same order, and a source in the tank takes what is left.
/// </summary>
internal sealed class PvSurplusController(Site site, IReadOnlyList<Store> priority, Func<Wishes>? wishes = null)
    : IController
{
    // The surplus at which it starts and stops, as shares of the electricity at minimum load.
    private const double StartShare = 0.9;
    private const double StopShare = 0.6;

    private const double TankRestartK = 4;
    private const double ColdRestartK = 1;

    /// <summary>The slab goes on warming the room, so charging stops this far below the top of the band.</summary>
    private const double OvershootK = 0.3;

    /// <summary>Above this daily mean, stored heat would not be needed.</summary>
    private const double SeasonLimitC = 14;

    private readonly RuleSensors sensors = new(site, wishes);
    private readonly bool bufferFirst =
        priority.FirstOrDefault(store => store is Store.Tank or Store.Buffer) == Store.Buffer;
    private Instant? before;
    private double? seasonC;
    private Store? filling;

    public Command Decide(Readings readings)
    {
        sensors.Observe(readings);
        var (now, outdoorC) = (readings.Time, readings.OutdoorC!.Value);
        seasonC = double.Lerp(seasonC ?? outdoorC, outdoorC, (now - (before ?? now)).TotalDays);
        before = now;
        var surplusKw = site.Tariff.HeatPump is null ? readings.PvKw - readings.HouseholdKw ?? 0 : 0;
        var alone = site is { Collector: not null, Buffer: not null }
            ? Command.HandsOff with
            {
                CollectorToBuffer = bufferFirst && seasonC < SeasonLimitC,
            }
            : Command.HandsOff;
        foreach (var store in priority)
        {
            if (store == Store.Battery)
            {
                surplusKw -= site.Batteries.Sum(each =>
                    readings.Socs[each.Key] < each.MaxSoc - 0.01 ? each.MaxChargeKw : 0
                );
            }
            else if (sensors.MayRun && surplusKw > 0 && Fill(store, alone, surplusKw, readings) is { } command)
            {
                filling = store;
                return command;
            }
        }

        filling = null;
        return site.Sources.FirstOrDefault(source => source.HeatsTank) is { } rod
            ? alone.With(rod, SourceKw(rod, surplusKw - (readings.HeatPumpKw ?? 0), readings))
            : alone;
    }

    private double SourceKw(SecondSource source, double leftKw, Readings readings) =>
        readings.TankC < site.HotWater?.MaxC && (source.Modulates || leftKw >= source.PowerKw)
            ? Math.Clamp(leftKw, 0, source.PowerKw)
            : 0;

    private Command? Fill(Store store, Command alone, double surplusKw, Readings readings)
    {
        var circuit = sensors.Circuit;
        var command = store switch
        {
            Store.Tank when readings.TankC < site.HotWater?.MaxC - (filling == store ? 0.05 : TankRestartK) => Run(
                surplusKw,
                readings.TankC!.Value + HotWaterTank.ApproachK,
                site.HeatPump.MaxHeatKw,
                readings,
                toTank: true
            ),
            Store.Buffer when circuit.Store is { } vessel && (circuit.Cools || seasonC < SeasonLimitC) => FillVessel(
                vessel,
                surplusKw,
                readings
            ),
            _ => null,
        };
        return store == Store.Building ? FillBuilding(alone, surplusKw, readings)
            : command is null ? null
            : alone with { HeatPump = command };
    }

    private HeatPumpCommand? FillVessel(WaterStore vessel, double surplusKw, Readings readings)
    {
        var circuit = sensors.Circuit;
        var storeC = (circuit.Cools ? readings.ColdStoreC : readings.BufferC)!.Value;
        var marginK =
            filling == Store.Buffer ? 0.05
            : circuit.Cools ? ColdRestartK
            : TankRestartK;
        return circuit.Sign * (vessel.FullC - storeC) > marginK
            ? Run(surplusKw, storeC + (circuit.Sign * WaterStore.ApproachK), circuit.MostKw, readings)
            : null;
    }

    /// <summary>To the top of the band, or in summer down to its middle.</summary>
    private Command? FillBuilding(Command alone, double surplusKw, Readings readings)
    {
        var (circuit, zone, outdoorC) = (sensors.Circuit, sensors.Circuit.Whole, readings.OutdoorC!.Value);
        var marginK = filling == Store.Building ? OvershootK : 2 * OvershootK;
        var leftK = Array.ConvertAll(
            sensors.Rooms,
            room =>
                circuit.Cools
                    ? room.RoomC - ((room.Comfort.LowC + room.Comfort.HighC) / 2)
                    : room.Comfort.HighC - room.RoomC
        );
        if (!(circuit.Cools || seasonC < SeasonLimitC) || leftK.Max() <= marginK)
        {
            return null;
        }

        var (roomC, comfort) = sensors.Rooms[Array.IndexOf(leftK, leftK.Max())];
        var leastKw = Math.Max(site.HeatPump.MinHeatKw, site.HeatPump.MaxHeatKw / 10);
        var flowC = circuit.Cools ? sensors.LowestFlowC : zone.FlowC(roomC + 3, leastKw);
        var floorKw = circuit.Cools ? circuit.MostKw : (zone.SlabMaxC - roomC) * zone.SlabToRoomWPerK / 1000;
        var storeC = circuit.Cools ? readings.ColdStoreC : readings.BufferC;
        var pump = Run(surplusKw, storeC + (circuit.Sign * WaterStore.ApproachK) ?? flowC, floorKw, readings);
        var curveKw = ((zone.LossWPerK * (roomC - outdoorC)) - zone.InternalGainW) / 1000;
        if (pump?.HeatKw is not { } kw || (!circuit.Cools && kw < curveKw && roomC < comfort.SetpointC + OvershootK))
        {
            return null;
        }

        var mixedC = circuit.Cools ? flowC : roomC + (kw * circuit.RoomsKPerKw);
        return alone with
        {
            HeatPump = circuit.UsesCompressor ? pump : HeatPumpCommand.HandsOff with { Cools = true },
            Valves = leftK.Length > 1 ? Array.ConvertAll(leftK, k => k > marginK) : null,
            Circuit = circuit.IsDirect
                ? null
                : new CircuitCommand(kw, mixedC) { RoomC = roomC - (2 * kw / circuit.MostKw) },
        };
    }

    private HeatPumpCommand? Run(double surplusKw, double flowC, double mostKw, Readings readings, bool toTank = false)
    {
        var (pump, outdoorC) = (site.HeatPump, readings.OutdoorC!.Value);
        var leastKw = Math.Max(pump.MinHeatKw, pump.MaxHeatKw / 10);
        var cop = toTank ? pump.Cop(outdoorC, flowC) : sensors.Circuit.Cop(outdoorC, flowC);
        var heatKw = Math.Clamp(surplusKw * cop, leastKw, Math.Clamp(mostKw, leastKw, pump.MaxHeatKw));
        return surplusKw * cop < leastKw * (filling is null ? StartShare : StopShare)
            ? null
            : new HeatPumpCommand(SgReady.Raised)
            {
                Cools = sensors.Circuit.Cools,
                HeatKw = toTank ? 0 : heatKw,
                HotWaterKw = toTank ? heatKw : 0,
                ElectricKw = heatKw / cop,
                FlowC = toTank ? null : flowC,
                TankC = toTank ? site.HotWater!.MaxC : null,
            };
    }
}
