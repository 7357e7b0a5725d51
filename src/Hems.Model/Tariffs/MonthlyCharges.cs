using NodaTime;

namespace Hems.Model.Tariffs;

/// <summary>The fixed fee and the peak charges over a period. A month that it covers in part is charged in part.</summary>
public sealed class MonthlyCharges(Tariff tariff, DateTimeZone zone)
{
    private readonly PeakMeter meter = new(zone);
    private (double Cost, double Months, double ImportKw) closed;
    private double share;

    public double Total => closed.Cost + (share * PerMonth);

    /// <summary>Each month weighs as much as the period covers of it.</summary>
    public double MeanImportPeakKw => (closed.ImportKw + (share * meter.Peaks.ImportKw)) / (closed.Months + share);

    private double PerMonth =>
        tariff.FixedPerMonth
        + (tariff.ImportPeak?.Of(meter.Peaks.ImportKw) ?? 0)
        + (tariff.ExportPeak?.Of(meter.Peaks.ExportKw) ?? 0);

    /// <summary>Stretches come in order, and none lies in two months.</summary>
    public void Add(Instant from, Instant to, double gridKw)
    {
        if (!meter.Month.Contains(from))
        {
            (closed, share) = ((Total, closed.Months + share, closed.ImportKw + (share * meter.Peaks.ImportKw)), 0);
            meter.MoveTo(from);
        }

        meter.Add(from, Instant.Min(to, meter.Month.End), gridKw);
        share += (to - from).TotalSeconds / meter.Month.Duration.TotalSeconds;
    }
}
