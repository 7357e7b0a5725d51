using Hems.Model.Costs;

namespace Hems.Model.Tariffs;

public sealed record Tariff
{
    public Rate Import { get; init; } = new() { PricePerKwh = 0.30 };

    public Rate Export { get; init; } = new();

    /// <summary>For a heat pump on a meter of its own, which neither PV nor the battery can feed.</summary>
    public Rate? HeatPump { get; init; }

    public double FixedPerMonth { get; init; }

    /// <summary>At the main meter.</summary>
    public PeakCharge? ImportPeak { get; init; }

    public PeakCharge? ExportPeak { get; init; }

    public bool NeedsSpotPrices => Import.NeedsSpot || Export.NeedsSpot || HeatPump is { NeedsSpot: true };

    /// <summary>The <c>spot_factor</c> by which the rates convert spot prices in euros themselves, if they do.</summary>
    internal double? SpotPerEur { get; init; }

    /// <summary>The default in a currency.</summary>
    internal static Tariff Usual(Money money) =>
        new() { Import = new() { PricePerKwh = money.FromEuros(new Tariff().Import.PricePerKwh) } };
}
