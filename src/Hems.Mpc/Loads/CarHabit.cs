using Hems.Model.Loads;
using NodaTime;

namespace Hems.Mpc.Loads;

/// <summary>Tells when a car will come and go, and what it will take, from like days in its past.</summary>
internal sealed class CarHabit(DateTimeZone zone)
{
    /// <summary>With fewer like days, nothing is expected, and a car that is there is charged at once.</summary>
    private const int LeastDays = 5;

    /// <summary>A car is expected to take more than in this share of its stays. Too little would leave it short.</summary>
    private const double EnergyShare = 0.9;

    /// <summary>Only so many stays tell its power, since the household may get another car.</summary>
    private const int StaysForPower = 5;

    /// <summary>A stay that began this much later in the day is still like the present one.</summary>
    private static readonly Duration Likeness = Duration.FromHours(1);

    /// <summary>Anything shorter is a plug that was pulled and put back.</summary>
    private static readonly Duration Shortest = Duration.FromMinutes(5);

    private static readonly Duration Day = Duration.FromDays(1);

    private readonly List<Session> stays = [];

    /// <summary>Older stays are forgotten, so that a new job or season shows.</summary>
    public static Duration Memory { get; } = Duration.FromDays(16 * 7);

    public double? MostKw { get; private set; }

    public void Add(Session stay)
    {
        if (stay.End - stay.Start >= Shortest)
        {
            stays.RemoveAll(old => old.Start < stay.Start - Memory);
            stays.Add(stay);
            MostKw = stays.Where(each => each.MostKw is not null).TakeLast(StaysForPower).Max(each => each.MostKw);
        }
    }

    /// <summary>From the days on which it was there at this hour, and had come as many days before.</summary>
    public Visit? RestOf(Session stay, Instant now)
    {
        var isFirstDay = now - stay.Start < Day;
        var departures = LikeMoments(now)
            .SelectMany(then =>
                stays
                    .Where(old =>
                        old.Start <= then + Likeness && old.End > then && (then - old.Start < Day) == isFirstDay
                    )
                    .Select(old => now + (old.End!.Value - Instant.Max(then, old.Start)))
            )
            .Order()
            .ToArray();
        if (departures.Length < LeastDays)
        {
            return null;
        }

        var larger = stays.Select(old => old.Kwh - stay.Kwh).Where(kwh => kwh > 0).ToList();
        var usualKwh = Quantile(stays.Select(old => old.Kwh), 0.5);
        return new(now, Math.Max(larger.Count == 0 ? 0 : Quantile(larger, EnergyShare), usualKwh / 2), departures);
    }

    /// <summary>From the days on which it was away at this hour. Null unless it then mostly came within a day.</summary>
    public Visit? NextVisit(Instant now)
    {
        var away = LikeMoments(now).Where(then => !stays.Exists(old => old.Start <= then && old.End > then)).ToList();
        var visits = away.Select(then => (Then: then, Stay: stays.Find(old => old.Start > then)))
            .Where(each => each.Stay?.Start - each.Then < Day)
            .ToList();
        if (visits.Count < Math.Max(LeastDays, away.Count / 2.0))
        {
            return null;
        }

        var arrival = now + Quantile(visits.Select(each => each.Stay!.Start - each.Then), 0.5);
        var departures = visits.Select(each => now + (each.Stay!.End!.Value - each.Then)).Where(end => end > arrival);
        return new(arrival, visits.Sum(each => each.Stay!.Kwh) / away.Count, [.. departures.Order()]);
    }

    private static T Quantile<T>(IEnumerable<T> values, double share)
    {
        var sorted = values.Order().ToList();
        return sorted[(int)(share * (sorted.Count - 1))];
    }

    /// <summary>From noon on, the next morning decides whether a day is like a working day.</summary>
    private static bool IsFree(LocalDateTime time) => time.PlusHours(12).DayOfWeek >= IsoDayOfWeek.Saturday;

    /// <summary>This time on the clock, on each remembered day of the same kind.</summary>
    private IEnumerable<Instant> LikeMoments(Instant now)
    {
        var local = now.InZone(zone).LocalDateTime;
        var days = stays.Count == 0 ? 0 : (int)Math.Min(Memory.TotalDays, (now + Likeness - stays[0].Start).TotalDays);
        return Enumerable
            .Range(1, Math.Max(0, days))
            .Select(back => local.PlusDays(-back))
            .Where(then => IsFree(then) == IsFree(local))
            .Select(then => then.InZoneLeniently(zone).ToInstant());
    }
}
