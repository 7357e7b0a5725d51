using Hems.Model.Heating;

namespace Hems.Mpc.Planning.Orders;

/// <summary>One step of a search for orders. Temperatures are those of the relaxed solution at its end.</summary>
internal struct OrderStep
{
    /// <summary>From the start of the plan.</summary>
    public int StartMinute;
    public double Hours;

    /// <summary>The share of it in which no operator blocks the unit.</summary>
    public double Available;
    public bool IsQuiet,
        IsBoosted;

    /// <summary>By how much the PV may well differ from its forecast.</summary>
    public double DoubtKw;

    /// <summary>An operator's block is too near for one of ours.</summary>
    public bool IsNearBlock;

    /// <summary>The operators' blocks that are yet to start, up to a day after this step.</summary>
    public int ComingBlocks;
    public SlowOutdoor Outdoor;

    /// <summary>The slab, or the buffer.</summary>
    public double SinkC;

    /// <summary>How far the coldest room is below the site file's setpoint.</summary>
    public double LackK;
    public double TankC;

    /// <summary>The electricity for a kW of heat, by the flow.</summary>
    public InputLine ForRooms,
        ForTank;
}

/// <summary>A straight line through two flows. It is never taken below its value at the first.</summary>
internal readonly record struct InputLine(double FlowC, double PerKw, double PerKwK)
{
    private const double SpanK = 10;

    public static InputLine From(HeatPump pump, double outdoorC, double flowC)
    {
        var perKw = pump.InputPerKw(outdoorC, flowC);
        return new(flowC, perKw, (pump.InputPerKw(outdoorC, flowC + SpanK) - perKw) / SpanK);
    }

    public double At(double flowC) => PerKw + (PerKwK * double.MaxNative(0, flowC - FlowC));
}
