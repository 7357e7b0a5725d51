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
    public static readonly Duration Longest = Duration.FromSeconds(75);

    /// <summary>IEC 61851 gives a car 5 s to follow a lower current, and the command and a reading take a cycle each.</summary>
    private static readonly Duration Response = Duration.FromSeconds(9);

    private readonly Offer[] offers = new Offer[site.Loads.Count];
    private double? restKw;

    /// <returns>Readings for the limits. What a load takes beyond its offer is left to the household.</returns>
    public Readings Apply(Readings now, Command asked, Duration elapsed)
    {
        var heatingKw = site.Tariff.HeatPump is null ? (now.HeatPumpKw ?? 0) + now.BesideHeatPumpKw : 0;
        var unsteeredKw = now.GridKw + (now.PvKw ?? 0) - (now.BatteryKw ?? 0) - heatingKw;
        for (var i = 0; i < offers.Length; i++)
        {
            var (key, kw) = (site.Loads[i].Key, now.KwOf(site.Loads[i]));
            var isSteered = site.Loads[i].IsControllable && asked.AssetsKw[key] is not null && kw is not null;
            offers[i] = isSteered ? offers[i].After(asked.AssetsKw[key]!.Value, kw!.Value, elapsed) : default;
            now = isSteered ? now with { AssetsKw = now.AssetsKw.With(key, offers[i].TakenKw) } : now;
        }

        for (var i = 0; i < offers.Length; i++)
        {
            if (offers[i].MayBeOld && unsteeredKw - now.LoadsKw(site) - restKw is { } unexplainedKw)
            {
                offers[i] = offers[i].Taking(offers[i].TakenKw + unexplainedKw);
                now = now with { AssetsKw = now.AssetsKw.With(site.Loads[i].Key, offers[i].TakenKw) };
            }
        }

        restKw = unsteeredKw - now.LoadsKw(site);
        return now;
    }

    /// <param name="TakenKw">What the car is believed to take.</param>
    private readonly record struct Offer(double Kw, double ReportedKw, double TakenKw)
    {
        /// <summary>The offer has changed lately, and the charger has said nothing new in this cycle.</summary>
        public bool MayBeOld { get; private init; }

        private Duration SinceChanged { get; init; }

        private Duration SinceLowered { get; init; }

        public Offer After(double kw, double reportedKw, Duration elapsed)
        {
            var sinceChanged = kw == Kw ? SinceChanged + elapsed : elapsed;
            var next = new Offer(kw, reportedKw, TakenKw)
            {
                MayBeOld = sinceChanged < Longest && reportedKw == ReportedKw,
                SinceChanged = sinceChanged,
                SinceLowered = kw < Kw ? elapsed : SinceLowered + elapsed,
            };
            return next.Taking(next.MayBeOld ? TakenKw : reportedKw);
        }

        public Offer Taking(double kw)
        {
            var leastKw = Math.Min(Math.Min(ReportedKw, Kw), TakenKw);
            return this with { TakenKw = Math.Clamp(kw, leastKw, SinceLowered < Response ? Math.Max(Kw, TakenKw) : Kw) };
        }
    }
}
