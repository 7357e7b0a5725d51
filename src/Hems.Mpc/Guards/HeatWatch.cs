using Hems.Model.Control;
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

    public HeatWatch After(Duration time, HeatPumpCommand asked, HeatSplit heat) =>
        !heat.Measured || time < Duration.Zero || time > LongestCycle ? this
        : heat.HeatKw + heat.HotWaterKw > SomeKw ? default
        : asked.HeatKw > SomeKw ? new HeatWatch(Unanswered + time)
        : this;
}
