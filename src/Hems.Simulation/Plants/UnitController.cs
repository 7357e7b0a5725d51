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
}

/// <param name="SlabC">The water's temperature when no heat flows.</param>
/// <param name="SpaceKw">The heat that went to the floor in the last cycle.</param>
internal readonly record struct UnitSensors(
    Instant Time,
    double OutdoorC,
    double RoomC,
    double SlabC,
    double? TankC,
    double SpaceKw,
    bool CircuitsOpen = true
);

/// <summary>
/// The heat pump's own controller. Of a command it sees only what the site's kind of control carries.
/// </summary>
/// <param name="flowKPerKw">How far the flow rises above the slab for each kW.</param>
internal sealed class UnitController(Site site, HeatingCurve curve, double flowKPerKw, Instant start)
{
    private const double OwnHysteresisK = 5;
    private const double RemoteHysteresisK = 2;
    private const double HotWaterLoad = 0.6;

    /// <summary>
    /// The flow's deficit, summed over time, at which the compressor starts. It stops when that is made up.
    /// </summary>
    private const double StartDegreeMinutes = 120;

    private const int DisinfectionHour = 13;

    private Instant lastHot = start - Duration.FromDays(5);
    private Instant since = start - Duration.FromDays(1);
    private double degreeMinutes;
    private bool running;
    private bool heatingWater;
    private bool heatingSpace;
    private bool disinfecting;

    public Demand Decide(HeatPumpCommand command, in UnitSensors sensors, double hours)
    {
        var pump = site.HeatPump;
        var steered = pump.Control != HeatPumpControl.SgReady && command.ElectricKw is not null;
        var raised = !steered && command.SgReady >= SgReady.Raised;
        var ownFlowC = curve.FlowC(sensors, raised, hours);
        var flowC = sensors.CircuitsOpen ? (steered ? command.FlowC : ownFlowC) : null;
        var byPower = steered && pump.Control == HeatPumpControl.Power;
        WatchTank(steered ? command.TankC : null, raised, sensors);
        WatchFlow(flowC, steered, byPower, sensors, hours);

        var electricKw = byPower && command.ElectricKw > 0 ? command.ElectricKw : null;
        var demand =
            heatingWater
                ? new Demand(
                    Duty.HotWater,
                    HotWaterLoad * pump.MaxHeatKw,
                    electricKw,
                    command.SgReady == SgReady.Forced
                )
            : heatingSpace ? new Demand(Duty.Space, (flowC!.Value - sensors.SlabC) / flowKPerKw, electricKw, !byPower)
            : default;

        // The unit times its own decisions. A controller that orders a start or a stop must mind the times itself.
        var ordered = steered && (running ? command.ElectricKw == 0 : command.ElectricKw > 0);
        if (!ordered && sensors.Time < since + (running ? pump.MinimumRun : pump.MinimumRest) && pump.MinLoad > 0)
        {
            demand =
                !running ? default
                : demand.Duty == Duty.Off ? new Demand(Duty.Space)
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
        demand = command.SgReady == SgReady.Blocked ? default : demand;
        if (running != (demand.Duty != Duty.Off))
        {
            (running, since) = (!running, sensors.Time);
        }

        return demand;
    }

    private void WatchTank(double? remoteC, bool raised, in UnitSensors sensors)
    {
        if (site.HotWater is not { } tank || sensors.TankC is not { } tankC)
        {
            return;
        }

        if (tankC >= HotWaterTank.DisinfectionC - 0.05)
        {
            (lastHot, disinfecting) = (sensors.Time, false);
        }

        // A unit that is steered leaves the day to its controller, and steps in only when that is missed.
        var overdueDays = (sensors.Time - lastHot).TotalDays - tank.DisinfectEveryDays;
        disinfecting |=
            overdueDays > (remoteC is null ? -0.5 : 1)
            && TypicalUsage.LocalHour(site, sensors.Time) == DisinfectionHour;
        var setpointC = remoteC ?? (raised ? tank.MaxC : Math.Min(tank.MaxC, tank.MinC + OwnHysteresisK));
        var hysteresisK = remoteC is null ? Math.Min(OwnHysteresisK, tank.MaxC - tank.MinC) : RemoteHysteresisK;
        heatingWater = disinfecting || tankC < setpointC - (heatingWater ? 0 : hysteresisK);
    }

    private void WatchFlow(double? targetC, bool steered, bool byPower, in UnitSensors sensors, double hours)
    {
        if (targetC is null || byPower)
        {
            // A new remote setpoint starts the compressor at once.
            (heatingSpace, degreeMinutes) = (targetC is not null, steered && !byPower ? StartDegreeMinutes : 0);
            return;
        }

        var deficitK = targetC.Value - sensors.SlabC - (sensors.SpaceKw * flowKPerKw);
        degreeMinutes = Math.Clamp(degreeMinutes + (deficitK * hours * 60), 0, StartDegreeMinutes);
        heatingSpace = degreeMinutes >= StartDegreeMinutes || (heatingSpace && degreeMinutes > 0);
    }
}
