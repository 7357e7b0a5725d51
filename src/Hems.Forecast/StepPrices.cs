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
        var forImport = series is null ? null : Reader(series, published, step);
        var forExport = series is not null && spot!.ExportPerMwh is { } own ? Reader(own, published, step) : null;
        for (var i = 0; i < count; i++)
        {
            var time = start + (step * i);
            prices.Estimated[i] = series is not null && (time >= (published?.End ?? series.End) || time < series.Start);
            var perMwh = forImport?.Invoke(time) ?? 0;
            prices.Import[i] = site.Tariff.Import.PerKwh(perMwh, time, site.Location.TimeZone);
            prices.HeatPump?[i] = site.Tariff.HeatPump!.PerKwh(perMwh, time, site.Location.TimeZone);
            prices.Export[i] = site.Tariff.Export.PerKwh(
                forExport?.Invoke(time) ?? perMwh,
                time,
                site.Location.TimeZone
            );
        }

        return prices;
    }

    /// <summary>The price per MWh in the step from a time on, published or estimated.</summary>
    private static Func<Instant, double> Reader(
        TimeSeries series,
        (Instant End, PriceDrivers Drivers)? published,
        Duration step
    )
    {
        if (published is not var (until, drivers))
        {
            return time => series.Mean(time, step);
        }

        var end = Instant.Min(until, series.End);
        var estimate = new PriceEstimate(series, end, drivers);
        return time => time >= end || time < series.Start ? estimate.PerMwh(time, step) : series.Mean(time, step);
    }
}
