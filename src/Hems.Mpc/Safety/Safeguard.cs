using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Mpc.Dispatch;
using Hems.Mpc.Estimation;

namespace Hems.Mpc.Safety;

/// <summary>
/// The one rule above the single guards. When the house does not answer as expected, or a room is cold, the heat pump's
/// own controller knows better than a plan: it needs neither our model nor our sensors.
/// </summary>
internal sealed class Safeguard(Site site)
{
    private const string NoHeat =
        "heat was asked for two hours and none came. Check the heat pump for a fault, a utility lock or summer mode, "
        + "its external control for being enabled, and the room thermostats for being open";

    private const string NoOwnHeat =
        "it heats on order, but left a cold room unheated when it was on its own. Check its heating curve and summer "
        + "mode, since it must heat the home alone if Hems fails. Then reload the service";

    private const string HighMeter =
        "it reads more than the heat pump can give, and more than its electricity explains, and is not used. Check "
        + "its unit and its scale";

    /// <summary>More than a unit at rest gives or draws.</summary>
    private const double RunningKw = 0.2;

    /// <summary>A zone's thermostat shuts its valve about this far above the setpoint.</summary>
    private const double ThermostatK = 1;

    /// <summary>Without a reading, a zone's model may be this much too warm.</summary>
    private const double BlindK = 2;

    private const string Cold =
        "the room stays below its band. Check for an open window, closed thermostats, the heat pump's output in this "
        + "weather, the meters, and the site file's figures";

    private readonly FloorWatch floor = new(site.Zones.Count);
    private readonly ColdWatch cold = new(site.Zones.Count);
    private readonly FrostWatch frost = new();
    private readonly OwnControlWatch ownControl = new();
    private readonly RoomLevel[] levels = new RoomLevel[site.Zones.Count];
    private IReadOnlyList<RoomWatch> rooms = [];
    private bool steers;
    private bool wasAlone;
    private bool meterReadsHigh;
    private bool heatIsShort;

    public DeliveryWatch Delivery { get; } = new(site.HeatPump.MaxHeatKw);

    /// <summary>A room needs heat whatever any plan, limit or block says.</summary>
    public bool Protects => floor.Zone is not null;

    /// <summary>Hems's own limits must not keep heat back now.</summary>
    public bool RoomIsCold => Protects || cold.IsCold;

    /// <summary>Why no plan is to be followed. Null while all is well.</summary>
    public Reason? HandsOff
    {
        get
        {
            if (ownControl.NeedsOrders)
            {
                return null;
            }

            if (Protects)
            {
                return Reason.FrostProtection;
            }

            // Of several zones, one in doubt only keeps its valve open.
            if (rooms.Count > 0 && rooms.All(room => room.Doubt != RoomDoubt.None))
            {
                return Reason.RoomDoubted;
            }

            if (cold.HandsOff)
            {
                return Reason.ColdRoom;
            }

            return frost.IsHard ? Reason.HardFrost : null;
        }
    }

    /// <summary>The heat pump is left to itself for the cold, and the valves still keep its heat from warm zones.</summary>
    public bool SharesHeat => HandsOff is Reason.ColdRoom or Reason.HardFrost;

    /// <param name="situation">Null while no room is known.</param>
    /// <param name="inCharge">A plan may be followed: Hems is not paused, and does not only observe.</param>
    public void Observe(double hours, Situation? situation, Readings readings, Estimator estimator, bool inCharge)
    {
        steers = inCharge;
        meterReadsHigh = estimator.HeatMeterReadsHigh;
        if (situation is null)
        {
            rooms = [];
            floor.Forget();
            cold.Forget();
            return;
        }

        rooms = estimator.Rooms;
        for (var i = 0; i < levels.Length; i++)
        {
            levels[i] = LevelOf(i, situation, readings);
        }

        floor.Observe(hours, levels);
        if (!inCharge || situation.Circuit.Cools)
        {
            cold.Forget();
            frost.Forget();
            return;
        }

        if (!site.Grid.IsIsland)
        {
            frost.Observe(hours, situation, estimator, levels);
        }

        // In frost, a backup heater may make up for what the compressor lacks.
        var capacityKw = situation.Site.HeatPump.CapacityKw(estimator.OutdoorC);
        heatIsShort = estimator.OutdoorC >= FrostWatch.FrostC && Delivery.IsAtLimit(capacityKw);

        var takesOrders = site.HeatPump.Control.OrdersHeat() && !site.HeatPump.HeatsByItself;
        var heatsRooms = estimator.Heat is { Measured: true, HeatKw: > RunningKw };
        ownControl.Observe(hours, wasAlone && takesOrders, Runs(readings, estimator.Heat), heatsRooms, ReadLackK());
        var orders = GridOrders.At(situation.Signals, readings.Time);
        var underSignal = (orders.BlockedUntil ?? orders.LimitedUntil) is not null;
        cold.Observe(hours, levels, Delivery, MayHoldBack(situation) && !frost.IsHard, underSignal);
    }

    /// <summary>Takes note of the heat pump's command.</summary>
    /// <param name="situation">Null unless a plan is followed.</param>
    /// <param name="mostKw">What plans count on from the unit in this weather.</param>
    public void Order(HeatPumpCommand command, Situation? situation, double mostKw)
    {
        wasAlone = steers && HandsOff is not null && command == HeatPumpCommand.HandsOff;
        Delivery.Order(command, situation, RoomIsCold && steers, mostKw);
    }

    /// <summary>The zone's valve stays open whatever the plan says.</summary>
    public bool KeepsOpen(int zone)
    {
        var level = levels[zone];
        if (Doubts(zone) || (rooms[zone].SmoothC is null && level.EstimateC < level.WarmC + BlindK))
        {
            return true;
        }

        // Unless its compressor is the limit, a unit gives less when a valve shuts, and the other zones gain nothing.
        return !heatIsShort && level.SmoothC < (SharesHeat ? level.WarmC : level.LowC);
    }

    public IEnumerable<Finding> Findings()
    {
        if (Delivery.IsMissing)
        {
            yield return new(FindingKind.NoHeat, "heating", NoHeat);
        }

        if (meterReadsHigh)
        {
            yield return new(FindingKind.Meter, "heat meter", HighMeter);
        }

        if (ownControl.HasFailed)
        {
            yield return new(FindingKind.OwnControl, "heat pump", NoOwnHeat);
        }

        if (floor.Zone is { } zone)
        {
            var detail = $"the room has come down to its floor of {levels[zone].FloorC:0.#} °C (control.protect_c)";
            var answer = steers ? ". No plan, limit or block keeps heat from it" : "";
            yield return new(FindingKind.ColdRoom, site.Zones[zone].Name, detail + answer);
        }
        else if (cold.IsAlarmed)
        {
            yield return new(FindingKind.ColdRoom, site.Zones[cold.Zone].Name, Cold);
        }

        for (var i = 0; i < rooms.Count; i++)
        {
            if (Doubts(i))
            {
                yield return new(FindingKind.RoomSensor, $"{site.Zones[i].Name}.room_c", Describe(rooms[i].Doubt));
            }
        }
    }

    private bool Doubts(int zone) => zone < rooms.Count && rooms[zone].Doubt != RoomDoubt.None;

    private static string Describe(RoomDoubt doubt) =>
        doubt switch
        {
            RoomDoubt.Stuck =>
                "it stays the same although heat and weather must have changed the room. Check the sensor and its battery",
            RoomDoubt.Jumped =>
                "it has leapt up as no room does. Is the sensor in the sun or near a heat source? If it was moved or "
                    + "replaced on purpose, reload the service",
            RoomDoubt.TooWarmForHeat =>
                "it is warmer than heat and weather explain. Is the sensor in the sun or near a stove? Check the heat "
                    + "meter and loss_w_k too",
            _ => "it reads warmer than the heating water tells. Compare the sensor with a thermometer, and check the "
                + "heat meter. If both are right, reload the service",
        };

    /// <summary>A unit that is only raised never gets less heat, and an island's reserve is no limit of our own.</summary>
    private static bool MayHoldBack(Situation situation) =>
        !situation.Site.Grid.IsIsland
        && (
            situation.Site.HeatPump.Control.OrdersHeat()
            || situation.Site.HeatPump
                is { PlannedBlocks: true }
                    or { Control: HeatPumpControl.Offset, OnlyRaises: false }
            || !situation.Circuit.IsPlain
        );

    /// <summary>Any one sign of life is enough, since a meter may lie.</summary>
    private static bool? Runs(Readings readings, HeatSplit heat) =>
        heat.Measured || readings.CompressorRunning is not null
            ? readings.CompressorRunning == true
                || readings.HeatPumpKw > RunningKw
                || (heat.Measured && heat.HeatKw + heat.HotWaterKw > RunningKw)
            : null;

    /// <summary>How far the reading itself is below the band for which the unit's own curve should be set.</summary>
    private double ReadLackK() =>
        rooms is [{ Doubt: not RoomDoubt.Stuck, SmoothC: { } roomC }]
            ? Math.Min(levels[0].LowC, levels[0].UsualLowC) - roomC
            : 0;

    private RoomLevel LevelOf(int index, Situation situation, Readings readings)
    {
        var (zone, watch) = (site.Zones[index], rooms[index]);
        var estimateC = situation.State.Zones[index].Temperatures.RoomC;
        var readingC = readings.Zones.GetValueOrDefault(zone.Name).RoomC;
        var wished = situation.Wishes.ComfortAt(zone, readings.Time, site.Location.TimeZone);
        var wishedC = wished.LowC;

        // The room may lie half a step above its reading. Without a reading, nothing shows that it is cold.
        var smoothC = watch.SmoothC + (watch.StepK / 2) - watch.OverstatedK ?? Math.Max(estimateC, wishedC);
        return new RoomLevel(
            (readingC ?? estimateC) - watch.WorstOverstatedK,
            smoothC,
            estimateC - watch.OverstatedK,
            wishedC - zone.Comfort.DipK,
            zone.Comfort.LowC - zone.Comfort.DipK,
            site.Control.FloorC(wishedC),
            Math.Min(wished.HighC, wished.SetpointC + ThermostatK)
        );
    }
}
