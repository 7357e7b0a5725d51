using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Mpc.Dispatch;
using Hems.Mpc.Estimation;

namespace Hems.Mpc.Safety;

/// <summary>Holds the heat that is measured against the heat that was ordered.</summary>
/// <param name="fullKw">The heat pump's rated heat.</param>
internal sealed class DeliveryWatch(double fullKw)
{
    private const double SomeKw = 0.2;

    /// <summary>This far above the setpoint, room thermostats may have shut the floor.</summary>
    private const double ThermostatK = 0.5;

    /// <summary>A well-set curve lets a room fall this far below its band in mild weather.</summary>
    private const double CurvePlayK = 0.35;

    private const double MissingHours = 2;
    private const double MemoryHours = 1.5;

    /// <summary>Starts and defrosting take about a fifth of an order.</summary>
    private const double ShortShare = 0.65;

    /// <summary>Orders below this share of the rated heat, on average, are too few to judge.</summary>
    private const double TellingLoad = 0.25;

    /// <summary>An air-source unit in hard frost has about half its rated heat.</summary>
    private const double HardLoad = 0.45;

    // Shares of the capacity, of which defrosting takes up to a fifth.
    private const double LeastLimitLoad = 0.75;
    private const double MostLimitLoad = 1.3;

    /// <summary>A longer time between two readings is a clock that jumped.</summary>
    private const double LongestCycleHours = 1;

    private bool expectsHeat;
    private double? orderKw;
    private double unansweredHours;
    private double meanOrderedKw;
    private double meanAnswerKw;
    private double meanHeatKw;

    /// <summary>Heat has been ordered for two hours since some was last measured.</summary>
    public bool IsMissing => unansweredHours >= MissingHours;

    /// <summary>Clearly less heat arrives than is ordered.</summary>
    public bool IsShort => meanOrderedKw > TellingLoad * fullKw && meanAnswerKw < ShortShare * meanOrderedKw;

    public bool WorksHard => meanHeatKw > HardLoad * fullKw;

    /// <summary>The unit gives what its compressor can. Far more shows that its capacity is misjudged.</summary>
    public bool IsAtLimit(double capacityKw) => meanHeatKw / capacityKw is > LeastLimitLoad and < MostLimitLoad;

    /// <param name="situation">Null while the heat pump is left to itself.</param>
    /// <param name="roomIsCold">A unit that is left to itself should then heat too.</param>
    /// <param name="mostKw">What plans count on from the unit in this weather.</param>
    public void Order(HeatPumpCommand command, Situation? situation, bool roomIsCold, double mostKw)
    {
        expectsHeat = situation is null ? roomIsCold && command == HeatPumpCommand.HandsOff : Expects(command, situation);
        var ordersPower = situation is not null && situation.Site.HeatPump.Control.OrdersHeat();
        orderKw = ordersPower && command is { Cools: false, HeatKw: > SomeKw } ? command.HeatKw + command.HotWaterKw : null;

        // An order for all that the unit has overstates what is expected of it.
        orderKw = orderKw > mostKw ? mostKw : orderKw;
    }

    public void Observe(double hours, HeatSplit heat)
    {
        if (!heat.Measured || hours is < 0 or > LongestCycleHours)
        {
            return;
        }

        var (heatKw, weight) = (heat.HeatKw + heat.HotWaterKw, hours / (hours + MemoryHours));
        unansweredHours = heatKw > SomeKw ? 0 : unansweredHours + (expectsHeat ? hours : 0);
        meanHeatKw = double.Lerp(meanHeatKw, heatKw, weight);
        meanOrderedKw = double.Lerp(meanOrderedKw, orderKw ?? 0, weight);
        meanAnswerKw = double.Lerp(meanAnswerKw, orderKw is null ? 0 : heatKw, weight);
    }

    /// <summary>A unit may rightly ignore an order in a warm house, a setpoint above its own limit, and an order to cool.</summary>
    private static bool Expects(HeatPumpCommand asked, Situation situation)
    {
        if (!situation.Site.HeatPump.Control.OrdersHeat())
        {
            return ExpectsOfOwnCurve(asked, situation);
        }

        var isWarm = situation.Temperatures.RoomC > situation.Comfort.SetpointC + ThermostatK;
        var forRooms = asked is { HeatKw: > SomeKw, Cools: false } && !isWarm;
        var tankIsCold = situation.State.TankC < situation.Site.HotWater?.MinC;
        return forRooms || (asked.HotWaterKw > SomeKw && (asked.FlowC is not null || tankIsCold));
    }

    /// <summary>
    /// Here the heat is only a prediction. The unit may rest for hours beside a room at the edge of its band,
    /// and its thermostat leaves a layered tank alone while the top is hot.
    /// </summary>
    private static bool ExpectsOfOwnCurve(HeatPumpCommand predicted, Situation situation)
    {
        var (site, state) = (situation.Site, situation.State);
        var forRooms = predicted is { HeatKw: > SomeKw, Cools: false } && situation.SlackK < -CurvePlayK;
        return forRooms || (predicted.HotWaterKw > SomeKw && state.TankC < site.HotWater?.MinC - state.TankSlackK);
    }
}
