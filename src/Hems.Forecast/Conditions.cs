using Hems.Forecast.Prediction;
using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Model.Series;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Forecast;

/// <summary>The weather, prices and use that files give. Without the last, the built-in profiles stand in.</summary>
public sealed record Recording(Weather Weather, SpotPrices? Prices = null, Usage? Usage = null);

/// <summary>
/// What really happens at a site in each step of a period and one horizon beyond: the perfect forecast.
/// </summary>
public sealed class Conditions : IForecaster
{
    private readonly Site site;
    private readonly double[] reserveKwh;

    public Conditions(Site site, Recording recording, Interval period)
    {
        this.site = site;
        Step = site.Control.Step;
        Start = period.Start.Floor(Step);
        var count = IndexOf(period.End) + site.Control.HorizonSteps + 1;
        Exposure = Exposure.Of(site, recording.Weather, new SunPath(site.Location, Step), Start, count);
        Prices = StepPrices.Of(site, recording.Prices?.Bare(site), null, Start, Step, count);
        double[] Use(TimeSeries? series, Func<Site, int, double> typical) =>
            series?.Resample(Start, Step, count)
            ??
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(i => typical(site, TypicalUsage.LocalHour(site, Start + (Step * i)))),
            ];
        HouseholdKw = Use(recording.Usage?.LoadKw, TypicalUsage.HouseholdKw);
        DrawKw = Use(site.HotWater is null ? null : recording.Usage?.HotWaterKw, TypicalUsage.HotWaterKw);
        var twoHours = 120 / site.Control.StepMinutes;
        reserveKwh = [.. DrawKw.Select((_, i) => DrawKw.Skip(i + 1).Take(twoHours).Sum() * Step.TotalHours)];
    }

    public Instant Start { get; }

    public Duration Step { get; }

    public Exposure Exposure { get; }

    public StepPrices Prices { get; }

    public double[] HouseholdKw { get; }

    public double[] DrawKw { get; }

    public int IndexOf(Instant time) =>
        (int)((time.ToUnixTimeSeconds() - Start.ToUnixTimeSeconds()) / (60 * site.Control.StepMinutes));

    public SiteForecast At(Instant now)
    {
        var i = IndexOf(now);
        return SiteForecaster.Assemble(
            site,
            now.Floor(Step),
            Exposure,
            Prices,
            HouseholdKw.AsMemory(i),
            DrawKw.AsMemory(i),
            reserveKwh.AsMemory(i)
        );
    }

    /// <summary>Who knows the future has nothing to learn.</summary>
    public void Record(UsageSample sample) { }
}
