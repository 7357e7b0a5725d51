using Hems.Model;
using Hems.Model.Control;
using Hems.Model.Sites;
using Hems.Runtime.State;
using NodaTime;

namespace Hems.Runtime.Residents;

/// <summary>
/// Finds wishes that can no longer be meant, and tells the residents: those that end later than any wish made now
/// could, and those for a zone that the site no longer has. Loads' wishes that have run their course go quietly.
/// </summary>
internal sealed class WishReview(Site site, SiteState shared, ServiceClock clock)
{
    /// <summary>A clock that is corrected by less than this ends no wish.</summary>
    private static readonly Duration Tolerance = Duration.FromMinutes(5);

    private static readonly Duration EndIsToldFor = Duration.FromDays(1);
    private static readonly Duration UnknownZoneIsToldFor = Duration.FromDays(7);

    /// <summary>When each alarm began, on the steady clock.</summary>
    private readonly Dictionary<string, Duration> endedPaths = [];
    private readonly Dictionary<string, Duration> unknownZones = [];

    private readonly WishTopic[] ofLoads = [.. WishTopic.Of(site).Where(topic => topic.Tidy is not null)];

    /// <returns>The same object if nothing has to change.</returns>
    public Wishes Review(Wishes wishes)
    {
        foreach (var path in endedPaths.Keys.Where(path => clock.Steady - endedPaths[path] > EndIsToldFor).ToList())
        {
            StopTelling(path);
        }

        foreach (var zone in ZonesOf(wishes).Except(site.Zones.Select(zone => zone.Name)))
        {
            unknownZones.TryAdd(zone, clock.Steady);
            shared.Alarms.Set(
                AlarmKind.UnknownZone,
                zone,
                "wishes are stored for this zone, but the site file has none of this name. Set them again, "
                    + "or give the zone its old name"
            );
        }

        if (unknownZones.Values.Any(since => clock.Steady - since > UnknownZoneIsToldFor))
        {
            wishes = WithoutUnknownZones(wishes);
        }

        // Before the clock is set, every end seems far away.
        return shared.ClockIsSet ? WithoutFarEnds(WithoutSpent(wishes), clock.Now + Tolerance) : wishes;
    }

    /// <summary>A resident who sets a wish again has read the notice about it.</summary>
    /// <returns>The wishes after the change, without those that it has made needless.</returns>
    public Wishes Answered(string path, Wishes before, Wishes after)
    {
        StopTelling(path);
        var setsNewZone = ZonesOf(after).Except(ZonesOf(before)).Any();
        return setsNewZone && unknownZones.Count == 1 ? WithoutUnknownZones(after) : after;
    }

    private static IEnumerable<string> ZonesOf(Wishes wishes) =>
        wishes.SetpointsC.Keys.Union(wishes.Bands.Keys).Union(wishes.Schedules.Keys).Union(wishes.ZonesAwayUntil.Keys);

    private Wishes WithoutUnknownZones(Wishes wishes)
    {
        var zones = unknownZones.Keys.ToList();
        unknownZones.Clear();
        zones.ForEach(zone => shared.Alarms.Set(AlarmKind.UnknownZone, zone, null));
        return wishes with
        {
            SetpointsC = wishes.SetpointsC.RemoveRange(zones),
            Bands = wishes.Bands.RemoveRange(zones),
            Schedules = wishes.Schedules.RemoveRange(zones),
            Overrides = wishes.Overrides.RemoveRange(zones),
            OverriddenC = wishes.OverriddenC.RemoveRange(zones),
            ZonesAwayUntil = wishes.ZonesAwayUntil.RemoveRange(zones),
        };
    }

    private Wishes WithoutSpent(Wishes wishes)
    {
        foreach (var topic in ofLoads)
        {
            if (shared.Latest is { } latest && latest.Loads.States[topic.Load!.Key] is { } state)
            {
                wishes = topic.Tidy!(wishes, state, latest.Readings.Time);
            }
        }

        return wishes;
    }

    private Wishes WithoutFarEnds(Wishes wishes, Instant now)
    {
        var latestReturn = now + Duration.FromDays(WishTopic.MostAwayDays);
        if (wishes.BoostUntil > now + WishTopic.LongestBoost)
        {
            Tell("hot-water/boost", wishes.BoostUntil.Value);
            wishes = wishes with { BoostUntil = null };
        }

        if (wishes.PausedUntil > now + Duration.FromDays(WishTopic.MostPauseDays))
        {
            Tell("pause", wishes.PausedUntil.Value);
            wishes = wishes with { PausedUntil = null };
        }

        if (wishes.AwayUntil > latestReturn)
        {
            Tell("away", wishes.AwayUntil.Value);
            wishes = wishes with { AwayUntil = null };
        }

        foreach (var (zone, until) in wishes.ZonesAwayUntil.Where(away => away.Value > latestReturn))
        {
            Tell($"zone/{zone}/away", until);
            wishes = wishes.WithAway(zone, null);
        }

        foreach (var (zone, until) in wishes.Overrides)
        {
            if (until > wishes.Schedules.GetValueOrDefault(zone)?.NextSwitch(now.InZone(site.Location.TimeZone)))
            {
                Tell($"zone/{zone}/setpoint", until);
                wishes = wishes.WithoutOverride(zone);
            }
        }

        // No run could ever fulfil a wish from the future.
        foreach (var topic in ofLoads)
        {
            if (topic.SetAt!(wishes) is { } setAt && setAt > now)
            {
                Tell(topic.Path, $"it was set at {Spelling.Time(setAt)}");
                wishes = topic.Take(wishes, "off", now.InUtc());
            }
        }

        return wishes;
    }

    private void Tell(string path, Instant until) => Tell(path, $"it was to last until {Spelling.Time(until)}");

    private void Tell(string path, string oddity)
    {
        endedPaths[path] = clock.Steady;
        shared.Alarms.Set(AlarmKind.WishEnded, path, $"{oddity}, which only a wrong clock allows, and has been ended");
    }

    private void StopTelling(string path)
    {
        endedPaths.Remove(path);
        shared.Alarms.Set(AlarmKind.WishEnded, path, null);
    }
}
