using Hems.Model;

namespace Hems.Mpc.Planning.Orders;

/// <summary>A sequence of orders up to the end of one step. Kelvins count from the relaxed solution.</summary>
internal struct OrderPath
{
    public double Cost;

    /// <summary>Its place among the paths of the step before.</summary>
    public int Parent;

    /// <summary>Its place among the orders that there are.</summary>
    public int Order;
    public double HeatKw,
        HotWaterKw;
    public Triple ZonesK;
    public double BufferK,
        TankK;

    /// <summary>The water on top of the tank, and what its sensor shows beyond what the layers explain.</summary>
    public double TopC,
        SensorBiasK;
    public bool HeatsTank,
        IsDisinfected;

    /// <summary>The chance that the compressor runs.</summary>
    public double Running;

    // All times are minutes from the start of the plan.
    public int OrderSince,
        Writes,
        BlockEnd;

    /// <summary>The starts of the last three blocks, the latest first.</summary>
    public (int First, int Second, int Third) Blocks;
}
