namespace Hems.Model.Tariffs;

/// <summary>A fixed price, or (spot + surcharge) × (1 + VAT).</summary>
public sealed record Rate
{
    public double PricePerKwh { get; init; }

    public bool Spot { get; init; }

    public double SurchargePerKwh { get; init; }

    public double Vat { get; init; }

    public double PerKwh(double spotPerMwh) =>
        Spot ? ((spotPerMwh / 1000) + SurchargePerKwh) * (1 + Vat) : PricePerKwh;
}
