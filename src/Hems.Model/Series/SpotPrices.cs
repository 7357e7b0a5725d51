using Hems.Model.Costs;
using Hems.Model.Sites;
using Hems.Model.Tariffs;
using NodaTime;

namespace Hems.Model.Series;

/// <summary>Published day-ahead prices.</summary>
public sealed record SpotPrices(TimeSeries PerMwh)
{
    /// <summary>What a supplier charges for import, with all fees and taxes.</summary>
    public bool IsAllIn { get; init; }

    /// <summary>Null where the source does not say. Such prices are used as they stand.</summary>
    internal string? Currency { get; init; }

    /// <summary>Where a supplier has a series of its own for export.</summary>
    internal TimeSeries? ExportPerMwh { get; init; }

    /// <summary>From then on, the prices are those of an earlier auction, which the main one is still to replace.</summary>
    internal Instant? ProvisionalFrom { get; init; }

    /// <summary>
    /// The market prices at which the site's own import rate comes to exactly these all-in prices. Prices that are
    /// still in euros are converted first, at the site's fixed or rough rate.
    /// </summary>
    public SpotPrices Bare(Site site)
    {
        if (IsToConvert(site))
        {
            return Times(_ => site.Tariff.SpotPerEur ?? site.Money.PerEur, site.Currency).Bare(site);
        }

        if (!IsAllIn || !site.Tariff.Import.Spot)
        {
            return IsAllIn && ExportPerMwh is not null
                ? this with
                {
                    IsAllIn = false,
                    ExportPerMwh = Bare(ExportPerMwh, site.Tariff.Export, site),
                }
                : this;
        }

        return new(Bare(PerMwh, site.Tariff.Import, site))
        {
            ExportPerMwh = ExportPerMwh is null ? null : Bare(ExportPerMwh, site.Tariff.Export, site),
        };
    }

    /// <summary>Whether these are in euros, and the site's tariff does not convert them by itself.</summary>
    internal bool IsToConvert(Site site) =>
        Currency == Money.Euro.Code && site.Money.IsConverted && (IsAllIn || site.Tariff.SpotPerEur is null);

    /// <summary>Whether they are to be converted, and the site file gives no rate for that.</summary>
    internal bool NeedsRate(Site site) => IsToConvert(site) && !site.Money.IsFixed && site.Tariff.SpotPerEur is null;

    internal SpotPrices Times(Func<Instant, double> rate, string currency) =>
        this with
        {
            PerMwh = PerMwh.Select((time, price) => price * rate(time)),
            ExportPerMwh = ExportPerMwh?.Select((time, price) => price * rate(time)),
            Currency = currency,
        };

    private static TimeSeries Bare(TimeSeries allIn, Rate rate, Site site)
    {
        if (!rate.Spot)
        {
            return allIn;
        }

        // Fees can change within the hour.
        var step = Duration.Min(allIn.Step, site.Control.Step);
        var held = rate.AsInAllInPrice();
        return new TimeSeries(
            allIn.Start,
            step,
            allIn.Resample(allIn.Start, step, (int)((allIn.End - allIn.Start) / step))
        ).Select(
            (time, perMwh) =>
            {
                double Rate(double spot) => held.PerKwh(spot, time, site.Location.TimeZone);
                return ((perMwh / 1000) - Rate(0)) / (Rate(1000) - Rate(0)) * 1000;
            }
        );
    }
}
