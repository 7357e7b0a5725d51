using System.Text.Json.Serialization;
using Hems.Model;
using Hems.Model.Sites;
using Hems.Mpc.Learning;
using Hems.Storage;
using NodaTime;

namespace Hems.Runtime.Messages;

internal sealed record ModelMessage(
    bool Learning,
    Instant? ZoneSince,
    Instant? CopSince,
    [property: JsonPropertyName("error_24h_k")] double? ErrorK,
    [property: JsonPropertyName("error_24h_before_k")] double? ErrorBeforeK,
    Fields Configured,
    Fields InForce
)
{
    public static ModelMessage Of(LearntModel model) =>
        new(
            model.Configured.Control.Learning,
            model.ZoneSince,
            model.CopSince,
            model.DayAheadError?.NowK,
            model.DayAheadError?.BeforeK,
            FiguresOf(model.Configured),
            FiguresOf(model.Site)
        );

    private static Fields FiguresOf(Site site) =>
        !site.HasHeating
            ? []
            : new Fields().With(StoredModel.Figures(site).Select(each => (each.Key, (double?)each.Value)));
}
