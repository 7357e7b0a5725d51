namespace Hems.Model.Costs;

/// <summary>What a part costs and emits to make, by its size in the unit of the site file.</summary>
public sealed record PartCost(double PricePerUnit, double LifetimeYears, double Co2KgPerUnit)
{
    /// <summary>Paid once for any size above zero, such as the scaffold for PV.</summary>
    public double FixedPrice { get; init; }

    /// <summary>Below 1, a larger part is cheaper per unit.</summary>
    public double Exponent { get; init; } = 1;

    /// <summary>The site file gives a price, so this is no default.</summary>
    internal bool IsGiven { get; init; }

    public double Price(double size) => size > 0 ? FixedPrice + (PricePerUnit * Math.Pow(size, Exponent)) : 0;
}
