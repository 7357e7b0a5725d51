using Hems.Model.Heating;

namespace Hems.Mpc.Planning.Orders;

/// <summary>What a search starts from, and what it weighs beside electricity and comfort.</summary>
internal sealed record OrderTask(Circuit Circuit, OrderRules Rules, UnitResponse Response, OrderPath Start)
{
    public required double WriteCost { get; init; }

    /// <summary>For each hour in which the unit is not left alone.</summary>
    public required double OrderCost { get; init; }

    /// <summary>The minute from which a guard would disinfect the tank at any price.</summary>
    public required int? DisinfectBy { get; init; }

    public required double LateDisinfectionCost { get; init; }

    /// <summary>What a kelvin in the tank costs at the mean price.</summary>
    public required double TankWorthPerK { get; init; }
}
