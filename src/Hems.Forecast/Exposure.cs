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
    /// <summary>For the zones after the first, whose gain is <see cref="SolarGainKw"/>.</summary>
    public IReadOnlyList<double[]> FurtherGainsKw { get; init; } = [];

    /// <summary>Empty without collectors.</summary>
    public double[] CollectorWM2 { get; init; } = [];

    /// <summary>Empty where the weather does not tell it.</summary>
    public double[] DewPointC { get; init; } = [];

    public double[] GainKwOf(int zone) => zone == 0 ? SolarGainKw : FurtherGainsKw[zone - 1];

    public static Exposure Of(Site site, Weather weather, SunPath sun, Instant start, int count)
    {
        var step = sun.Step;
        var outdoorC = weather.TempC.Resample(start, step, count);
        var windMS = weather.WindMS?.Resample(start, step, count);
        var gainsKw = site.Zones.Select(_ => new double[count]).ToArray();
        var (pvKw, collectorWM2) = (new double[count], new double[site.Collector is null ? 0 : count]);

        // A hybrid inverter clips only what its battery does not take, which is for the plan or the plant to say.
        var arrays = double.IsFinite(site.HybridInverterKw)
            ? [.. site.Pv.Select(array => array with { InverterKw = null })]
            : site.Pv;
        var needsLight = site.Zones.All(zone => zone.SolarModel == SolarModel.Irradiance);
        for (var i = 0; i < count; i++)
        {
            var time = start + (step * i);
            var ghi = weather.GhiWM2?.Mean(time, step);
            if (ghi <= 0 && needsLight)
            {
                continue;
            }

            var shape = ghi > 0 ? sun.ShareOfLight(time, weather.GhiWM2!) : 1;
            var cloud = weather.CloudPct?.Mean(time, step) / 100;
            var sky = Sky.From(sun.During(time), ghi * shape, weather.DhiWM2?.Mean(time, step) * shape, cloud);
            for (var zone = 0; zone < gainsKw.Length; zone++)
            {
                gainsKw[zone][i] = site.Zones[zone].SolarGainKw(sky);
            }

            if (site.Collector is { } collector)
            {
                collectorWM2[i] = collector.LightWM2(sky);
            }

            foreach (var array in arrays)
            {
                pvKw[i] += array.AcKw(sky, outdoorC[i]);
            }
        }

        var surplus =
            site.Wind is { } wind && windMS is not null ? Array.ConvertAll(windMS, wind.IsSurplus) : new bool[count];
        return new Exposure(start, outdoorC, windMS ?? [], gainsKw.FirstOrDefault() ?? new double[count], pvKw, surplus)
        {
            FurtherGainsKw = [.. gainsKw.Skip(1)],
            CollectorWM2 = collectorWM2,
            DewPointC = weather.DewPointC?.Resample(start, step, count) ?? [],
        };
    }
}
