using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Simulation.Plants;

/// <summary>What the devices' own sensors show.</summary>
/// <param name="SlabC">The water's temperature when no heat flows.</param>
internal readonly record struct OwnSensors(Instant Time, double OutdoorC, double[] RoomsC, double SlabC)
{
    public double? DewPointC { get; init; }

    public double? ColdStoreC { get; init; }
}

/// <summary>A command, with the gaps filled by the devices' own controllers.</summary>
/// <param name="Open">Each zone's valve. One at least is open.</param>
/// <param name="OwnFlowC">What the heat pump would aim at by itself. Null when it sees no need.</param>
internal readonly record struct Settings(Circuit Circuit, IReadOnlyList<bool> Open, double? OwnFlowC)
{
    /// <summary>The coldest flow that the heat pump allows itself.</summary>
    public double OwnFloorC { get; init; }

    /// <summary>Behind a store or the ground loop. Null while the circuit rests.</summary>
    public double? MixerFlowC { get; init; }

    /// <summary>Null while the split unit is off.</summary>
    public double? SplitRoomC { get; init; }

    /// <summary>A room is so cold that a second source which is left alone switches itself on.</summary>
    public bool CallsForBackup { get; init; }
}

/// <summary>
/// The home's controls beside the heat pump's timing: the season, the curves, the zones' thermostats and the second source.
/// </summary>
/// <param name="levelK">How far above the setpoint the heating aims.</param>
internal sealed class OwnControls(Site site, HeatingCurve curve, double levelK)
{
    /// <summary>Cooling aims this far below the top of the band.</summary>
    private const double CoolingLevelK = 0.5;

    /// <summary>Kelvin of flow for each kelvin that the room is too warm.</summary>
    private const double CoolingInfluence = 8;

    /// <summary>A zone's thermostat shuts this far beyond the aim, and opens again half way back.</summary>
    private const double ValveK = 0.6;

    /// <summary>The second source starts when a room is this far below its band, and stops at the band.</summary>
    private const double BackupK = 0.7;

    private const double BufferMarginK = 3;

    private readonly SeasonSwitch season = new(site);
    private readonly bool[] open = [.. site.Zones.Select(_ => true)];
    private bool cooling;
    private bool recharging;
    private bool backingUp;

    public Settings Settle(Command command, in OwnSensors sensors, double hours)
    {
        var circuit = Circuit.Of(site, Cools(command.HeatPump, sensors));

        // To a unit, a raised state asks for heat. So it never makes one that is told to cool do so ahead.
        var raised = UnitController.IsRaised(site, command.HeatPump) && !command.HeatPump.Cools;
        var (neediest, lackK) = WatchZones(circuit, sensors.RoomsC, raised);
        var valves = command.Valves is { } given && given.Contains(true) ? given : open;
        if (circuit.Cools)
        {
            return Cool(new Settings(circuit, valves, null), command, sensors, neediest, lackK);
        }

        var zone = site.Zones[neediest];
        var roomC = sensors.RoomsC[neediest] + (circuit.Whole.Comfort.SetpointC - zone.Comfort.SetpointC);
        var flowC = curve.FlowC(sensors.OutdoorC, roomC, sensors.SlabC, raised, hours);
        backingUp = sensors.RoomsC[neediest] < zone.Comfort.LowC - (backingUp ? 0 : BackupK);
        var backs = backingUp && sensors.SlabC < circuit.Whole.SlabMaxC;
        var storeFlowC = raised && flowC is not null ? site.Buffer?.MaxC : flowC + BufferMarginK;
        var offsetK = site.HeatPump.Control == HeatPumpControl.Offset ? command.HeatPump.OffsetK ?? 0 : 0;
        return new Settings(circuit, valves, (circuit.Store is null ? flowC : storeFlowC) + offsetK)
        {
            MixerFlowC = command.Circuit is { } mixer ? mixer.FlowC : flowC,
            CallsForBackup = backs,
        };
    }

    private static double TopC(Comfort comfort) => comfort.HighC + comfort.SummerExtraK;

    private bool Cools(HeatPumpCommand command, in OwnSensors sensors)
    {
        if (site.Control.Season != Season.Auto)
        {
            return season.Cools;
        }

        var rooms = site.Zones.Zip(sensors.RoomsC, (zone, roomC) => (zone.Comfort, RoomC: roomC)).ToList();
        season.Observe(
            sensors.Time,
            sensors.OutdoorC,
            rooms.Max(room => room.Comfort.LowC - room.RoomC),
            rooms.Average(room => room.RoomC - TopC(room.Comfort))
        );
        if (
            command.Cools
            || command is ({ HeatKw: not null } or { FlowC: not null }) and { SgReady: not SgReady.Blocked }
        )
        {
            season.Follow(command.Cools, sensors.Time);
        }

        return season.Cools;
    }

    /// <returns>The zone that is furthest from its aim, and by how much.</returns>
    private (int Zone, double LackK) WatchZones(Circuit circuit, double[] roomsC, bool raised)
    {
        var (neediest, mostK) = (0, double.NegativeInfinity);
        for (var i = 0; i < open.Length; i++)
        {
            var comfort = site.Zones[i].Comfort;
            var lackK = circuit.Cools
                ? roomsC[i] - (raised ? (comfort.LowC + TopC(comfort)) / 2 : TopC(comfort) - CoolingLevelK)
                : (raised ? comfort.HighC : comfort.SetpointC + levelK) - roomsC[i];
            open[i] = lackK > (open[i] ? -ValveK : -ValveK / 2);
            (neediest, mostK) = lackK > mostK ? (i, lackK) : (neediest, mostK);
        }

        open[neediest] = true;
        return (neediest, mostK);
    }

    private Settings Cool(Settings settings, Command command, in OwnSensors sensors, int neediest, double lackK)
    {
        var (circuit, roomC) = (settings.Circuit, sensors.RoomsC[neediest]);
        cooling = lackK > (cooling ? -CoolingLevelK : 0);
        var lowestC = circuit.ActsOnAir ? Cooling.CoilC : site.Cooling.LowestFlowC(sensors.DewPointC);
        double? flowC = cooling ? Math.Max(lowestC, roomC - (CoolingInfluence * (lackK + 1))) : null;
        recharging =
            circuit.Store is ColdStore store && sensors.ColdStoreC > (recharging ? store.MinC : store.RechargeC);
        var storeFlowC = circuit.Store?.FullC - WaterStore.ApproachK;
        return settings with
        {
            OwnFlowC = storeFlowC is null ? flowC : (recharging ? storeFlowC : null),
            OwnFloorC = storeFlowC - WaterStore.ApproachK ?? lowestC,
            MixerFlowC = command.Circuit is { } mixer ? mixer.FlowC : flowC,
            SplitRoomC = command.Circuit is { } split ? split.RoomC : roomC - lackK - CoolingLevelK,
        };
    }
}
