using Hems.Model.Sites;
using NodaTime;

namespace Hems.Model.Series;

/// <summary>Published day-ahead prices.</summary>
public sealed record SpotPrices(TimeSeries PerMwh)
{
    /// <summary>What a supplier charges for import, with all fees and taxes.</summary>
    public bool IsAllIn { get; init; }

    /// <summary>The market prices at which the site's own import rate comes to exactly these all-in prices.</summary>
    public SpotPrices Bare(Site site)
    {
        if (!IsAllIn || !site.Tariff.Import.Spot)
        {
            return this;
        }

        // Fees can change within the hour.
        var step = Duration.Min(PerMwh.Step, site.Control.Step);
        var allIn = new TimeSeries(
            PerMwh.Start,
            step,
            PerMwh.Resample(PerMwh.Start, step, (int)((PerMwh.End - PerMwh.Start) / step))
        );
        return new(
            allIn.Select(
                (time, perMwh) =>
                {
                    double Rate(double spot) => site.Tariff.Import.PerKwh(spot, time, site.Location.TimeZone);
                    return ((perMwh / 1000) - Rate(0)) / (Rate(1000) - Rate(0)) * 1000;
                }
            )
        );
    }
}
