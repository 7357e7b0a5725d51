using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Planning;
using Hems.Model.Sites;
using Hems.Mpc.Guards;
using Hems.Mpc.Planning;
using NodaTime;

namespace Hems.Mpc.Dispatch;

/// <summary>
/// All that dispatch and guards may look at, and the heat pump commands that fit it. Of several zones, the room is the one
/// in most need and the slab is the mean.
/// </summary>
internal sealed record Situation
{
    /// <summary>How far below the tank's minimum the unit's own reheating is set while we steer.</summary>
    private const double SafetyNetK = 3;
    private const double NoHeatKw = 0.01;
    private const double ClearlyColdK = 0.5;

    /// <summary>The share of its rated heat at which a unit heats the tank by itself.</summary>
    private const double HotWaterLoad = 0.6;

    private readonly Zone neediest;

    public Situation(Site site, HomeState state, Wishes wishes, IReadOnlyList<GridSignal> signals)
    {
        (Site, State, Wishes, Signals, Circuit) = (site, state, wishes, signals, Circuit.Of(site, state));
        (neediest, Comfort, SlackK) = (Circuit.Zones[0], Circuit.Whole.Comfort, double.PositiveInfinity);
        var slabC = Circuit.MeanSlabC(state.Zones);
        for (var i = 0; i < Circuit.Zones.Length; i++)
        {
            var (comfort, roomC) = (
                Circuit.ComfortAt(wishes, Circuit.Zones[i], state.Time),
                state.Zones[i].Temperatures.RoomC
            );
            var slackK = Circuit.Cools ? comfort.HighC - roomC : roomC - state.Zones[i].CautionK - comfort.LowC;
            if (slackK < SlackK)
            {
                (neediest, Comfort, SlackK, Temperatures) = (Circuit.Zones[i], comfort, slackK, new(roomC, slabC));
            }
        }
    }

    public Site Site { get; }

    public HomeState State { get; }

    public Wishes Wishes { get; }

    public IReadOnlyList<GridSignal> Signals { get; }

    public Circuit Circuit { get; }

    public Zone Zone => Circuit.Whole;

    public ZoneTemperatures Temperatures { get; }

    public Comfort Comfort { get; }

    /// <summary>The dew point that the plan expects now, for a home without a sensor.</summary>
    public double? PlannedDewPointC { get; init; }

    /// <summary>How far the room is inside the edge of its band that the season has to keep.</summary>
    public double SlackK { get; }

    /// <summary>How much further heat, or cold, may take the room.</summary>
    public double RoomLeftK => Circuit.Cools ? Temperatures.RoomC - Comfort.LowC : Comfort.HighC - Temperatures.RoomC;

    /// <summary>How far the store or slab behind the heat pump is from its limit.</summary>
    public double SinkLeftK =>
        Circuit.Store is { } store ? Circuit.Sign * (store.FullC - Circuit.StoreC(State)!.Value)
        : Circuit.ActsOnAir ? double.PositiveInfinity
        : Circuit.Cools ? Circuit.FlowC(Temperatures.SlabC, Circuit.LeastKw) - LowestFlowC
        : Zone.SlabMaxC - Temperatures.SlabC;

    /// <summary>How much further the heat pump may take whatever it works into.</summary>
    public double SpaceLeftK =>
        !Circuit.UsesCompressor ? double.NegativeInfinity
        : Circuit.Store is null ? Math.Min(RoomLeftK, Circuit.Cools ? SinkLeftK : RoomLeftK)
        : SinkLeftK;

    /// <summary>For water that goes into a slab.</summary>
    public double LowestFlowC => Site.Cooling.LowestFlowC(State.DewPointC ?? PlannedDewPointC);

    /// <summary>By more than the usual play of the control.</summary>
    public bool RoomIsCold => !Circuit.Cools && SlackK < -ClearlyColdK;

    /// <summary>The band rises within the next three hours, to above where the room is.</summary>
    public bool RoomMustRise =>
        !Circuit.Cools
        && Enumerable
            .Range(1, 3)
            .Select(hours => Circuit.ComfortAt(Wishes, neediest, State.Time + Duration.FromHours(hours)))
            .Any(coming => coming.LowC > Math.Max(Comfort.LowC, Temperatures.RoomC));

    public Objective Objective => Wishes.Objective ?? Site.Control.Objective;

    public bool MindsPrices => Valuation.MindsPrices(Site, Objective);

    /// <summary>The tank's maximum, or more while a disinfection lies within the horizon.</summary>
    public double? TankTopC =>
        Hygiene.Deadline(Site, State) <= State.Time + Duration.FromHours(Site.Control.HorizonHours + 3)
            ? Math.Max(Site.HotWater!.MaxC, HotWaterTank.DisinfectionC)
            : Site.HotWater?.MaxC;

    /// <summary>The heat that keeps all rooms as they are, without any sun.</summary>
    public double NeedKw(double outdoorC)
    {
        var needKw = 0.0;
        for (var i = 0; i < Circuit.Zones.Length; i++)
        {
            var (zone, state) = (Circuit.Zones[i], State.Zones[i]);
            var lossKw = ((zone.LossWPerK * (state.Temperatures.RoomC - outdoorC)) - zone.InternalGainW) / 1000;
            needKw += Math.Max(0, lossKw - state.UnexplainedGainKw);
        }

        return needKw;
    }

    /// <summary>How far the rooms cool while the unit heats the tank to this temperature, which it does first.</summary>
    public double TankDipK(double? toC, double outdoorC)
    {
        var lackingKwh = (toC - State.TankC) * Site.HotWater?.CapacityKwhPerK;
        if (Circuit is not { Cools: false, Store: null } || lackingKwh is not (> 0 and var kwh))
        {
            return 0;
        }

        var pump = Site.HeatPump;
        var hours = kwh / Math.Min(HotWaterLoad * pump.MaxHeatKw, pump.CapacityKw(outdoorC));
        return hours * Math.Max(0, Zone.CoolingKPerHour(Temperatures.RoomC, outdoorC));
    }

    public bool IsReleased(Instant time) =>
        Signals.Any(signal => signal.Kind == SignalKind.Release && signal.Covers(time));

    /// <summary>The compressor's heat, or cold, for the rooms in a step. A plan for the other season has none.</summary>
    public double SpaceKw(Step step) => Circuit.UsesCompressor ? Math.Max(0, Circuit.Sign * step.HeatKw) : 0;

    /// <summary>The flow at which the heat pump gives the rooms, or their store, this power.</summary>
    /// <remarks>Radiators follow within the hour, so their flow is the one at which they give this power for good.</remarks>
    public double FlowC(double kw)
    {
        var sinkC = Circuit.FeedsRadiators
            ? Math.Min(Zone.SlabMaxC, Temperatures.RoomC + (1000 * kw / Zone.SlabToRoomWPerK))
            : Temperatures.SlabC;
        return Circuit.SourceFlowC(sinkC, Circuit.StoreC(State), kw);
    }

    public HeatPumpCommand Resting(SgReady sgReady = SgReady.Normal) => Running(0, 0, 0) with { SgReady = sgReady };

    public HeatPumpCommand Running(double heatKw, double hotWaterKw, double outdoorC)
    {
        (heatKw, hotWaterKw) = (heatKw < NoHeatKw ? 0 : heatKw, hotWaterKw < NoHeatKw ? 0 : hotWaterKw);
        var flowC = FlowC(heatKw);
        var forTankC = (State.TankC ?? 0) + HotWaterTank.ApproachK;

        // One compressor has one fixed draw.
        var forTankKw = Site.HeatPump.ElectricKw(hotWaterKw, outdoorC, forTankC);
        forTankKw -= heatKw > 0 && hotWaterKw > 0 ? Circuit.RunningKw : 0;
        return new HeatPumpCommand(SgReady.Normal)
        {
            Cools = Circuit.Cools,
            HeatKw = heatKw,
            HotWaterKw = hotWaterKw,
            ElectricKw = Circuit.ElectricKw(heatKw, outdoorC, flowC) + forTankKw,
            FlowC = heatKw > 0 ? flowC : null,
            TankC =
                State.TankC is null ? null
                : hotWaterKw > 0 ? TankTopC
                : Site.HotWater?.MinC - SafetyNetK,
        };
    }

    /// <summary>The same run with no more than this heat.</summary>
    public HeatPumpCommand Capped(HeatPumpCommand command, double mostKw) =>
        mostKw / (command.HeatKw + command.HotWaterKw) is < 1 and var scale ? Scaled(command, scale) : command;

    /// <summary>The part of a run's electricity that does not change with its heat.</summary>
    public double FixedKw(HeatPumpCommand command) => Math.Min(Circuit.RunningKw, 0.9 * command.ElectricKw ?? 0);

    /// <summary>The scale of a run's heat at which it takes this electricity.</summary>
    public double ScaleFor(HeatPumpCommand command, double electricKw) =>
        (electricKw - FixedKw(command)) / (command.ElectricKw!.Value - FixedKw(command));

    public HeatPumpCommand Scaled(HeatPumpCommand command, double scale) =>
        command with
        {
            HeatKw = command.HeatKw * scale,
            HotWaterKw = command.HotWaterKw * scale,
            ElectricKw = FixedKw(command) + ((command.ElectricKw - FixedKw(command)) * scale),
            FlowC = command.HeatKw is { } kw ? command.FlowC + (FlowC(scale * kw) - FlowC(kw)) : null,
        };
}
