using Hems.Model.Sites;
using Hems.Mpc.Learning;
using NodaTime;

namespace Hems.Controller.Storage;

/// <summary>A learnt model in the store, with figures by their keys in the site file. This is a file format.</summary>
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

    public static Dictionary<string, double> Figures(Site site) =>
        new(ZoneParameter.All.Select(each => KeyValuePair.Create(each.Key, each.Of(site.Zones[0]))))
        {
            [Cop] = site.HeatPump.Rated.Cop,
            [ExtraLift] = site.HeatPump.ExtraLiftK,
        };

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
        bool Holds(params IEnumerable<string> keys) =>
            keys.All(key => Configured.GetValueOrDefault(key, double.NaN) == now[key] && Learnt.ContainsKey(key));
        if (ZoneSince is { } zoneSince && Holds(ZoneParameter.All.Select(each => each.Key)))
        {
            model = model with
            {
                Site = site with
                {
                    Zones =
                    [
                        ZoneParameter.All.Aggregate(site.Zones[0], (zone, each) =>
                            each.With(zone, Math.Clamp(Learnt[each.Key], each.Least, each.Most))
                        ),
                    ],
                },
                ZoneSince = Instant.FromDateTimeOffset(zoneSince),
                DayAheadError = ErrorK is { } errorK && ErrorBeforeK is { } beforeK ? (errorK, beforeK) : null,
            };
        }

        return CopSince is { } copSince && Holds(Cop, ExtraLift)
            ? model with
            {
                Site = model.Site with
                {
                    HeatPump = site.HeatPump with
                    {
                        Rated = site.HeatPump.Rated with { Cop = Learnt[Cop] },
                        ExtraLiftK = Learnt[ExtraLift],
                    },
                },
                CopSince = Instant.FromDateTimeOffset(copSince),
            }
            : model;
    }
}
