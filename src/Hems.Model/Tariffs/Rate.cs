using NodaTime;

namespace Hems.Model.Tariffs;

/// <summary>A fixed price, or (spot + surcharge) × (1 + VAT).</summary>
public sealed record Rate
{
    public double PricePerKwh { get; init; }

    public bool Spot { get; init; }

    public double SurchargePerKwh { get; init; }

    public double Vat { get; init; }

    /// <summary>The first window that holds a time replaces the fixed price, or the surcharge of a spot rate.</summary>
    public IReadOnlyList<RateWindow> Windows { get; init; } = [];

    public double PerKwh(double spotPerMwh, Instant time, DateTimeZone zone)
    {
        var own = Windows.Count == 0 ? null : WindowAt(time.InZone(zone).LocalDateTime)?.PerKwh;
        return Spot ? ((spotPerMwh / 1000) + (own ?? SurchargePerKwh)) * (1 + Vat) : own ?? PricePerKwh;
    }

    private RateWindow? WindowAt(LocalDateTime time) => Windows.FirstOrDefault(window => window.Holds(time));
}
