using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Mpc.Loads;

/// <summary>
/// A charger may tell its power a minute later than the grid's meter shows it. A car that starts would then seem to be
/// the household, and be stopped again. So after a change, the grid's meter says what a load takes, within what it may.
/// </summary>
internal sealed class MeterLag(Site site)
{
    private static readonly Duration Lag = Duration.FromSeconds(75);

    /// <summary>IEC 61851 gives a car 5 s to follow a lower current.</summary>
    private static readonly Duration Response = Duration.FromSeconds(6);

    private readonly Offer[] offers = new Offer[site.Loads.Count];
    private double? restKw;

    /// <returns>Readings for the limits. What a load takes beyond its offer is left to the household.</returns>
    public Readings Apply(Readings now, Command asked, Duration elapsed)
    {
        var heatingKw = site.Tariff.HeatPump is null ? (now.HeatPumpKw ?? 0) + now.BesideHeatPumpKw : 0;
        var unsteeredKw = now.GridKw + (now.PvKw ?? 0) - (now.BatteryKw ?? 0) - heatingKw;
        for (var i = 0; i < offers.Length; i++)
        {
            var load = site.Loads[i];
            if (asked.AssetsKw[load.Key] is not { } offeredKw || now.KwOf(load) is not { } kw)
            {
                offers[i] = default;
                continue;
            }

            var offer = offers[i].After(offeredKw, elapsed);
            var mostKw = offer.SinceLowered < Response ? Math.Max(offeredKw, offer.TakenKw) : offeredKw;
            var leastKw = Math.Min(kw, offeredKw);
            var shownKw = offer.SinceChanged < Lag ? kw + unsteeredKw - now.LoadsKw(site) - restKw ?? kw : kw;
            offers[i] = offer with { TakenKw = Math.Clamp(shownKw, leastKw, mostKw) };
            now = load.IsControllable ? now with { AssetsKw = now.AssetsKw.With(load.Key, offers[i].TakenKw) } : now;
        }

        restKw = unsteeredKw - now.LoadsKw(site);
        return now;
    }

    private readonly record struct Offer(double Kw, double TakenKw, Duration SinceChanged, Duration SinceLowered)
    {
        public Offer After(double kw, Duration elapsed) =>
            new(kw, TakenKw, kw == Kw ? SinceChanged + elapsed : elapsed, kw < Kw ? elapsed : SinceLowered + elapsed);
    }
}
