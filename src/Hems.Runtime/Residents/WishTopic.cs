using System.Text;
using System.Text.Json.Nodes;
using Hems.Configuration;
using Hems.Model;
using Hems.Model.Buildings;
using Hems.Model.Control;
using Hems.Model.Loads;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Runtime.Residents;

/// <summary>One thing that residents can set, under the path that it has in MQTT and in HTTP.</summary>
/// <param name="Show">Its present value, as it could be sent again.</param>
internal sealed record WishTopic(
    string Path,
    Func<Wishes, ZonedDateTime, JsonNode> Show,
    Func<Wishes, string, ZonedDateTime, Wishes> Take
)
{
    public const int MostAwayDays = 366;
    public const int MostPauseDays = 31;

    /// <summary>Of the 64-bit FNV-1a hash.</summary>
    private const ulong FnvOffset = 0xcbf29ce484222325;
    private const ulong FnvPrime = 0x100000001b3;

    /// <summary>A tank that is not hot by then never will be.</summary>
    public static readonly Duration LongestBoost = Duration.FromHours(2);

    /// <summary>The car or appliance that it is for.</summary>
    public ILoad? Load { get; init; }

    /// <summary>Takes out a load's wish that has run its course. Otherwise it gives the same object.</summary>
    public Func<Wishes, LoadState, Instant, Wishes>? Tidy { get; init; }

    /// <summary>When a load's wish was made, from which its energy or its run counts.</summary>
    public Func<Wishes, Instant?>? SetAt { get; init; }

    public static IReadOnlyList<WishTopic> Of(Site site) =>
        [
            .. site.Zones.SelectMany(zone => site.Zones.Count > 1 ? OfFlat(zone) : OfZone(zone)),
            new(
                "objective",
                (wishes, _) => Spelling.Word(wishes.Objective ?? site.Control.Objective),
                (wishes, text, _) => wishes with { Objective = Payloads.Word<Objective>(text) }
            ),
            new(
                "away",
                (wishes, now) => Until(wishes.AwayUntil, now),
                (wishes, text, now) => wishes with { AwayUntil = Payloads.Until(text, now, MostAwayDays) }
            ),
            new(
                "pause",
                (wishes, now) => Until(wishes.PausedUntil, now),
                (wishes, text, now) => wishes with { PausedUntil = Payloads.Until(text, now, MostPauseDays) }
            ),
            new(
                "quiet-hours",
                (wishes, _) =>
                    wishes.Quiet is { } quiet ? $"{Calendar.Word(quiet.From)}-{Calendar.Word(quiet.To)}" : "off",
                (wishes, text, _) => wishes with { Quiet = Payloads.Quiet(text) }
            ),
            new(
                "hot-water/boost",
                (wishes, now) => now.ToInstant() < wishes.BoostUntil ? "on" : "off",
                (wishes, text, now) =>
                    wishes with
                    {
                        BoostUntil =
                            !Payloads.Switch(text) ? null
                            : site.HotWater is null
                                ? throw new RefusalException("no-tank", "this site has no hot-water tank")
                            : now.ToInstant() + LongestBoost,
                    }
            ),
            .. site.Cars.SelectMany(CarWishes.Topics),
            .. site.Loads.OfType<Appliance>().Select(RunWishes.Topic),
        ];

    /// <summary>The away of a site's only zone is the site's.</summary>
    public static WishTopic? Find(IReadOnlyList<WishTopic> topics, Site site, string path) =>
        site.Zones is [var only] && path == $"zone/{only.Name}/away"
            ? Find(topics, site, "away")
            : topics.FirstOrDefault(topic => topic.Path == path);

    /// <summary>The wishes of one zone among several.</summary>
    public static WishTopic[] OfFlat(Zone zone) =>
        [
            .. OfZone(zone),
            new(
                $"zone/{zone.Name}/away",
                (wishes, now) => Until(wishes.ZonesAwayUntil.TryGetValue(zone.Name, out var until) ? until : null, now),
                (wishes, text, now) => wishes.WithAway(zone.Name, Payloads.Until(text, now, MostAwayDays))
            ),
        ];

    /// <summary>A word or a time goes on a topic without quotes.</summary>
    public string Payload(Wishes wishes, ZonedDateTime now) =>
        Show(wishes, now) is var value && value is JsonValue ? value.ToString() : value.ToJsonString();

    /// <summary>It follows from the value alone, so it holds across restarts and whichever way a change has come.</summary>
    public string Revision(Wishes wishes, ZonedDateTime now) =>
        Encoding
            .UTF8.GetBytes(Payload(wishes, now))
            .Aggregate(FnvOffset, (hash, next) => unchecked((hash ^ next) * FnvPrime))
            .ToString("x16", System.Globalization.CultureInfo.InvariantCulture);

    private static string Until(Instant? until, ZonedDateTime now) =>
        now.ToInstant() < until ? Spelling.Time(until.Value) : "off";

    private static WishTopic[] OfZone(Zone zone) =>
        [
            new(
                $"zone/{zone.Name}/setpoint",
                (wishes, now) => wishes.SetpointAt(zone, now.ToInstant(), now.Zone),
                (wishes, text, now) => wishes.WithSetpoint(zone.Name, Payloads.Temperature(text, zone.Comfort), now)
            ),
            new(
                $"zone/{zone.Name}/band",
                (wishes, _) =>
                    new JsonObject
                    {
                        ["below_k"] = wishes.BandOf(zone).BelowK,
                        ["above_k"] = wishes.BandOf(zone).AboveK,
                    },
                (wishes, text, _) =>
                    wishes with
                    {
                        Bands = wishes.Bands.SetItem(zone.Name, Payloads.Band(text, wishes.BandOf(zone))),
                    }
            ),
            new(
                $"zone/{zone.Name}/schedule",
                (wishes, _) =>
                    new JsonArray([.. wishes.Schedules.GetValueOrDefault(zone.Name)?.Points.Select(Shown) ?? []]),
                (wishes, text, _) => wishes.WithSchedule(zone.Name, Payloads.Schedule(text, zone.Comfort))
            ),
        ];

    private static JsonObject Shown(SwitchPoint point)
    {
        var shown = new JsonObject
        {
            ["days"] = new JsonArray([.. point.Days.Select(day => (JsonNode)Calendar.Word(day))]),
            ["at"] = Calendar.Word(point.At),
            ["setpoint_c"] = point.SetpointC,
        };
        if (point.BelowK is { } belowK)
        {
            shown["below_k"] = belowK;
        }

        if (point.AboveK is { } aboveK)
        {
            shown["above_k"] = aboveK;
        }

        return shown;
    }
}
