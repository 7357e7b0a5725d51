using Hems.Model.Buildings;
using Hems.Model.Control;

namespace Hems.Mpc.Dispatch;

/// <summary>
/// The offset that makes a flow setpoint deliver the heat that was asked for, learnt from the heat meter.
/// </summary>
internal sealed class FlowTrim
{
    private const double SettlingHours = 1;
    private const double LargestK = 6;

    public double OffsetK { get; private set; }

    public void Learn(Zone zone, HeatPumpCommand asked, double? measuredKw, double hours)
    {
        if (asked is { HeatKw: > 0 and var askedKw, HotWaterKw: 0 } && measuredKw is { } gotKw)
        {
            var errorK = (askedKw - gotKw) * 1000 / zone.WaterToSlabWPerK;
            OffsetK = Math.Clamp(OffsetK + (errorK * Math.Min(0.5, hours / SettlingHours)), -LargestK, LargestK);
        }
    }
}
