using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Loads;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Drivers.Outputs;

/// <summary>A command as the outputs that a site file can name.</summary>
public static class OutputSignals
{
    public const string Valve = "valve";

    /// <summary>Flows at which a mixing valve stays shut.</summary>
    private const double NoHeatC = 15;
    private const double NoColdC = 28;

    /// <summary>A relay gives part of a power by being on for that share of each quarter hour.</summary>
    private const int PeriodSeconds = 900;
    private const double ShortestShare = 1.0 / 15;

    /// <summary>Setpoints come before the switches that put them to use.</summary>
    /// <param name="isWired">Whether the site has an output of that name.</param>
    /// <returns>Each with the key of the equipment that it needs, if the site lacks that.</returns>
    public static IEnumerable<(OutputSignal Signal, string? Lacking)> Of(Site site, Func<string, bool> isWired)
    {
        var isSplit = site.Cooling.Kind == CoolingKind.Split;
        var (water, split) = (isSplit ? "cooling.kind other than split" : null, isSplit ? null : "cooling.kind: split");
        var buffer = site.Buffer is null ? "buffer" : null;
        var hasCircuit = buffer is null || site.ColdStore is not null || site.Cooling.Kind == CoolingKind.Passive;
        return
        [
            .. site.Zones.Select((zone, i) => (ValveOf(zone.Name, i), site.Zones.Count > 1 ? null : "a second zone")),
            (Setpoint("heating_flow_c", HeatingFlowC), buffer),
            (Setpoint("cooling_flow_c", command => ColdFlowC(command, RoomsFlowC(command))), water),
            (
                Setpoint("chiller_flow_c", command => ColdFlowC(command, command.HeatPump.FlowC)),
                site.ColdStore is null ? "cold_store" : null
            ),
            (Setpoint("split_room_c", command => Cooled(command)?.RoomC), split),
            (Switch("cooling_mode", command => command.HeatPump.Cools ? true : null), water),
            (Switch("cooling", command => WantsCold(command, site.Cooling)), water),
            (Switch("split", command => Cooled(command) is { } circuit ? circuit.Kw > 0 : null), split),
            (
                new("circuit_pump", OutputKind.Permit, (command, _) => Bit(Pumps(command, isSplit))),
                hasCircuit ? null : "buffer, cold_store or passive cooling"
            ),
            .. SourceKinds.All.SelectMany(Source),
            (
                Switch("collector_to_buffer", command => command.CollectorToBuffer),
                site.Collector is null ? "collector" : buffer
            ),
            .. site.Loads.Select(load => (OfLoad(load), default(string))),
        ];

        (OutputSignal, string?)[] Source(SecondSource kind)
        {
            var (name, fullKw) = (kind.Key, site.Source(kind)?.PowerKw);
            var (lacking, modulates) = (fullKw is null ? kind.SiteKey : null, isWired(kind.PowerName));
            bool? IsOn(Command command, Instant now) =>
                command.AssetsKw[name] / fullKw is not { } share ? null
                : modulates ? share > 0
                : Pulse(share, now, mayPulse: !kind.IsElectric || !(site.Grid.IsIsland || IsLimited(command)));
            return
            [
                (new(kind.PowerName, OutputKind.Power, (command, _) => command.AssetsKw[name]), lacking),
                (new(name, OutputKind.Switch, (command, now) => Bit(IsOn(command, now))), lacking),
            ];
        }
    }

    /// <summary>A car's power on a relay, which only lets its charger run or holds it back.</summary>
    internal static OutputSignal AsPermit(OutputSignal power) =>
        new(power.Name, OutputKind.Permit, (command, now) => power.Value(command, now) is { } kw ? Bit(kw > 0) : null);

    private static OutputSignal OfLoad(ILoad load)
    {
        if (load is not Car car)
        {
            return Switch(load.Name, command => command.AssetsKw[load.Name] is { } kw ? kw > 0 : null);
        }

        var phases = car.PhasesAt(car.MaxKw);
        var (leastKw, mostKw) = car.RangeKw(phases);
        return new(car.PowerName, OutputKind.Power, (command, _) => command.AssetsKw[car.Name])
        {
            SafeKw = Math.Clamp(Math.Round(car.SafeAmps * phases * Car.KwPerAmp, 2), leastKw, mostKw),
        };
    }

    private static OutputSignal ValveOf(string zone, int index) =>
        new($"{zone}.{Valve}", OutputKind.Permit, (command, _) => Bit(command.Valves?[index]));

    private static OutputSignal Switch(string name, Func<Command, bool?> isOn) =>
        new(name, OutputKind.Switch, (command, _) => Bit(isOn(command)));

    private static OutputSignal Setpoint(string name, Func<Command, double?> valueC) =>
        new(name, OutputKind.Setpoint, (command, _) => valueC(command));

    private static double? Bit(bool? isOn) => isOn is { } known ? Convert.ToDouble(known) : null;

    private static CircuitCommand? Cooled(Command command) => command.HeatPump.Cools ? command.Circuit : null;

    private static bool? Pumps(Command command, bool isSplit) =>
        command.Circuit is { } circuit && !(isSplit && command.HeatPump.Cools) ? circuit.Kw > 0 : null;

    private static double? HeatingFlowC(Command command) =>
        command is { HeatPump.Cools: false, Circuit: { } circuit } ? circuit.FlowC ?? NoHeatC : null;

    /// <summary>Behind a store, the heat pump's own flow may be far below the dew point.</summary>
    private static double? RoomsFlowC(Command command) =>
        command.Circuit is { } circuit ? circuit.FlowC : command.HeatPump.FlowC;

    /// <summary>Rounded up to a tenth, so that no rounding takes it towards the dew point.</summary>
    private static double? ColdFlowC(Command command, double? flowC) =>
        command.HeatPump.Cools ? Math.Ceiling(Math.Round(10 * (flowC ?? NoColdC), 6)) / 10 : null;

    /// <summary>A flow without a power keeps the demand open behind a run for hot water.</summary>
    private static bool? WantsCold(Command command, Cooling cooling) =>
        !command.HeatPump.Cools ? null
        : cooling.UsesCompressor ? command.HeatPump.FlowC is not null
        : command.Circuit?.Kw > 0;

    private static bool IsLimited(Command command) =>
        command.HeatPump is { LimitKw: not null } or { SgReady: SgReady.Blocked };

    /// <param name="mayPulse">A pulse takes the whole power, which a limit or an island may not have to give.</param>
    private static bool Pulse(double share, Instant now, bool mayPulse) =>
        share > 0.999
        || (mayPulse && share >= ShortestShare && now.ToUnixTimeSeconds() % PeriodSeconds < share * PeriodSeconds);
}
