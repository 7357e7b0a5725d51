namespace Hems.Model.Electricity;

/// <summary>The winds at which nearby turbines make more than the grid can use, and the price of import then.</summary>
public sealed record WindSurplus
{
    /// <summary>Wind at hub height over wind at 10 m.</summary>
    public double HubFactor { get; init; } = 1.43;

    public double FromMS { get; init; } = 7;

    public double ToMS { get; init; } = 20;

    public double PricePerKwh { get; init; }

    public bool IsSurplus(double windMS) => windMS * HubFactor >= FromMS && windMS * HubFactor <= ToMS;
}
