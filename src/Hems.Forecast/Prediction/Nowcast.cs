using Hems.Model.Control;
using NodaTime;

namespace Hems.Forecast.Prediction;

/// <summary>
/// Corrects the next hours of the weather by the site's own sensors: a forecast that is wrong now stays so for a while.
/// </summary>
internal sealed class Nowcast(SunPath sun)
{
    /// <summary>Single clouds pass; an error that has lasted an hour is one of the day's weather.</summary>
    private const double CloudHours = 0.5;
    private const double WeatherHours = 4;
    private const double SmoothHours = 1;
    private const double TemperatureHours = 8;
    private const double WindHours = 6;

    /// <summary>The usual error of a forecast of the wind at one place, and its growth with the lead.</summary>
    private const double WindErrorMS = 1;
    private const double WindErrorPerDay = 0.5;

    /// <summary>Keeps the errors of a low sun from being blown up.</summary>
    private const double LowSunWM2 = 100;

    private Instant seen;
    private double lastPvError;
    private double meanPvError;
    private double outdoorErrorK;
    private double? windErrorMS;

    /// <param name="expected">The uncorrected forecast.</param>
    public void Record(UsageSample sample, Exposure expected)
    {
        var i = (int)Math.Round((sample.Start - expected.Start) / sun.Step);
        if (i < 0 || i >= expected.PvKw.Length)
        {
            return;
        }

        var weight = Math.Min(1, sample.Length.TotalHours / SmoothHours);
        seen = sample.Start;
        windErrorMS = expected.WindMS.Length == 0 ? null : sample.WindMS - expected.WindMS[i];
        lastPvError = (sample.PvKw - expected.PvKw[i]) / Light(sample.Start) ?? 0;
        meanPvError = double.Lerp(meanPvError, lastPvError, weight);
        outdoorErrorK = double.Lerp(outdoorErrorK, sample.OutdoorC - expected.OutdoorC[i] ?? 0, weight);
    }

    public Exposure Correct(Exposure expected, Instant start, double peakKw)
    {
        var (outdoorC, gainKw, pvKw) = (
            expected.OutdoorC.ToArray(),
            expected.SolarGainKw.ToArray(),
            expected.PvKw.ToArray()
        );
        var (hours, age) = (sun.Step.TotalHours, Math.Abs((start - seen).TotalHours));
        var cloud = (lastPvError - meanPvError) * Math.Exp(-age / CloudHours);
        var (weather, errorK) = (
            meanPvError * Math.Exp(-age / WeatherHours),
            outdoorErrorK * Math.Exp(-age / TemperatureHours)
        );
        var fading = (
            Cloud: Math.Exp(-hours / CloudHours),
            Weather: Math.Exp(-hours / WeatherHours),
            K: Math.Exp(-hours / TemperatureHours)
        );
        var time = start;
        for (var i = (int)Math.Round((start - expected.Start) / sun.Step); i < pvKw.Length; i++, time += sun.Step)
        {
            outdoorC[i] += errorK;
            if (pvKw[i] > 0)
            {
                var ratio = Math.Clamp(1 + ((cloud + weather) * Light(time) / pvKw[i]), 0.1, 5);
                (pvKw[i], gainKw[i]) = (Math.Min(peakKw, pvKw[i] * ratio), gainKw[i] * Math.Min(ratio, 2));
            }

            (cloud, weather, errorK) = (cloud * fading.Cloud, weather * fading.Weather, errorK * fading.K);
        }

        double[] Brightened(double[] series) =>
            [
                .. series.Select(
                    (value, i) => expected.PvKw[i] > 0 ? value * Math.Min(2, pvKw[i] / expected.PvKw[i]) : value
                ),
            ];

        return expected with
        {
            OutdoorC = outdoorC,
            SolarGainKw = gainKw,
            FurtherGainsKw = [.. expected.FurtherGainsKw.Select(Brightened)],
            CollectorWM2 = Brightened(expected.CollectorWM2),
            PvKw = pvKw,
        };
    }

    /// <summary>The wind to expect, and its standard deviation. An anemometer explains a part of the error.</summary>
    public (double MeanMS, double ErrorMS) Wind(double forecastMS, Instant time, Duration lead)
    {
        var lasting = windErrorMS is null
            ? 0
            : Math.Exp(-Math.Max(sun.Step.TotalHours, (time - seen).TotalHours) / WindHours);
        return (
            forecastMS + (lasting * windErrorMS ?? 0),
            (WindErrorMS * Math.Sqrt(1 - (lasting * lasting))) + (WindErrorPerDay * lead.TotalDays)
        );
    }

    private double Light(Instant start) => sun.ClearWM2(start) + LowSunWM2;
}
