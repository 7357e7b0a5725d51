using Hems.Model.Assets;
using Hems.Model.Control;
using Hems.Model.Loads;
using Hems.Model.Series;
using Hems.Model.Sites;
using NodaTime;

namespace Hems.Mpc.Loads;

/// <summary>Follows a car's stays: what it takes, how fast it can, and whether it is full.</summary>
internal sealed class CarWatch(Car car, Site site) : ILoadWatch
{
    /// <summary>Below this, a car only feeds its own electronics.</summary>
    public const double IdleKw = 0.3;

    /// <summary>A car that takes less than this share of an offer has a limit of its own.</summary>
    private const double FollowsShare = 0.85;

    /// <summary>It leaves time to wake the car once.</summary>
    private static readonly Duration FullAfter = Duration.FromMinutes(8);

    /// <summary>A car has ramped up after this, and the slowest charger has said so.</summary>
    private static readonly Duration Settled = Duration.FromMinutes(2);

    private readonly CarHabit habit = new(site.Location.TimeZone);
    private Duration idle;
    private (double Kw, Duration For) offer;
    private double? mostKw;
    private (double Soc, double AtKwh)? charge;
    private (Instant Step, Instant? Stay) expectedFor;
    private Visit? expected;
    private bool arrivedInThisRun;

    public LoadState State { get; private set; }

    public Session? Latest { get; private set; }

    private Session? Stay => Latest is { End: null } ? Latest : null;

    public void Recall(IReadOnlyList<Session> sessions)
    {
        foreach (var session in sessions)
        {
            habit.Add(Latest = session);
        }
    }

    public void Shift(Duration jump) =>
        Latest = arrivedInThisRun && Stay is { } stay ? stay with { Start = stay.Start + jump } : Latest;

    public void Observe(Readings now, Duration elapsed, double? offeredKw, Wishes wishes)
    {
        var kw = now.KwOf(car);
        if (Stay is { } stay && elapsed > Duration.Zero && kw is { } takenKw)
        {
            Latest = Counted(stay, takenKw * elapsed.TotalHours, wishes.Cars[car.Name]?.Target?.Since);
            WatchPower(takenKw, offeredKw ?? 0, elapsed);
        }

        // A charger that only has a meter is taken to have a car.
        WatchPlug(now.Connected[car.Name] ?? (Stay is not null || (Latest is null && kw is not null)), now.Time);
        if (Stay is not null && now.Socs[car.Name] is { } soc && soc != charge?.Soc)
        {
            charge = (soc, Stay.Kwh);
        }

        var occasion = (now.Time.Floor(site.Control.Step), Stay?.Start);
        if (occasion != expectedFor)
        {
            expectedFor = occasion;
            expected = Stay is null ? habit.NextVisit(now.Time) : habit.RestOf(Stay, now.Time);
        }

        State = new LoadState
        {
            Session = Stay,
            Soc = Soc(),
            IsFull = idle >= FullAfter,
            MostKw = mostKw ?? habit.MostKw,
            Expected = expected,
        };
    }

    private static Session Counted(Session stay, double kwh, Instant? target) =>
        stay with
        {
            Kwh = stay.Kwh + kwh,
            CountsFor = target ?? stay.CountsFor,
            CountedKwh = (target is null || target == stay.CountsFor ? stay.CountedKwh : 0) + kwh,
        };

    /// <summary>A maker's cloud may tell the charge only once an hour, so what was charged since then is added.</summary>
    private double? Soc() => car.SocAfter(charge?.Soc, Stay?.Kwh - charge?.AtKwh ?? 0);

    private void WatchPlug(bool isConnected, Instant now)
    {
        if (isConnected == Stay is not null)
        {
            return;
        }

        Latest = isConnected ? new Session(car.Name, now) : Latest! with { End = Instant.Max(now, Latest.Start) };
        habit.Add(Latest);
        arrivedInThisRun = isConnected;
        idle = Duration.Zero;
        offer = default;
        mostKw = null;
        charge = null;
    }

    private void WatchPower(double kw, double offeredKw, Duration elapsed)
    {
        offer = offeredKw > offer.Kw + IdleKw ? (offeredKw, elapsed) : (offeredKw, offer.For + elapsed);
        if (kw < IdleKw)
        {
            idle += offeredKw > 0 ? elapsed : Duration.Zero;
            return;
        }

        idle = Duration.Zero;
        var isOfferedAll = offeredKw >= car.MaxKw - IdleKw;
        if (offer.For >= Settled && (isOfferedAll || kw < FollowsShare * offeredKw))
        {
            mostKw = kw > car.MaxKw - IdleKw ? car.MaxKw : kw;
            Latest = isOfferedAll ? Latest! with { MostKw = Math.Max(Latest.MostKw ?? 0, mostKw.Value) } : Latest;
        }
        else if (kw > (mostKw ?? habit.MostKw) + IdleKw)
        {
            mostKw = kw;
        }
    }
}
