using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Mpc.Limits;

/// <summary>
/// After a block or an import limit, each home waits for a time of its own and then lets its load rise, so that a street
/// makes no new peak.
/// </summary>
/// <param name="seed">Differs from home to home.</param>
internal sealed class GentleReturn(Site site, int seed)
{
    /// <summary>More than the heat pump and the batteries can take together.</summary>
    private readonly double fullKw = (site.HeatPump.MaxHeatKw / 2) + site.Batteries.Sum(battery => battery.MaxChargeKw);

    /// <summary>The orders with the limits that still linger.</summary>
    /// <param name="until">When those end, if there are any.</param>
    public GridOrders Linger(GridOrders orders, IReadOnlyList<GridSignal> signals, Instant now, out Instant? until)
    {
        var time = site.Grid.ReturnTime;
        until = null;
        foreach (var signal in signals)
        {
            if (
                signal.Kind is not (SignalKind.Block or SignalKind.ImportLimit)
                || now < signal.End
                || now >= signal.End + (time * 2)
            )
            {
                continue;
            }

            var rising = signal.End + (time * new Random(seed ^ (int)signal.End.ToUnixTimeSeconds()).NextDouble());
            if (now < rising + time)
            {
                var limitKw = (signal.LimitKw ?? 0) + (fullKw * Math.Max(0, (now - rising) / time));
                until = Instant.Max(until ?? now, rising + time);
                orders =
                    signal.Scope == LimitScope.Site
                        ? orders with
                        {
                            SiteKw = GridOrders.Least(orders.SiteKw, limitKw),
                        }
                        : orders with
                        {
                            ControllableKw = GridOrders.Least(orders.ControllableKw, limitKw),
                        };
            }
        }

        return orders;
    }
}
