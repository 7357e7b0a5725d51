using NodaTime;

namespace Hems.Model.Tariffs;

/// <summary>How much of a fee a supplier's all-in price holds.</summary>
internal enum FeeShare
{
    All,

    /// <summary>Its usual price at all times, as where the grid operator settles the windows apart.</summary>
    Flat,
    None,
}

/// <summary>A part of the price with hours of its own, such as a network fee.</summary>
public sealed record Fee(double PerKwh, IReadOnlyList<RateWindow> Windows)
{
    /// <summary>Null where the site file does not say, which counts as all.</summary>
    internal FeeShare? InAllInPrice { get; init; }
}

/// <summary>A charge on each month's highest quarter-hour mean, above a free part.</summary>
public sealed record PeakCharge(double PerKwMonth, double FreeKw = 0)
{
    public double Of(double peakKw) => PerKwMonth * Math.Max(0, peakKw - FreeKw);
}

/// <summary>(A fixed price, or spot + surcharge, plus the fees) × (1 + VAT).</summary>
public sealed record Rate
{
    public double PricePerKwh { get; init; }

    public bool Spot { get; init; }

    /// <summary>Multiplies the spot price, as an exchange rate does.</summary>
    public double SpotFactor { get; init; } = 1;

    public double SurchargePerKwh { get; init; }

    public double Vat { get; init; }

    /// <summary>The first window that holds a time replaces the fixed price, or the surcharge of a spot rate.</summary>
    public IReadOnlyList<RateWindow> Windows { get; init; } = [];

    public IReadOnlyList<Fee> Fees { get; init; } = [];

    /// <summary>As under § 51 EEG, the rate is 0 while the spot price is below 0.</summary>
    public bool UnpaidAtNegativePrices { get; init; }

    public bool NeedsSpot => Spot || UnpaidAtNegativePrices;

    /// <summary>Whether it has windows that an all-in price overrides, without the site file saying that it holds them.</summary>
    internal bool LosesWindowsToAllIn =>
        Spot && (Windows.Count > 0 || Fees.Any(fee => fee is { Windows.Count: > 0, InAllInPrice: null }));

    public double PerKwh(double spotPerMwh, Instant time, DateTimeZone zone)
    {
        var local = Windows.Count + Fees.Count == 0 ? default : time.InZone(zone).LocalDateTime;
        var net = Spot
            ? (SpotFactor * spotPerMwh / 1000) + (At(Windows, local) ?? SurchargePerKwh)
            : At(Windows, local) ?? PricePerKwh;
        foreach (var fee in Fees)
        {
            net += At(fee.Windows, local) ?? fee.PerKwh;
        }

        return UnpaidAtNegativePrices && spotPerMwh < 0 ? 0 : net * (1 + Vat);
    }

    /// <summary>The rate without what an all-in price lacks.</summary>
    internal Rate AsInAllInPrice() =>
        this with
        {
            Fees =
            [
                .. Fees.Where(fee => fee.InAllInPrice != FeeShare.None)
                    .Select(fee => fee.InAllInPrice == FeeShare.Flat ? fee with { Windows = [] } : fee),
            ],
        };

    private static double? At(IReadOnlyList<RateWindow> windows, LocalDateTime time) =>
        windows.FirstOrDefault(window => window.Holds(time))?.PerKwh;
}
