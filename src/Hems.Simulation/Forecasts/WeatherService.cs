using Hems.Forecast;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Model.Solar;
using NodaTime;

namespace Hems.Simulation.Forecasts;

/// <summary>Issues hourly forecasts that are as wrong as real ones: the true hourly means, plus errors.</summary>
internal sealed class WeatherService
{
    private static readonly Duration Hour = Duration.FromHours(1);

    private readonly Instant start;
    private readonly int length;
    private readonly double[] clearWM2;
    private readonly double[] trueC;
    private readonly double[]? trueGhi;
    private readonly double[]? trueWind;
    private readonly double[]? trueCloud;
    private readonly double[]? trueDew;
    private readonly ErrorField temperature;
    private readonly ErrorField clearness;
    private readonly ErrorField wind;
    private readonly ErrorField moisture;

    public WeatherService(Scenario scenario)
    {
        var weather = scenario.Recording.Weather;
        (start, length) = (scenario.Period.Start.Floor(Hour), scenario.Site.Control.HorizonHours + 2);
        var hours = (int)(scenario.Period.End - start).TotalHours + length + 1;
        var sun = new SunPath(scenario.Site.Location, Hour);
        clearWM2 = [.. Enumerable.Range(0, hours).Select(i => Sky.ClearGhiWM2(sun.During(start + (Hour * i))))];
        trueC = weather.TempC.Resample(start, Hour, hours);
        trueGhi = weather.GhiWM2?.Resample(start, Hour, hours);
        trueWind = weather.WindMS?.Resample(start, Hour, hours);
        trueCloud = weather.CloudPct?.Resample(start, Hour, hours);
        temperature = new ErrorField(scenario.Seed, 0, hours, 1.2, 1.6, correlationHours: 10);
        clearness = new ErrorField(scenario.Seed, 1, hours, 0.155, 0.19, correlationHours: 5);
        wind = new ErrorField(scenario.Seed, 2, hours, 1.55, 1.95, correlationHours: 6);
        trueDew =
            scenario.Site.Control.Season == Season.Heating ? null : weather.DewPointC?.Resample(start, Hour, hours);
        moisture = new ErrorField(scenario.Seed, 3, hours, 1.4, 1.8, correlationHours: 8);
    }

    public Weather Issue(Instant now)
    {
        var first = (int)(now - start).TotalHours;
        TimeSeries? Series(double[]? truth, Func<double, int, int, double> err)
        {
            var values = truth?[first..(first + length)];
            for (var lead = 0; lead < values?.Length; lead++)
            {
                values[lead] = err(values[lead], first + lead, lead);
            }

            return values is null ? null : new TimeSeries(start + (Hour * first), Hour, values);
        }

        return new Weather(Series(trueC, (c, hour, lead) => c + temperature.At(hour, lead))!)
        {
            GhiWM2 = Series(trueGhi, (ghi, hour, lead) =>
                Math.Clamp(
                    ghi + (((0.5 * clearWM2[hour]) + ghi) * clearness.At(hour, lead)),
                    Math.Min(ghi, 0.05 * clearWM2[hour]),
                    Math.Max(ghi, 1.05 * clearWM2[hour])
                )
            ),
            WindMS = Series(trueWind, (speed, hour, lead) => Math.Max(0, speed + wind.At(hour, lead))),
            DewPointC = Series(trueDew, (c, hour, lead) => c + moisture.At(hour, lead)),
            CloudPct = Series(trueCloud, (cover, hour, lead) =>
                Math.Clamp(cover - (150 * clearness.At(hour, lead)), 0, 100)
            ),
        };
    }
}
