using Hems.Model.Control;
using Hems.Model.Heating;
using NodaTime;

namespace Hems.Mpc.Estimation;

/// <summary>Whether the compressor runs, and since when.</summary>
/// <param name="stored">From before a restart. A run may have ended at any moment since.</param>
internal sealed class CompressorWatch(HeatPump pump, CompressorState? stored = null)
{
    private const double RunningKw = 0.1;

    /// <summary>An order takes time to show. Taking it back meanwhile would make the compressor stutter.</summary>
    private static readonly Duration Response = Duration.FromMinutes(3);

    private CompressorState observed = stored ?? CompressorState.Rested;
    private CompressorState? ordered;
    private bool? inSight;

    /// <summary>Its readings have stopped.</summary>
    public bool IsOutOfSight => inSight == false;

    public CompressorState At(Instant now) =>
        ordered is { } order && order.IsRunning != observed.IsRunning && now - order.Since < Response
            ? order
            : observed;

    public void Shift(Duration jump)
    {
        observed = observed with { Since = observed.Since + jump };
        ordered = ordered is { } order ? order with { Since = order.Since + jump } : null;
    }

    /// <summary>A flag tells of this instant; a power or a command tells of the time since the last readings.</summary>
    public void Observe(Readings readings, Instant? before, HeatPumpCommand asked, Circuit circuit)
    {
        var heatKw =
            !circuit.Cools ? readings.ThermalKw ?? (readings.HeatKw + (readings.HotWaterKw ?? 0))
            : !circuit.UsesCompressor ? readings.HotWaterKw
            : (readings.ThermalKw ?? readings.HeatKw) is { } coldKw ? Math.Abs(coldKw) + (readings.HotWaterKw ?? 0)
            : null;
        var seen = readings.CompressorRunning ?? ((heatKw ?? readings.HeatPumpKw) is { } kw ? kw > RunningKw : null);
        var wanted = asked.HeatKw + asked.HotWaterKw > RunningKw;
        ordered =
            asked.HeatKw is null || !pump.Control.OrdersHeat() ? null
            : ordered?.IsRunning == wanted ? ordered
            : new CompressorState(wanted, before ?? readings.Time);

        // While its device was silent, the compressor may have switched at any moment.
        var backInSight = seen is not null && (inSight == false || (inSight is null && stored is { IsRunning: true }));
        inSight =
            seen is not null ? true
            : inSight is null ? null
            : false;
        if ((seen ?? wanted) != observed.IsRunning || backInSight || observed.Since > readings.Time)
        {
            observed = new CompressorState(
                seen ?? wanted,
                (readings.CompressorRunning is null ? before : null) ?? readings.Time
            );
        }
    }
}
