using Hems.Forecast.Prediction;
using Hems.Model.Series;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Forecast;

/// <summary>A site's prices per kWh, all in, step by step.</summary>
public sealed record StepPrices(Instant Start, double[] Import, double[] Export, bool[] Estimated)
{
    /// <summary>Null unless the heat pump has a meter of its own.</summary>
    public double[]? HeatPump { get; init; }

    /// <param name="spot">Needed only for a spot tariff.</param>
    /// <param name="published">Prices from then on are estimated. Null takes the series as it is, repeats and all.</param>
    internal static StepPrices Of(
        Site site,
        SpotPrices? spot,
        (Instant End, PriceDrivers Drivers)? published,
        Instant start,
        Duration step,
        int count
    )
    {
        var prices = new StepPrices(start, new double[count], new double[count], new bool[count])
        {
            HeatPump = site.Tariff.HeatPump is null ? null : new double[count],
        };
        var series = site.Tariff.NeedsSpotPrices ? spot!.PerMwh : null;
        var estimate =
            series is not null && published is var (end, drivers) ? new PriceEstimate(series, end, drivers) : null;
        for (var i = 0; i < count; i++)
        {
            var time = start + (step * i);
            prices.Estimated[i] = series is not null && (time >= (published?.End ?? series.End) || time < series.Start);
            var perMwh =
                prices.Estimated[i] && estimate is not null
                    ? estimate.PerMwh(time, step)
                    : series?.Mean(time, step) ?? 0;
            prices.Import[i] = site.Tariff.Import.PerKwh(perMwh, time, site.Location.TimeZone);
            prices.HeatPump?[i] = site.Tariff.HeatPump!.PerKwh(perMwh, time, site.Location.TimeZone);
            prices.Export[i] = site.Tariff.Export.PerKwh(perMwh, time, site.Location.TimeZone);
        }

        return prices;
    }
}
