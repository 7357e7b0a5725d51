using Hems.Forecast;
using Hems.Model.Control;
using Hems.Model.Planning;
using Hems.Model.Series;
using NodaTime;

namespace Hems.Simulation.Forecasts;

/// <summary>
/// The service's own forecaster, fed with erring weather each hour and with tomorrow's prices at 13:00.
/// </summary>
internal sealed class RealisticForecaster(Scenario scenario) : IForecaster
{
    private const int PublicationHour = 13;

    private readonly SiteForecaster forecaster = new(scenario.Site);
    private readonly WeatherService weather = new(scenario);
    private Instant? issued;
    private Instant? published;

    public SiteForecast? At(Instant now)
    {
        var hour = now.Floor(Duration.FromHours(1));
        if (hour != issued)
        {
            issued = hour;
            forecaster.Update(weather.Issue(hour));
        }

        var local = now.InZone(scenario.Site.Location.TimeZone);
        var end = local.Zone.AtStartOfDay(local.Date.PlusDays(local.Hour >= PublicationHour ? 2 : 1)).ToInstant();
        if (end != published && scenario.Recording.Prices is { } prices)
        {
            published = end;
            forecaster.Update(prices, end);
        }

        return forecaster.At(now);
    }

    public void Record(UsageSample sample) => forecaster.Record(sample);
}
