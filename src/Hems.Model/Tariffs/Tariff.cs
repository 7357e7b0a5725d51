namespace Hems.Model.Tariffs;

public sealed record Tariff
{
    public Rate Import { get; init; } = new() { PricePerKwh = 0.30 };

    public Rate Export { get; init; } = new();

    public bool NeedsSpotPrices => Import.Spot || Export.Spot;
}
