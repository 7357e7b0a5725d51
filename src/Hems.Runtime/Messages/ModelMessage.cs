using System.Text.Json.Serialization;
using Hems.Model;
using Hems.Model.Heating;
using Hems.Model.Sites;
using Hems.Mpc.Learning;
using Hems.Runtime.State;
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
    /// <summary>Only where a heat pump keeps its own curve.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public OwnCurveMessage? OwnCurve { get; init; }

    /// <summary>With the unit's own curve, which changes too often for a retained topic.</summary>
    public static ModelMessage Of(ISiteView view, Store store)
    {
        var model = view.Model!;
        var advice = view.Unit is { } unit
            ? CurveAdvice.Of(model.Site, unit, view.Wishes, store.MeanImportPrice())
            : null;
        return Of(model) with { OwnCurve = advice is null ? null : OwnCurveMessage.Of(advice) };
    }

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
