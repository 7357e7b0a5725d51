using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Mpc.Guards;
using NodaTime;

namespace Hems.Mpc.Dispatch;

/// <summary>All that dispatch and guards may look at, and the heat pump commands that fit it.</summary>
internal sealed record Situation(Site Site, HomeState State, Wishes Wishes, IReadOnlyList<GridSignal> Signals)
{
    /// <summary>How far below the tank's minimum the unit's own reheating is set while we steer.</summary>
    private const double SafetyNetK = 3;

    private const double NoHeatKw = 0.01;
    private const double ClearlyColdK = 0.5;

    public Zone Zone => Site.Zones[0];

    public ZoneTemperatures Temperatures => State.Zones[0].Temperatures;

    public Comfort Comfort { get; } = Wishes.ComfortAt(Site.Zones[0], State.Time, Site.Location.TimeZone);

    /// <summary>By more than the usual play of the control.</summary>
    public bool RoomIsCold => Temperatures.RoomC < Comfort.LowC - ClearlyColdK;

    /// <summary>The band rises within the next three hours, to above where the room is.</summary>
    public bool RoomMustRise =>
        Enumerable
            .Range(1, 3)
            .Select(hours => Wishes.ComfortAt(Zone, State.Time + Duration.FromHours(hours), Site.Location.TimeZone))
            .Any(coming => coming.LowC > Math.Max(Comfort.LowC, Temperatures.RoomC));

    public Objective Objective => Wishes.Objective ?? Site.Control.Objective;

    public bool MindsPrices => Objective is not (Objective.SelfSufficiency or Objective.Co2);

    /// <summary>The tank's maximum, or more while a disinfection lies within the horizon.</summary>
    public double? TankTopC =>
        Hygiene.Deadline(Site, State) <= State.Time + Duration.FromHours(Site.Control.HorizonHours + 3)
            ? Math.Max(Site.HotWater!.MaxC, HotWaterTank.DisinfectionC)
            : Site.HotWater?.MaxC;

    public bool IsReleased(Instant time) =>
        Signals.Any(signal => signal.Kind == SignalKind.Release && signal.Covers(time));

    public HeatPumpCommand Resting(SgReady sgReady = SgReady.Normal) => Running(0, 0, 0) with { SgReady = sgReady };

    public HeatPumpCommand Running(double heatKw, double hotWaterKw, double outdoorC)
    {
        (heatKw, hotWaterKw) = (heatKw < NoHeatKw ? 0 : heatKw, hotWaterKw < NoHeatKw ? 0 : hotWaterKw);
        var flowC = Zone.FlowC(Temperatures.SlabC, heatKw);
        var forTankC = (State.TankC ?? 0) + HotWaterTank.ApproachK;
        return new HeatPumpCommand(SgReady.Normal)
        {
            HeatKw = heatKw,
            HotWaterKw = hotWaterKw,
            ElectricKw =
                (heatKw / Site.HeatPump.Cop(outdoorC, flowC)) + (hotWaterKw / Site.HeatPump.Cop(outdoorC, forTankC)),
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

    public HeatPumpCommand Scaled(HeatPumpCommand command, double scale) =>
        command with
        {
            HeatKw = command.HeatKw * scale,
            HotWaterKw = command.HotWaterKw * scale,
            ElectricKw = command.ElectricKw * scale,
            FlowC = command.FlowC + ((scale - 1) * command.HeatKw * 1000 / Zone.WaterToSlabWPerK),
        };
}
