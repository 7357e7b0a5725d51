using Hems.Configuration;
using Hems.Forecast;
using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Series;
using Hems.Mpc.Learning;
using Hems.Reports.Tables;
using NodaTime;

namespace Hems.Controller.Learning;

/// <summary>The samples that the service would have taken of the zones, had it run in the past.</summary>
internal sealed class PastSamples
{
    private readonly SiteFile file;
    private readonly Interval period;
    private readonly List<HistoryLog> logs;

    /// <exception cref="InputException">The site's entities do not tell what each zone got.</exception>
    public PastSamples(SiteFile file, Interval period)
    {
        this.file = file;
        this.period = period;
        logs = [.. file.Site.Zones.Select((_, zone) => new HistoryLog(file, zone, period))];
        if (!logs[0].HasAllHeat)
        {
            throw new InputException(
                file.Path,
                "with a buffer or a second source, "
                    + $"only an entity for {file.Site.Zones[0].Name}.heat_kw tells the rooms' heat."
            );
        }
    }

    public bool NeedsWeather => HasSun || !logs[0].HasOutdoorSensor;

    private bool HasSun => file.Site.Zones.Any(zone => zone.SolarApertureM2 > 0 || zone.Windows.Count > 0);

    /// <returns>Oldest first, from a full hour. A step is left out unless every zone's heat and sun are known.</returns>
    public async Task<List<HouseSample>> ReadAsync(Weather? weather, CancellationToken cancellation)
    {
        var site = file.Site;
        var zones = new List<LogStep[]>();
        foreach (var (zone, log) in site.Zones.Zip(logs))
        {
            // The sun is added below, in the way of the service's forecasts.
            var data = await log.ReadAsync(weather is null ? null : new Weather(weather.TempC), cancellation);
            zones.Add(new FitInput(data, site with { Zones = [zone], Walls = [] }).Log().Steps);
        }

        var (step, count) = (site.Control.Step, zones[0].Length);
        var sun = HasSun ? Exposure.Of(site, weather!, new SunPath(site.Location, step), period.Start, count) : null;
        var samples = new List<HouseSample>();
        for (var i = 0; i < count; i++)
        {
            var start = period.Start + (step * i);
            var knowsSun = !HasSun || (start >= weather!.TempC.Start && start < weather.TempC.End);
            var mayBeFirst = start == start.Floor(Duration.FromHours(1)) && double.IsFinite(zones[0][i].RoomC);
            if (knowsSun && zones.TrueForAll(steps => steps[i].HasInputs) && (samples.Count > 0 || mayBeFirst))
            {
                var parts = zones.Select((steps, zone) => Part(steps[i], sun?.GainKwOf(zone)[i] ?? 0)).ToList();
                samples.Add(Sample(start, zones[0][i].OutdoorC, parts));
            }
        }

        return samples;
    }

    private static ZoneSample Part(LogStep step, double solarKw) =>
        new(solarKw, step.HeatKw, Known(step.RoomC), Known(step.SlabC));

    private static double? Known(double value) => double.IsFinite(value) ? value : null;

    private HouseSample Sample(Instant start, double outdoorC, List<ZoneSample> zones) =>
        new(start, file.Site.Control.Step, outdoorC, zones[0].SolarKw, zones[0].HeatKw)
        {
            RoomC = zones[0].RoomC,
            SlabC = zones[0].SlabC,
            OtherZones = zones.Count > 1 ? zones[1..] : null,
        };
}
