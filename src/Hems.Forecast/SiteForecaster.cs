using Hems.Forecast.Prediction;
using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Model.Series;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Forecast;

/// <summary>
/// Makes the site's forecast from the latest weather, the prices published so far and the residents' past use. It
/// serves one thread at a time.
/// </summary>
public sealed class SiteForecaster : IForecaster
{
    /// <summary>How long past their end the weather is taken to repeat, and prices are estimated.</summary>
    private static readonly Duration WeatherEstimates = Duration.FromDays(2);
    private static readonly Duration PriceEstimates = Duration.FromDays(7);

    /// <summary>Estimated prices follow the weather forecast this often.</summary>
    private const int EstimateHours = 6;

    private readonly Site site;
    private readonly PriceDrivers drivers;
    private readonly UsagePredictor usage;
    private readonly SunPath sun;
    private readonly Nowcast nowcast;
    private readonly LocalWeather local;
    private Weather? weather;
    private (SpotPrices Prices, Instant Published)? spot;
    private TimeSeries? providedPvKw;
    private Exposure? exposure;
    private Exposure? asItCame;
    private StepPrices? prices;

    public SiteForecaster(Site site)
    {
        this.site = site;
        drivers = new PriceDrivers(site.Location.TimeZone);
        usage = new UsagePredictor(site);
        sun = new SunPath(site.Location, site.Control.Step);
        nowcast = new Nowcast(sun);
        local = new LocalWeather(sun, site.Pv.Sum(array => array.PeakKw));
    }

    /// <summary>What has been learnt of the site's sun and temperature, to be stored. Sums of another form reset it.</summary>
    public IReadOnlyList<double> LocalSums
    {
        get => [.. local.Sums];
        set
        {
            (value.Count == local.Sums.Length ? value.ToArray() : new double[local.Sums.Length]).CopyTo(local.Sums, 0);
            exposure = null;
        }
    }

    /// <summary>A provider's PV. Where it reaches, it takes the place of what follows from the weather.</summary>
    internal TimeSeries? ProvidedPvKw
    {
        get => providedPvKw;
        set => (providedPvKw, exposure) = (value, ReferenceEquals(value, providedPvKw) ? exposure : null);
    }

    public void Update(Weather latest) => (weather, exposure) = (latest, null);

    /// <param name="published">Where the series holds more than may be known yet.</param>
    public void Update(SpotPrices latest, Instant? published = null) =>
        (spot, prices) = ((latest.Bare(site), Instant.Min(published ?? Instant.MaxValue, latest.PerMwh.End)), null);

    public void Record(UsageSample sample)
    {
        usage.Record(sample);
        if (exposure is not null)
        {
            nowcast.Record(sample, exposure);
            local.Record(sample, asItCame!);
        }
    }

    /// <summary>What is lacking for a forecast at this time, or null.</summary>
    public string? Lack(Instant now) =>
        weather is null
        || now >= weather.TempC.End + WeatherEstimates
        || now < weather.TempC.Start - Duration.FromDays(1)
            ? "weather"
        : site.Tariff.NeedsSpotPrices && !(now < spot?.Published + PriceEstimates) ? "prices"
        : null;

    /// <summary>Whether even the present lies past what a provider has given.</summary>
    public bool IsEstimating(Instant now) => now >= weather?.TempC.End || now >= spot?.Published;

    public SiteForecast? At(Instant now)
    {
        if (Lack(now) is not null)
        {
            return null;
        }

        var (step, count) = (site.Control.Step, site.Control.HorizonSteps);
        var (start, perHour) = (now.Floor(step), 60 / site.Control.StepMinutes);
        if (exposure is null || start < exposure.Start || start >= exposure.Start + Duration.FromHours(1))
        {
            asItCame = Exposure.Of(site, weather!, sun, start, count + perHour);
            ProvidePv(asItCame);
            exposure = site.Control.Learning ? local.Correct(asItCame) : asItCame;
            drivers.Learn(weather!, start);
        }

        if (prices is null || start < prices.Start || start >= prices.Start + Duration.FromHours(EstimateHours))
        {
            prices = StepPrices.Of(
                site,
                spot?.Prices,
                (spot?.Published ?? start, drivers),
                start,
                step,
                count + (EstimateHours * perHour)
            );
        }

        var (householdKw, drawKw, reserveKwh) = usage.From(start, step, count);
        var corrected = nowcast.Correct(exposure, start, site.Pv.Sum(array => array.PeakKw));
        var forecast = Assemble(site, start, corrected, prices, householdKw, drawKw, reserveKwh);
        return site.Wind is { } wind && exposure.WindMS.Length > 0
            ? forecast with
            {
                WindSurplusChance = exposure
                    .WindMS.Skip((int)Math.Round((start - exposure.Start) / step))
                    .Take(count)
                    .Select((windMS, i) => nowcast.Wind(windMS, start + (step * i), step * i))
                    .Select(expected => wind.Chance(expected.MeanMS, expected.ErrorMS))
                    .ToArray(),
            }
            : forecast;
    }

    private void ProvidePv(Exposure fresh)
    {
        var (step, peakKw) = (site.Control.Step, site.Pv.Sum(array => array.PeakKw));
        for (var i = 0; providedPvKw is not null && i < fresh.PvKw.Length; i++)
        {
            var time = fresh.Start + (step * i);
            var (from, to) = (Instant.Max(time, providedPvKw.Start), Instant.Min(time + step, providedPvKw.End));
            if (from < to)
            {
                var meanKw = Math.Min(peakKw, providedPvKw.Mean(from, to - from));
                fresh.PvKw[i] = double.Lerp(fresh.PvKw[i], meanKw, (to - from) / step);
            }
        }
    }

    internal static SiteForecast Assemble(
        Site site,
        Instant start,
        Exposure exposure,
        StepPrices prices,
        ReadOnlyMemory<double> householdKw,
        ReadOnlyMemory<double> drawKw,
        ReadOnlyMemory<double> reserveKwh
    )
    {
        var (step, count) = (site.Control.Step, site.Control.HorizonSteps);
        var (w, p) = ((int)Math.Round((start - exposure.Start) / step), (int)Math.Round((start - prices.Start) / step));
        return new SiteForecast
        {
            Start = start,
            Step = step,
            OutdoorC = exposure.OutdoorC.AsMemory(w, count),
            SolarGainKw = [.. site.Zones.Select((_, zone) => exposure.GainKwOf(zone).AsMemory(w, count))],
            DewPointC = exposure.DewPointC is [] ? default : exposure.DewPointC.AsMemory(w, count),
            CollectorWM2 = exposure.CollectorWM2 is [] ? default : exposure.CollectorWM2.AsMemory(w, count),
            PvKw = exposure.PvKw.AsMemory(w, count),
            WindSurplus = exposure.WindSurplus.AsMemory(w, count),
            HouseholdKw = householdKw[..count],
            HotWaterDrawKw = drawKw[..count],
            HotWaterReserveKwh = reserveKwh[..count],
            ImportPrice = prices.Import.AsMemory(p, count),
            ExportPrice = prices.Export.AsMemory(p, count),
            HeatPumpPrice = prices.HeatPump?.AsMemory(p, count) ?? default,
            PriceEstimated = prices.Estimated.AsMemory(p, count),
        };
    }
}
