using Hems.Forecast.Prediction;
using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Simulation.Plants;

internal enum Duty
{
    Off,
    Space,
    HotWater,
}

/// <summary>What the compressor is to deliver: a heat, or whatever a given electric power yields.</summary>
internal readonly record struct Demand(
    Duty Duty,
    double HeatKw = 0,
    double? ElectricKw = null,
    bool HeaterAllowed = false
)
{
    public double? LimitKw { get; init; }

    /// <summary>It gives this much even where <see cref="ElectricKw"/> is too little for that.</summary>
    public double InsistsOnKw { get; init; }

    /// <summary>Set while it cools: the most cold with which the flow stays above its floor.</summary>
    public double? MostColdKw { get; init; }
}

/// <param name="SinkC">The temperature of the slabs' or the store's water when no heat flows.</param>
/// <param name="FlowKPerKw">How far the flow moves away from that for each kW.</param>
/// <param name="SpaceKw">The heat, or cold, that went there in the last cycle.</param>
internal readonly record struct UnitSensors(
    Instant Time,
    double SinkC,
    double FlowKPerKw,
    double? TankC,
    double SpaceKw,
    bool CircuitsOpen = true
);

/// <summary>
/// The heat pump's own controller. Of a command it sees only what the site's kind of control carries.
/// </summary>
internal sealed class UnitController(Site site, Instant start)
{
    private const double OwnHysteresisK = 5;
    private const double RemoteHysteresisK = 2;
    private const double HotWaterLoad = 0.6;

    /// <summary>
    /// The flow's deficit, summed over time, at which the compressor starts. It stops when that is made up.
    /// </summary>
    private const double StartDegreeMinutes = 120;

    private const int DisinfectionHour = 13;

    /// <summary>To start cooling, it wants room for this many times its least output.</summary>
    private const double StartReserve = 1.15;

    /// <summary>A power that is only advice is dropped once the water lies this far under the unit's own curve.</summary>
    private const double CurveHysteresisK = 2;

    /// <summary>Under <c>control: power</c>, the driver sets the flow this much higher than the command has it.</summary>
    private const double DriverRaiseK = 4;

    private Instant lastHot = start - Duration.FromDays(5);
    private Instant since = start - Duration.FromDays(1);
    private double degreeMinutes;
    private bool running;
    private bool heatingWater;
    private bool heatingSpace;
    private bool disinfecting;

    /// <summary>As on a Luxtronik, a plan's power holds only above the unit's own curve and hot-water setpoint.</summary>
    public bool PowerIsAdvice { get; init; }

    /// <summary>
    /// Its commands are what a device's settings hold. The rooms and the tank then have separate setpoints, and
    /// no start or stop is an order.
    /// </summary>
    public bool TakesSettings { get; init; }

    public static double OwnTankC(HotWaterTank tank) => Math.Min(tank.MaxC, tank.MinC + OwnHysteresisK);

    /// <summary>The highest hot-water setpoint that it takes from a device.</summary>
    public static double HottestTankC(HotWaterTank tank) => Math.Max(tank.MaxC, HotWaterTank.DisinfectionC);

    public static bool IsSteered(Site site, HeatPumpCommand command) =>
        site.HeatPump.Control.OrdersHeat() && command.ElectricKw is not null;

    /// <summary>A unit that is shifted gets its offset in place of a raised state.</summary>
    public static bool IsRaised(Site site, HeatPumpCommand command) =>
        !IsSteered(site, command)
        && command.SgReady >= SgReady.Raised
        && site.HeatPump.Control != HeatPumpControl.Offset;

    public Demand Decide(HeatPumpCommand command, in Settings own, in UnitSensors sensors, double hours)
    {
        var (pump, circuit) = (site.HeatPump, own.Circuit);
        var steered = TakesSettings
            ? command.ElectricKw is not null && command.Cools == circuit.Cools
            : IsSteered(site, command);

        // A cooling unit never lets its flow fall below the floor. Where its least output would, it stops.
        var floorC = steered ? command.FlowC ?? own.OwnFloorC : own.OwnFloorC;
        double? mostColdKw = circuit.Cools
            ? Math.Min(circuit.MostKw, (sensors.SinkC - floorC) / sensors.FlowKPerKw)
            : null;
        var takesSpace = circuit.UsesCompressor && !(mostColdKw < (running ? 1 : StartReserve) * pump.MinHeatKw);
        var flowC = sensors.CircuitsOpen && takesSpace ? (steered ? command.FlowC : own.OwnFlowC) : null;
        var byPower = steered && pump.Control == HeatPumpControl.Power;
        WatchTank(command, steered, sensors);
        WatchFlow(circuit.Sign * (flowC - sensors.SinkC), steered, byPower, sensors, hours);

        var electricKw = byPower && command.ElectricKw > 0 ? command.ElectricKw : null;
        var demand =
            heatingWater
                ? new Demand(
                    Duty.HotWater,
                    HotWaterLoad * pump.MaxHeatKw,
                    electricKw,
                    command.SgReady == SgReady.Forced && pump.Control != HeatPumpControl.Offset
                )
            : heatingSpace
                ? new Demand(
                    Duty.Space,
                    circuit.Sign * (flowC!.Value - sensors.SinkC) / sensors.FlowKPerKw,
                    electricKw,
                    !byPower
                )
            : default;

        if (PowerIsAdvice && electricKw is not null && command.LimitKw is null)
        {
            demand = demand with { InsistsOnKw = OwnLeastKw(demand, command, own, sensors) };
        }

        // The unit times its own decisions. A controller that orders a start or a stop must mind the times itself.
        var ordered = steered && !TakesSettings && (running ? command.ElectricKw == 0 : command.ElectricKw > 0);
        if (!ordered && sensors.Time < since + (running ? pump.MinimumRun : pump.MinimumRest) && pump.MinLoad > 0)
        {
            demand =
                !running ? default
                : demand.Duty == Duty.Off && takesSpace ? new Demand(Duty.Space)
                : demand;
        }

        demand =
            command.LimitKw is { } limitKw && pump.Limiting == Limiting.Power
                ? demand with
                {
                    LimitKw = limitKw,
                    HeaterAllowed = false,
                }
                : demand;
        demand = demand.Duty == Duty.Space ? demand with { MostColdKw = mostColdKw } : demand;
        demand = command.SgReady == SgReady.Blocked ? default : demand;
        if (running != (demand.Duty != Duty.Off))
        {
            (running, since) = (!running, sensors.Time);
        }

        return demand;
    }

    private double OwnLeastKw(Demand demand, HeatPumpCommand command, in Settings own, in UnitSensors sensors)
    {
        if (demand.Duty == Duty.HotWater)
        {
            return sensors.TankC < OwnTankC(site.HotWater!) ? demand.HeatKw : 0;
        }

        if (own is not { Circuit.Cools: false, OwnFlowC: { } curveC } || command.FlowC is not { } askedC)
        {
            return 0;
        }

        var flowC = Math.Min(curveC - CurveHysteresisK, askedC + (TakesSettings ? 0 : DriverRaiseK));
        return Math.Max(0, (flowC - sensors.SinkC) / sensors.FlowKPerKw);
    }

    private void WatchTank(HeatPumpCommand command, bool steered, in UnitSensors sensors)
    {
        if (site.HotWater is not { } tank || sensors.TankC is not { } tankC)
        {
            return;
        }

        if (tankC >= HotWaterTank.DisinfectionC - 0.05)
        {
            (lastHot, disinfecting) = (sensors.Time, false);
        }

        var askedC = TakesSettings && command.TankC > HottestTankC(tank) ? HottestTankC(tank) : command.TankC;
        var remoteC = site.HeatPump.Control.OrdersHeat() && (steered || TakesSettings) ? askedC : null;
        var shiftedC = site.HeatPump.Control == HeatPumpControl.Offset ? askedC : null;

        // A unit that is steered leaves the day to its controller, and steps in only when that is missed.
        var overdueDays = (sensors.Time - lastHot).TotalDays - tank.DisinfectEveryDays;
        disinfecting |=
            overdueDays > (remoteC is null ? -0.5 : 1)
            && TypicalUsage.LocalHour(site, sensors.Time) == DisinfectionHour;
        var setpointC = remoteC ?? shiftedC ?? (IsRaised(site, command) ? tank.MaxC : OwnTankC(tank));
        var hysteresisK = remoteC is null ? Math.Min(OwnHysteresisK, tank.MaxC - tank.MinC) : RemoteHysteresisK;
        heatingWater = disinfecting || tankC < setpointC - (heatingWater ? 0 : hysteresisK);
    }

    /// <param name="liftK">How far the flow is to lie from the sink.</param>
    private void WatchFlow(double? liftK, bool steered, bool byPower, in UnitSensors sensors, double hours)
    {
        if (liftK is null || byPower)
        {
            // A new remote setpoint starts the compressor at once.
            (heatingSpace, degreeMinutes) = (liftK is not null, steered && !byPower ? StartDegreeMinutes : 0);
            return;
        }

        var deficitK = liftK.Value - (sensors.SpaceKw * sensors.FlowKPerKw);
        degreeMinutes = Math.Clamp(degreeMinutes + (deficitK * hours * 60), 0, StartDegreeMinutes);
        heatingSpace = degreeMinutes >= StartDegreeMinutes || (heatingSpace && degreeMinutes > 0);
    }
}
