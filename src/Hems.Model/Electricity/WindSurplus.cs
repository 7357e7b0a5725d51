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

    /// <summary>How likely a surplus is when this wind is forecast with this standard deviation.</summary>
    public double Chance(double windMS, double errorMS)
    {
        // The logistic curve that is closest to the normal distribution.
        double Above(double hubMS) => 1 / (1 + Math.Exp(1.7 * ((hubMS / HubFactor) - windMS) / errorMS));
        return Above(FromMS) - Above(ToMS);
    }
}
