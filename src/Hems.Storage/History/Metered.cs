using Hems.Model.Control;
using Hems.Model.Planning;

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

    /// <summary>In winter, negative heat is defrosting and no cold.</summary>
    public double? HeatOf(double? kw) => Cools && kw < 0 ? 0 : kw;

    public double? ColdOf(double? kw) => kw is { } known ? (Cools ? Math.Max(0, -known) : 0) : null;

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
