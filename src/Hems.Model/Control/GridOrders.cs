using NodaTime;

namespace Hems.Model.Control;

/// <summary>What all signals together ask at one instant. Of limits that overlap, the strictest holds.</summary>
public readonly record struct GridOrders
{
    public Instant? BlockedUntil { get; init; }

    public Instant? ForcedUntil { get; init; }

    /// <summary>The end of the last import limit.</summary>
    public Instant? LimitedUntil { get; init; }

    public double? ControllableKw { get; init; }

    public double? SiteKw { get; init; }

    public double? ExportKw { get; init; }

    public static GridOrders At(IReadOnlyList<GridSignal> signals, Instant time)
    {
        var orders = default(GridOrders);
        for (var i = 0; i < signals.Count; i++)
        {
            orders = signals[i].Covers(time) ? orders.With(signals[i]) : orders;
        }

        return orders;
    }

    public static double? Least(double? a, double? b) => a is null || b < a ? b : a;

    private static Instant Later(Instant? a, Instant b) => a > b ? a.Value : b;

    private GridOrders With(GridSignal signal) =>
        (signal.Kind, signal.Scope) switch
        {
            (SignalKind.Block, _) => this with { BlockedUntil = Later(BlockedUntil, signal.End) },
            (SignalKind.Force, _) => this with { ForcedUntil = Later(ForcedUntil, signal.End) },
            (SignalKind.ExportLimit, _) => this with { ExportKw = Least(ExportKw, signal.LimitKw) },
            (SignalKind.ImportLimit, LimitScope.Site) => this with
            {
                SiteKw = Least(SiteKw, signal.LimitKw),
                LimitedUntil = Later(LimitedUntil, signal.End),
            },
            (SignalKind.ImportLimit, _) => this with
            {
                ControllableKw = Least(ControllableKw, signal.LimitKw),
                LimitedUntil = Later(LimitedUntil, signal.End),
            },
            _ => this,
        };
}
