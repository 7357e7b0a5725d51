using Hems.Model.Planning;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Mpc.Learning;

/// <summary>The site file's home, and the same with the figures that have been learnt.</summary>
public sealed record LearntModel(Site Configured, Site Site)
{
    public Instant? ZoneSince { get; init; }

    public Instant? CopSince { get; init; }

    /// <summary>The error a day ahead on the days that decided for the zone, and that of the zone that it replaced.</summary>
    public (double NowK, double BeforeK)? DayAheadError { get; init; }

    public static LearntModel Unlearnt(Site site) => new(site, site);

    /// <summary>A forecast for the configured windows, with the share of their sun that really arrives.</summary>
    public SiteForecast Apply(SiteForecast forecast)
    {
        ReadOnlyMemory<double> Arriving(ReadOnlyMemory<double> solarKw, int zone)
        {
            var share = Site.Zones[zone].SolarFactor / Configured.Zones[zone].SolarFactor;
            return share == 1 ? solarKw : Array.ConvertAll(solarKw.ToArray(), kw => kw * share);
        }

        return ReferenceEquals(Site.Zones, Configured.Zones)
            ? forecast
            : forecast with
            {
                SolarGainKw = [.. forecast.SolarGainKw.Select(Arriving)],
            };
    }
}
