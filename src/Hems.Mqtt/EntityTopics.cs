using System.Globalization;
using System.Text.RegularExpressions;
using Hems.Forecast.Files;
using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Mqtt;

/// <summary>Retained topics with values in the form in which Home Assistant's entities show them.</summary>
internal static partial class EntityTopics
{
    public const string TankTarget = "hot-water/target";
    public const string Off = "off";

    public static string ModeOf(Zone zone) => $"zone/{zone.Name}/hvac-mode";

    /// <summary>Where a wish is repeated with its times in the site's zone. Null if it has no such time.</summary>
    public static string? Local(string wish) =>
        wish.Split('/')[^1] is "away" or "pause" or "target-by" or "run" ? $"{wish}/local" : null;

    public static IEnumerable<string> Of(Site site, IEnumerable<string> wishes) =>
        wishes
            .Select(Local)
            .OfType<string>()
            .Concat(site.Zones.Select(ModeOf))
            .Concat(site.HotWater is null ? [] : [TankTarget]);

    /// <summary>The thermostat's mode while it is on.</summary>
    public static string OnMode(Site site) =>
        site.Control.Season switch
        {
            Season.Heating => "heat",
            Season.Cooling => "cool",
            _ => "auto",
        };

    public static string InLocalTime(string payload, Site site) =>
        UtcTime()
            .Replace(
                payload,
                found =>
                    Stamps
                        .Parse(found.Value)
                        ?.InZone(site.Location.TimeZone)
                        .LocalDateTime.ToString("uuuu-MM-dd HH:mm", CultureInfo.InvariantCulture)
                    ?? found.Value
            );

    /// <summary>The tank has a target only while Hems steers it.</summary>
    public static IEnumerable<(string Topic, string Payload)> States(
        Site site,
        Wishes wishes,
        ControlMode mode,
        Instant now
    )
    {
        foreach (var zone in site.Zones)
        {
            yield return (ModeOf(zone), wishes.IsAway(zone, now) ? Off : OnMode(site));
        }

        if (site.HotWater is { } tank)
        {
            var targetC = now < wishes.BoostUntil ? tank.BoostedC : tank.MinC;
            yield return (
                TankTarget,
                mode == ControlMode.Mpc ? targetC.ToString("0.#", CultureInfo.InvariantCulture) : "None"
            );
        }
    }

    [GeneratedRegex(@"\d{4}-\d\d-\d\dT[\d:.]+Z")]
    private static partial Regex UtcTime();
}
