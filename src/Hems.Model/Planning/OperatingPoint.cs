namespace Hems.Model.Planning;

/// <summary>
/// Where the heat pump's electricity is linearised in one step. Temperatures are at the end of the step, and heat is the
/// compressor's, with cold counted as heat.
/// </summary>
internal readonly record struct OperatingPoint
{
    public double SlabC { get; init; }

    public double TankC { get; init; }

    public double StoreC { get; init; }

    public double HeatKw { get; init; }

    public double HotWaterKw { get; init; }

    public double MarginalPrice { get; init; }

    /// <summary>The price does not depend on where the plan linearises, so it is taken as it is.</summary>
    public OperatingPoint Towards(in OperatingPoint other, double share) =>
        new()
        {
            SlabC = double.Lerp(SlabC, other.SlabC, share),
            TankC = double.Lerp(TankC, other.TankC, share),
            StoreC = double.Lerp(StoreC, other.StoreC, share),
            HeatKw = double.Lerp(HeatKw, other.HeatKw, share),
            HotWaterKw = double.Lerp(HotWaterKw, other.HotWaterKw, share),
            MarginalPrice = other.MarginalPrice,
        };
}
