using Hems.Model.Buildings;
using Hems.Model.Series;
using Hems.Model.Sites;
using Hems.Model.Solar;
using NodaTime;

namespace Hems.Forecast;

/// <summary>What the weather does to a site, step by step.</summary>
public sealed record Exposure(
    Instant Start,
    double[] OutdoorC,
    double[] WindMS,
    double[] SolarGainKw,
    double[] PvKw,
    bool[] WindSurplus
)
{
    public static Exposure Of(Site site, Weather weather, SunPath sun, Instant start, int count)
    {
        var step = sun.Step;
        var outdoorC = weather.TempC.Resample(start, step, count);
        var windMS = weather.WindMS?.Resample(start, step, count);
        var (gainKw, pvKw) = (new double[count], new double[count]);
        for (var i = 0; i < count; i++)
        {
            var time = start + (step * i);
            var ghi = weather.GhiWM2?.Mean(time, step);
            if (ghi <= 0 && site.Zones[0].SolarModel == SolarModel.Irradiance)
            {
                continue;
            }

            var shape = ghi > 0 ? sun.ShareOfLight(time, weather.GhiWM2!) : 1;
            var cloud = weather.CloudPct?.Mean(time, step) / 100;
            var sky = Sky.From(sun.During(time), ghi * shape, weather.DhiWM2?.Mean(time, step) * shape, cloud);
            gainKw[i] = site.Zones[0].SolarGainKw(sky);
            foreach (var array in site.Pv)
            {
                pvKw[i] += array.AcKw(sky, outdoorC[i]);
            }
        }

        var surplus =
            site.Wind is { } wind && windMS is not null ? Array.ConvertAll(windMS, wind.IsSurplus) : new bool[count];
        return new Exposure(start, outdoorC, windMS ?? [], gainKw, pvKw, surplus);
    }
}
