using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Loads;
using Hems.Model.Planning;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Storage.History;

/// <summary>What one cycle adds to the history.</summary>
/// <param name="Heat">To slab and tank, where it is measured.</param>
/// <param name="Step">The plan's, for its prices.</param>
/// <param name="SetpointsC">In the order of the site's zones.</param>
internal sealed record Metered(
    Readings Readings,
    (double HeatKw, double HotWaterKw)? Heat,
    Step? Step,
    IReadOnlyList<double> SetpointsC,
    bool Steered
)
{
    /// <summary>What the devices were told for this time.</summary>
    public Command Command { get; init; } = Command.HandsOff;

    /// <summary>It is the cooling season.</summary>
    public bool Cools { get; init; }

    /// <summary>Cold is negative.</summary>
    public IReadOnlyList<double>? ZoneHeatKw { get; init; }

    /// <summary>Of each load, the session that lasts, or else the one that ended last.</summary>
    public IReadOnlyList<Session> Sessions { get; init; } = [];

    /// <summary>The plan's, or else the tariff's if that needs no spot price.</summary>
    public (double? Import, double? Export) Prices(Site site, Instant time)
    {
        var (tariff, zone) = (site.Tariff, site.Location.TimeZone);
        return (
            Step?.ImportPrice ?? (tariff.Import.NeedsSpot ? null : tariff.Import.PerKwh(0, time, zone)),
            Step?.ExportPrice ?? (tariff.Export.NeedsSpot ? null : tariff.Export.PerKwh(0, time, zone))
        );
    }

    /// <summary>In winter, negative heat is defrosting and no cold.</summary>
    public double? HeatOf(double? kw) => Cools && kw < 0 ? 0 : kw;

    public double? ColdOf(double? kw) => kw is { } known ? (Cools ? Math.Max(0, -known) : 0) : null;

    /// <summary>A source without a meter is taken to give what it is asked for. A load's energy is its charge.</summary>
    public Func<Figure, double?> OfAsset(IAsset asset, double hours)
    {
        var isSource = asset is { SocName: null } and not ILoad;
        var kw = Readings.KwOf(asset) ?? (isSource ? Command.AssetsKw[asset.Key] : null);
        return figure =>
            (figure, kw) switch
            {
                (Figure.Soc, _) => Readings.Socs[asset.Key],
                (Figure.HeatKwh, _) when isSource => kw * hours,
                (Figure.ChargeKwh, { } known) when !isSource => Math.Max(0, known) * hours,
                (Figure.DischargeKwh, { } known) when !isSource => Math.Max(0, -known) * hours,
                _ => null,
            };
    }

    public Func<Figure, double?> OfZone(string name, int index, double hours) =>
        figure =>
            figure switch
            {
                Figure.RoomC => Readings.Zones.GetValueOrDefault(name).RoomC,
                Figure.SetpointC => SetpointsC[index],
                Figure.HeatKwh => HeatOf(ZoneHeatKw?[index]) * hours,
                Figure.ColdKwh => ColdOf(ZoneHeatKw?[index]) * hours,
                _ => null,
            };
}
