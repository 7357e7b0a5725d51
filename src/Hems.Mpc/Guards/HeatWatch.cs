using Hems.Model.Control;
using Hems.Model.Heating;
using Hems.Mpc.Dispatch;
using Hems.Mpc.Estimation;
using NodaTime;

namespace Hems.Mpc.Guards;

/// <summary>Sums the time for which heat was asked and none was measured, since some last came.</summary>
internal readonly record struct HeatWatch(Duration Unanswered)
{
    private const double SomeKw = 0.2;

    private static readonly Duration Patience = Duration.FromHours(2);

    /// <summary>A longer time between two readings is a clock that jumped.</summary>
    private static readonly Duration LongestCycle = Duration.FromHours(1);

    public bool Alarmed => Unanswered >= Patience;

    /// <summary>A unit may rightly ignore an SG Ready state in a warm house, a setpoint above its own limit, and an order to cool.</summary>
    public static bool Expects(HeatPumpCommand asked, Situation situation) =>
        (
            asked is { HeatKw: > SomeKw, Cools: false }
            && (
                situation.Site.HeatPump.Control != HeatPumpControl.SgReady
                || situation.SlackK < 0
            )
        )
        || (
            asked.HotWaterKw > SomeKw
            && (asked.FlowC is not null || situation.State.TankC < situation.Site.HotWater?.MinC)
        );

    public HeatWatch After(Duration time, bool expected, HeatSplit heat) =>
        !heat.Measured || time < Duration.Zero || time > LongestCycle ? this
        : heat.HeatKw + heat.HotWaterKw > SomeKw ? default
        : expected ? new HeatWatch(Unanswered + time)
        : this;
}
