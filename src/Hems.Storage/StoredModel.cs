using Hems.Model.Buildings;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Mpc.Learning;
using NodaTime;

namespace Hems.Storage;

/// <summary>
/// A learnt model in the store, with figures by their keys in the site file. Those of a zone after the first have its
/// name and a dot in front. This is a file format: a figure that is absent was not learnt.
/// </summary>
internal sealed record StoredModel(
    Dictionary<string, double> Configured,
    Dictionary<string, double> Learnt,
    DateTimeOffset? ZoneSince = null,
    DateTimeOffset? CopSince = null,
    double? ErrorK = null,
    double? ErrorBeforeK = null
)
{
    public const string Name = "model";

    private const string Cop = "cop";
    private const string ExtraLift = "extra_lift_k";
    private const string Running = "running_kw";
    private const string Standby = "standby_kw";
    private const string Frost = "frost_share";
    private const string Capacity = "capacity_kw";
    private const string CapacitySlope = "capacity_kw_k";

    public static Dictionary<string, double> Figures(Site site)
    {
        var pump = site.HeatPump;
        var figures = new Dictionary<string, double>();
        foreach (var (index, zone) in site.Zones.Index())
        {
            foreach (
                var each in zone.Detail is null ? ZoneParameter.All : ZoneParameter.All.Concat(DetailParameters.All)
            )
            {
                figures[Key(site, index, each)] = each.Of(zone);
            }
        }

        figures[Cop] = pump.Rated.Cop;
        figures[ExtraLift] = pump.ExtraLiftK;
        figures[Running] = pump.RunningKw;
        figures[Standby] = pump.StandbyKw;
        figures[Frost] = pump.FrostShare;
        figures[Capacity] = pump.MaxHeatKw * (pump.Capacity?.Share ?? 1);
        if (pump.Capacity is { } line)
        {
            figures[CapacitySlope] = pump.MaxHeatKw * line.PerK;
        }

        return figures;
    }

    public static StoredModel Of(LearntModel model) =>
        new(
            Figures(model.Configured),
            Figures(model.Site),
            model.ZoneSince?.ToDateTimeOffset(),
            model.CopSince?.ToDateTimeOffset(),
            model.DayAheadError?.NowK,
            model.DayAheadError?.BeforeK
        );

    /// <summary>An installer who has changed a figure since then knows something new, so learning starts from that.</summary>
    public LearntModel For(Site site)
    {
        var (model, now) = (LearntModel.Unlearnt(site), Figures(site));
        var zones = site.Zones.Select((_, index) => ZoneOf(site, index, now)).ToList();
        if (ZoneSince is { } zoneSince && zones.Exists(zone => zone is not null))
        {
            model = model with
            {
                Site = site with { Zones = [.. zones.Select((zone, index) => zone ?? site.Zones[index])] },
                ZoneSince = Instant.FromDateTimeOffset(zoneSince),
                DayAheadError = ErrorK is { } errorK && ErrorBeforeK is { } beforeK ? (errorK, beforeK) : null,
            };
        }

        return CopSince is { } copSince && PumpOf(site.HeatPump, now) is { } pump
            ? model with
            {
                Site = model.Site with { HeatPump = pump },
                CopSince = Instant.FromDateTimeOffset(copSince),
            }
            : model;
    }

    private static string Key(Site site, int zone, ZoneParameter parameter) =>
        zone == 0 ? parameter.Key : $"{site.Zones[zone].Name}.{parameter.Key}";

    private bool Holds(string key, Dictionary<string, double> now) =>
        Configured.GetValueOrDefault(key, double.NaN) == now[key] && Learnt.ContainsKey(key);

    /// <summary>
    /// A zone that an earlier release has learnt has two nodes, and keeps them until a fit does better.
    /// </summary>
    private Zone? ZoneOf(Site site, int index, Dictionary<string, double> now)
    {
        Zone With(Zone zone, ZoneParameter each) =>
            each.With(zone, Math.Clamp(Learnt[Key(site, index, each)], each.Least, each.Most));
        if (!ZoneParameter.All.All(each => Holds(Key(site, index, each), now)))
        {
            return null;
        }

        var plain = ZoneParameter.All.Aggregate(site.Zones[index], With);
        return DetailParameters.All.All(each => Learnt.ContainsKey(Key(site, index, each)))
            ? DetailParameters.All.Aggregate(plain with { Detail = RoomDetail.Usual(plain) }, With)
            : plain;
    }

    private HeatPump? PumpOf(HeatPump pump, Dictionary<string, double> now)
    {
        // An earlier release knew no fixed draw, standby or capacity, and its site files had none.
        var isUnchanged =
            Holds(Cop, now)
            && Holds(ExtraLift, now)
            && Configured.GetValueOrDefault(Running) == now[Running]
            && Configured.GetValueOrDefault(Standby) == now[Standby]
            && Configured.GetValueOrDefault(Capacity, now[Capacity]) == now[Capacity];
        if (!isUnchanged)
        {
            return null;
        }

        return pump with
        {
            Rated = pump.Rated with { Cop = Learnt[Cop] },
            ExtraLiftK = Learnt[ExtraLift],
            RunningKw = pump.RunningIsGiven ? pump.RunningKw : Learnt.GetValueOrDefault(Running, pump.RunningKw),
            StandbyKw = Learnt.GetValueOrDefault(Standby, pump.StandbyKw),
            FrostShare = Learnt.GetValueOrDefault(Frost, pump.FrostShare),
            Capacity =
                Learnt.TryGetValue(Capacity, out var kw) && Learnt.TryGetValue(CapacitySlope, out var kwPerK)
                    ? new(kw / pump.MaxHeatKw, kwPerK / pump.MaxHeatKw)
                    : pump.Capacity,
        };
    }
}
