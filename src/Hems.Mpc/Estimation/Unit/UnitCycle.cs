using Hems.Model.Control;
using Hems.Model.Heating;

namespace Hems.Mpc.Estimation.Unit;

/// <summary>What a unit did between two readings.</summary>
/// <param name="OrderHours">For how long it has had this order.</param>
internal readonly record struct UnitCycle(double Hours, UnitOrder Order, double OrderHours, SlowOutdoor Outdoor)
{
    public double HeatKw { get; init; }

    public double HotWaterKw { get; init; }

    /// <summary>The slab, or the buffer.</summary>
    public double SinkC { get; init; }

    /// <summary>How far the coldest room is below the site file's setpoint.</summary>
    public double LackK { get; init; }

    public double? TankSensorC { get; init; }

    /// <summary>The compressor has started.</summary>
    public bool Started { get; init; }
}
