using Hems.Model.Loads;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Storage.History;

/// <summary>A car's stay or an appliance's run, with what its energy has cost.</summary>
internal sealed record PricedSession(Session Session)
{
    public const string Method =
        "Each kWh costs what the home's mix cost at that moment: the import price for what was bought, the export price "
        + "forgone for own PV, and for the battery's share what its charge had cost. Monthly and peak charges are left "
        + "out. Without a meter, the energy is the power that was ordered.";

    /// <summary>The share of the energy that may lack a price, or a meter, without changing what is said of the whole.</summary>
    private const double Gap = 0.1;

    /// <summary>The energy that was taken while a price was known.</summary>
    public double PricedKwh { get; init; }

    /// <summary>What that energy has cost.</summary>
    public double Paid { get; init; }

    /// <summary>The energy that no meter has seen.</summary>
    public double AssumedKwh { get; init; }

    public double? Cost =>
        Session.Kwh <= 0 ? 0
        : PricedKwh >= (1 - Gap) * Session.Kwh ? Paid * Session.Kwh / PricedKwh
        : null;

    public bool IsMeasured => AssumedKwh <= Gap * Session.Kwh;
}

/// <summary>Follows the loads' sessions from cycle to cycle, and prices what each has taken since the last.</summary>
/// <param name="recalled">What was stored, oldest first.</param>
internal sealed class SessionMeter(Site site, IEnumerable<PricedSession> recalled)
{
    private readonly PowerMix mix = new(site);
    private readonly Dictionary<string, PricedSession> latest = recalled
        .GroupBy(each => each.Session.Key)
        .ToDictionary(load => load.Key, load => load.Last());

    private readonly List<PricedSession> unsaved = [];
    private Instant? before;

    /// <returns>Whether a session has begun or ended.</returns>
    public bool Add(Metered cycle)
    {
        var (readings, now) = (cycle.Readings, cycle.Readings.Time);
        var elapsed = now - before;
        before = now;
        var (import, export) = cycle.Prices(site, now);
        var price =
            elapsed >= Duration.Zero && elapsed <= HistoryMeter.Quarter
                ? mix.Count(readings, import, export, elapsed.Value.TotalHours)
                : null;
        var hasTurned = false;
        foreach (var session in cycle.Sessions)
        {
            var isMetered = readings.AssetsKw[session.Key] is not null;
            hasTurned |= Follow(session, price, isMetered);
        }

        return hasTurned;
    }

    /// <summary>The sessions that have changed since the last call, oldest first for each load.</summary>
    public List<PricedSession> TakeUnsaved()
    {
        List<PricedSession> taken = [.. unsaved];
        unsaved.Clear();
        return taken;
    }

    private bool Follow(Session session, double? price, bool isMetered)
    {
        var known = latest.GetValueOrDefault(session.Key);
        if (known?.Session == session)
        {
            return false;
        }

        // A jump of the clock moves the start of a session that lasts.
        var goesOn =
            known is not null
            && (known.Session.Start == session.Start || (known.Session.End is null && known.Session.Kwh <= session.Kwh));
        var from = goesOn ? known! : new PricedSession(session with { Kwh = 0 });
        var kwh = session.Kwh - from.Session.Kwh;
        var priced = new PricedSession(session)
        {
            PricedKwh = from.PricedKwh + (price is null ? 0 : kwh),
            Paid = from.Paid + (price * kwh ?? 0),
            AssumedKwh = from.AssumedKwh + (isMetered ? 0 : kwh),
        };
        unsaved.RemoveAll(each => ReferenceEquals(each, from));
        unsaved.Add(latest[session.Key] = priced);
        return !goesOn || session.End != from.Session.End;
    }
}
